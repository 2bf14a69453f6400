package org.kbuildlint.make.shell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;

/** Walks through a parsed command, and notes each {@link Invocation} in it. */
final class InvocationFinder {
  /**
   * So many words are spelt out for the rounds of loops. After that a loop's variable is unknown.
   */
  private static final int MAX_WORDS = 10_000;

  private static final int MAX_VALUE = 10_000;
  private static final int MAX_FOLDERS = 16;
  private static final Word UNKNOWN = new Word(Unknowns.ANYTHING, Condition.TRUE, null);

  /** By its offset in the text, the word of make that stands there. */
  private final NavigableMap<Integer, Word> origins = new TreeMap<>(Map.of(0, UNKNOWN));

  private final Map<String, List<Word>> variables = new HashMap<>();
  private final List<Invocation> found = new ArrayList<>();
  private final Function<String, List<String>> glob;
  private final boolean followsAssignments;
  private List<String> folders = List.of();
  private int spelt;

  private InvocationFinder(
      Map<String, String> known, Function<String, List<String>> glob, boolean followsAssignments) {
    known.forEach((name, value) -> variables.put(name, List.of(UNKNOWN.withText(value))));
    this.glob = glob;
    this.followsAssignments = followsAssignments;
  }

  static List<Invocation> inText(
      String text, Map<String, String> known, boolean followsAssignments) {
    return new InvocationFinder(known, List::of, followsAssignments).search(text);
  }

  /**
   * The words of all configurations stand side by side, so a quote that only some of them open has
   * no sure partner. In such a line, quotes join no words.
   */
  static List<Invocation> inWords(
      List<Word> recipe, Map<String, String> known, Function<String, List<String>> glob) {
    InvocationFinder finder = new InvocationFinder(known, glob, false);
    boolean quotesVary =
        recipe.stream()
                .filter(word -> hasLoneQuote(word.text()))
                .map(Word::condition)
                .distinct()
                .count()
            > 1;
    StringBuilder text = new StringBuilder();
    for (Word word : recipe) {
      finder.origins.put(text.length(), word);
      String spelling =
          quotesVary && hasLoneQuote(word.text())
              ? StringUtils.replaceChars(word.text(), "\"'", Unknowns.ANYTHING.repeat(2))
              : word.text();
      // The lines of a define have become one, so a comment must not hide the rest.
      text.append(spelling.startsWith("#") ? "\\" : "").append(spelling).append(' ');
    }
    return finder.search(text.toString());
  }

  private static boolean hasLoneQuote(String word) {
    return StringUtils.countMatches(word, '"') % 2 == 1
        || StringUtils.countMatches(word, '\'') % 2 == 1;
  }

  /** Make takes its own marks off the start of a recipe. */
  private List<Invocation> search(String text) {
    visit(
        ShellParser.parse(
            StringUtils.leftPad(StringUtils.stripStart(text, "@+- \t"), text.length())),
        false);
    return found;
  }

  private void visit(Command command, boolean isFilter) {
    if (command instanceof Command.Simple simple) {
      note(simple, isFilter);
    } else if (command instanceof Command.Loop loop) {
      variables.put(loop.variable(), expand(loop.items()).stream().flatMap(this::itemsOf).toList());
    }
    List<String> outer = folders;
    for (int i = 0; i < command.parts().size(); i++) {
      visit(command.parts().get(i), isFilter || command instanceof Command.Pipe && i > 0);
    }
    folders = command instanceof Command.Subshell ? outer : folders;
  }

  private Stream<Word> itemsOf(Word word) {
    return Word.split(word.text()).stream()
        .flatMap(item -> Globs.isPattern(item) ? glob.apply(item).stream() : Stream.of(item))
        .map(word::withText);
  }

  private void note(Command.Simple simple, boolean isFilter) {
    List<Word> outputs =
        expand(
            simple.redirections().stream()
                .filter(
                    one ->
                        one.operator().contains(">")
                            && !one.operator().endsWith("&")
                            && !one.target().is("/dev/null"))
                .map(Command.Redirection::target)
                .toList());
    Invocation invocation =
        new Invocation(
            Stream.concat(expand(simple.words()).stream(), inputsOf(simple)).toList(),
            outputs,
            folders,
            isFilter);
    found.add(invocation);
    List<String> arguments = invocation.arguments();
    if (invocation.program().equals("cd") && !arguments.isEmpty() && folders.size() < MAX_FOLDERS) {
      folders = Stream.concat(folders.stream(), Stream.of(arguments.get(0))).toList();
    } else if (invocation.program().endsWith("sh")
        && arguments.size() > 1
        && arguments.get(0).equals("-c")) {
      found.addAll(Invocation.in(arguments.get(1)));
    }
    if (followsAssignments) {
      invocation
          .settings()
          .forEach(
              setting ->
                  variables.put(
                      setting.name(),
                      List.of(
                          setting.value().text().length() > MAX_VALUE
                              ? UNKNOWN
                              : setting.value())));
    }
  }

  /** A file that a program reads by a redirection counts as its last argument. */
  private Stream<Word> inputsOf(Command.Simple simple) {
    return expand(
        simple.redirections().stream()
            .filter(one -> one.operator().equals("<"))
            .map(Command.Redirection::target)
            .toList())
        .stream();
  }

  private List<Word> expand(List<ShellWord> written) {
    List<Word> all = new ArrayList<>();
    for (ShellWord word : written) {
      List<Word> texts =
          List.of(
              Objects.requireNonNull(origins.floorEntry(word.offset())).getValue().withText(""));
      for (ShellWord.Part part : word.parts()) {
        List<Word> values = valuesOf(part);
        spelt += texts.size() * (values.size() - 1);
        List<Word> ends = spelt > MAX_WORDS && values.size() > 1 ? List.of(UNKNOWN) : values;
        texts =
            texts.stream()
                .flatMap(
                    start ->
                        ends.stream()
                            .map(
                                end ->
                                    start
                                        .withText(start.text() + end.text())
                                        .when(end.condition())))
                .toList();
      }
      all.addAll(texts);
    }
    return all;
  }

  private List<Word> valuesOf(ShellWord.Part part) {
    if (part instanceof ShellWord.Text text) {
      return List.of(UNKNOWN.withText(text.text()));
    }
    String name = part instanceof ShellWord.Parameter parameter ? parameter.name() : "";
    if (part instanceof ShellWord.Substitution substitution) {
      int before = found.size();
      visit(new Command.Subshell(substitution.command()), false);
      name = found.size() == before + 1 && found.get(before).program().equals("pwd") ? "PWD" : "";
    }
    return variables.getOrDefault(name, List.of(UNKNOWN));
  }
}
