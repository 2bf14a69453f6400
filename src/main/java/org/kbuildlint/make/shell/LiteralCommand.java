package org.kbuildlint.make.shell;

import java.util.List;

/**
 * A simple command whose words the shell leaves as they are, so that it can be evaluated.
 *
 * @param patterns the words that the shell would replace by the files that they match
 * @param isSilent whether its output is thrown away
 */
record LiteralCommand(List<String> words, List<String> patterns, boolean isSilent) {
  /** Throws {@link Unsupported} for any other command. */
  static LiteralCommand of(Command command) {
    if (!(command instanceof Command.Simple simple)) {
      throw new Unsupported();
    }
    boolean isSilent = false;
    boolean showsErrors = false;
    for (Command.Redirection one : simple.redirections()) {
      switch (one.operator() + one.target().text()) {
        case ">/dev/null", "1>/dev/null" -> isSilent = true;
        case "2>/dev/null" -> showsErrors = false;
        case "2>&1" -> showsErrors = !isSilent;
        default -> throw new Unsupported();
      }
    }
    // Redirections apply from the left, so "2>&1 >/dev/null" prints the errors.
    Unsupported.unless(
        !simple.words().isEmpty()
            && !(isSilent && showsErrors)
            && simple.words().stream().allMatch(ShellWord::isLiteral));
    return new LiteralCommand(
        simple.words().stream().map(ShellWord::text).toList(),
        simple.words().stream().filter(ShellWord::hasBrackets).map(ShellWord::text).toList(),
        isSilent);
  }

  /** Whether it prints nothing, so that only its status counts. */
  boolean isMute() {
    return isSilent
        || words.get(0).endsWith("grep")
            && words.stream().anyMatch(word -> word.matches("-\\w*q\\w*"));
  }

  /** Whether its arguments can bear on what the whole line prints. */
  boolean heedsArguments() {
    return List.of("test", "[", "cd").contains(words.get(0))
        || !isMute() && !Printers.asksForLibrary(words);
  }
}
