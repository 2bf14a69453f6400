package org.kbuildlint.make.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.value.Word;

/**
 * One program that a shell text may start, whatever the tests around it say. A word holds an
 * unknown piece for what only running the text would tell, and comes once for each round of a loop.
 *
 * @param words the assignments before the program, the program, and its arguments
 * @param outputs the files that its output is redirected to
 * @param folders the operands of the {@code cd} commands before it, in their order
 * @param isFilter whether it reads from a pipe
 */
public record Invocation(
    List<Word> words, List<Word> outputs, List<String> folders, boolean isFilter) {
  /** The value of {@code $(MAKE)}, by which a sub-make is known in a recipe. */
  public static final String MAKE = "<make>";

  /** The programs that only start the one which follows them. */
  private static final Set<String> LAUNCHERS =
      Set.of("sudo", "env", "exec", "command", "time", "nice");

  /** A word of the form {@code NAME=value}, or with one of make's other operators. */
  public record Setting(String name, Word value) {
    /** Nothing for any other word. The index of an array's element is dropped. */
    public static Optional<Setting> of(Word word) {
      int equals = word.text().indexOf('=');
      String name =
          StringUtils.substringBefore(
              StringUtils.stripEnd(word.text().substring(0, Math.max(0, equals)), ":?+"), '[');
      boolean isName =
          !name.isEmpty()
              && Character.isJavaIdentifierStart(name.charAt(0))
              && name.chars().allMatch(c -> c == '-' || Character.isJavaIdentifierPart(c));
      return isName
          ? Optional.of(new Setting(name, word.withText(word.text().substring(equals + 1))))
          : Optional.empty();
    }
  }

  /** Those of a script, or of a recipe's outline. */
  public static List<Invocation> in(String text) {
    return in(text, Map.of());
  }

  /**
   * The same, where some variables of the shell are known. {@code pwd} prints that named {@code
   * PWD}.
   */
  public static List<Invocation> in(String text, Map<String, String> variables) {
    return InvocationFinder.inText(text, variables, false);
  }

  /** The same for a file of settings, in which each variable has the value last assigned to it. */
  public static List<Invocation> inSettings(String text, Map<String, String> variables) {
    return InvocationFinder.inText(text, variables, true);
  }

  /**
   * Those of an expanded recipe. Each word keeps its condition, and a loop's patterns are matched.
   */
  public static List<Invocation> in(
      List<Word> recipe, Map<String, String> variables, Function<String, List<String>> glob) {
    return InvocationFinder.inWords(recipe, variables, glob);
  }

  private List<String> commandLine() {
    return words.stream()
        .dropWhile(word -> Setting.of(word).isPresent() || LAUNCHERS.contains(word.text()))
        .map(Word::text)
        .toList();
  }

  /** Empty if the command only assigns. */
  public String program() {
    return commandLine().stream().findFirst().orElse("");
  }

  public List<String> arguments() {
    return commandLine().stream().skip(1).toList();
  }

  /** The arguments that are no options. */
  public List<String> operands() {
    return arguments().stream().filter(argument -> !argument.startsWith("-")).toList();
  }

  /** The words that set a variable, before the program or among its arguments. */
  public List<Setting> settings() {
    return words.stream().flatMap(word -> Setting.of(word).stream()).toList();
  }

  public Effect effect() {
    return Effect.of(program(), arguments());
  }

  /** Whether it surely compiles nothing, and writes nothing that could be compiled. */
  public boolean isHarmless() {
    return (effect() == Effect.PRINTS || effect() == Effect.TIDIES) && outputs.isEmpty();
  }

  /** Whether it may write files that it does not name, as by unpacking or by copying a folder. */
  public boolean writesUnnamedFiles() {
    return effect() == Effect.UNPACKS
        || program().equals("rsync")
        || program().equals("cp")
            && arguments().stream()
                .anyMatch(
                    option ->
                        option.startsWith("-") && StringUtils.containsAny(option, 'r', 'R', 'a'));
  }

  /** The names that it is known to write to. */
  public List<String> written() {
    List<String> names = new ArrayList<>(outputs.stream().map(Word::text).toList());
    List<String> arguments = arguments();
    if (effect() == Effect.PLACES || effect() == Effect.CREATES) {
      names.addAll(operands());
    } else if (arguments.contains("-o")) {
      arguments.stream().skip(arguments.indexOf("-o") + 1L).limit(1).forEach(names::add);
    }
    return names;
  }
}
