package org.kbuildlint.make.shell;

import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.TreePaths;

/** The programs that change text a line at a time: {@code tr}, {@code cut} and {@code sed}. */
final class Filters {
  private static final Pattern CUT =
      Pattern.compile("(?s)-d ?(.) -f ?(\\d{1,4})(-\\d{0,4})?|-f ?(\\d{1,4})(-\\d{0,4})? -d ?(.)");
  private static final Pattern CUT_CHARACTERS = Pattern.compile("-[bc] ?(\\d{1,4})(-\\d{0,4})?");
  private static final Pattern REPEAT_OR_EQUIVALENT = Pattern.compile("\\[(.\\*\\d*+|=.=)]");
  private static final Map<String, String> CLASSES =
      Map.of(
          "[:upper:]",
          "A-Z",
          "[:lower:]",
          "a-z",
          "[:digit:]",
          "0-9",
          "[:space:]",
          "\t-\r - ",
          "\\n",
          "\n",
          "\\t",
          "\t");

  private Filters() {}

  static String apply(List<String> words, String input, ShellEnvironment machine) {
    List<String> arguments = words.subList(1, words.size());
    String change = String.join("\n", words);
    Unsupported.unless(machine.isKnown(change));
    String program = TreePaths.nameOf(words.get(0));
    if (program.equals("tr")) {
      return machine.translated(input, change, translation(arguments));
    }
    UnaryOperator<String> edit =
        switch (program) {
          case "cut" -> cut(String.join(" ", arguments));
          case "sed" -> Sed.of(arguments);
          default -> throw new Unsupported();
        };
    boolean endsLine = input.endsWith("\n") || program.equals("cut") && !input.isEmpty();
    return input
        .lines()
        .map(line -> edited(line, change, edit, machine))
        .collect(Collectors.joining("\n", "", endsLine ? "\n" : ""));
  }

  /**
   * A line with an unknown piece is edited again for each name that it meets, long after the
   * command. It is too late to give up then, so the name gets the benefit and stays as it is.
   */
  private static String edited(
      String line, String change, UnaryOperator<String> edit, ShellEnvironment machine) {
    AtomicBoolean isLate = new AtomicBoolean();
    UnaryOperator<String> guarded =
        text -> {
          try {
            return edit.apply(text);
          } catch (Unsupported e) {
            Unsupported.unless(isLate.get());
            return text;
          }
        };
    String result = machine.changed(line, change, guarded);
    isLate.set(true);
    return result;
  }

  private static UnaryOperator<String> translation(List<String> arguments) {
    Unsupported.unless(arguments.size() == 2);
    boolean deletes = arguments.get(0).equals("-d");
    String from = charactersOf(arguments.get(deletes ? 1 : 0));
    String to = deletes ? "" : charactersOf(arguments.get(1));
    Unsupported.unless(!arguments.get(deletes ? 1 : 0).matches("(?s)-.+"));
    Unsupported.unless(deletes || !to.isEmpty() && areAligned(arguments.get(0), arguments.get(1)));
    return text -> {
      StringBuilder changed = new StringBuilder();
      for (int i = 0; i < text.length(); i++) {
        char c = text.charAt(i);
        int at = from.lastIndexOf(c);
        if (at < 0 || !deletes) {
          changed.append(at < 0 ? c : to.charAt(Math.min(at, to.length() - 1)));
        }
      }
      return changed.toString();
    };
  }

  /** The only class that tr takes in its second set is a letter case, opposite one in the first. */
  private static boolean areAligned(String from, String to) {
    String cases = "\\[:(upper|lower):]";
    return !to.contains("[:")
        || !to.replaceAll(cases, "").contains("[:")
            && from.replaceAll(cases, "[::]").equals(to.replaceAll(cases, "[::]"));
  }

  private static String charactersOf(String set) {
    Unsupported.unless(!set.contains("-[:"));
    String ranges = set;
    for (var named : CLASSES.entrySet()) {
      ranges = ranges.replace(named.getKey(), named.getValue());
    }
    ranges = ranges.replace("\\\"", "\"");
    Unsupported.unless(
        !ranges.contains("\\") && !ranges.contains("[:") && ranges.matches("\\p{ASCII}*+"));
    Unsupported.unless(!REPEAT_OR_EQUIVALENT.matcher(ranges).find());
    StringBuilder characters = new StringBuilder();
    for (int i = 0; i < ranges.length(); i++) {
      char first = ranges.charAt(i);
      i += i + 2 < ranges.length() && ranges.charAt(i + 1) == '-' ? 2 : 0;
      Unsupported.unless(first <= ranges.charAt(i));
      IntStream.rangeClosed(first, ranges.charAt(i)).forEach(characters::appendCodePoint);
    }
    return characters.toString();
  }

  private static UnaryOperator<String> cut(String options) {
    Matcher characters = CUT_CHARACTERS.matcher(options);
    if (characters.matches()) {
      return slice("", characters.group(1), characters.group(2));
    }
    Matcher fields = CUT.matcher(options);
    Unsupported.unless(fields.matches());
    boolean startsWithDelimiter = fields.group(1) != null;
    String delimiter = fields.group(startsWithDelimiter ? 1 : 6);
    int range = startsWithDelimiter ? 2 : 4;
    UnaryOperator<String> slice = slice(delimiter, fields.group(range), fields.group(range + 1));
    return line -> line.contains(delimiter) ? slice.apply(line) : line;
  }

  private static UnaryOperator<String> slice(String delimiter, String start, @Nullable String end) {
    int first = Integer.parseInt(start);
    int last =
        end == null
            ? first
            : end.equals("-") ? Integer.MAX_VALUE : Integer.parseInt(end.substring(1));
    Unsupported.unless(first >= 1 && first <= last);
    return line ->
        Stream.of(line.split(Pattern.quote(delimiter), -1))
            .limit(last)
            .skip(first - 1L)
            .collect(Collectors.joining(delimiter));
  }
}
