package org.kbuildlint.make.shell;

import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** The {@code s} command of {@code sed}. */
final class Sed {
  private static final int MAX_STEPS = 100_000;
  private static final int MAX_LENGTH = 4096;
  private static final int MAX_GROUPS = 16;
  private static final int MAX_ROUNDS = 1_000;
  private static final Pattern SUBSTITUTION =
      Pattern.compile(
          "\\s*+s([^\\w\\s\\\\])((?:\\\\.|(?!\\1).)++)\\1((?:\\\\.|(?!\\1).)*+)\\1(g?)\\s*+(?:;|\\z)");
  private static final Pattern PIECE = Pattern.compile("\\[\\^?+]?+[^]]*+]|\\\\.|.");
  private static final Pattern IN_REPLACEMENT = Pattern.compile("\\\\?+.");

  /** Java has lazy and possessive repeats, and anchors where sed may see plain characters. */
  private static final Pattern READ_OTHERWISE =
      Pattern.compile("[*+?}][?+]|[(^][*+?]|[^(|]\\^|\\$[^)|]");

  private Sed() {}

  static UnaryOperator<String> of(List<String> arguments) {
    boolean isExtended = arguments.contains("-E") || arguments.contains("-r");
    List<String> scripts = arguments.stream().filter(word -> !word.matches("-[eEr]")).toList();
    Unsupported.unless(scripts.size() == Math.max(1, Collections.frequency(arguments, "-e")));
    Function<String, String> edit = Function.identity();
    for (String script : scripts) {
      Matcher command = SUBSTITUTION.matcher(script);
      for (int at = 0; at < script.length(); at = command.end()) {
        Unsupported.unless(
            script.length() <= MAX_LENGTH && command.region(at, script.length()).lookingAt());
        edit = edit.andThen(substitution(command.toMatchResult(), isExtended));
      }
    }
    return edit::apply;
  }

  private static UnaryOperator<String> substitution(MatchResult command, boolean isExtended) {
    String regex = rewritten(PIECE, command.group(2), piece -> inJava(piece, isExtended));
    String operators = rewritten(PIECE, regex, piece -> piece.length() == 1 ? piece : "x");
    String delimiter = command.group(1);
    boolean escapesOperator =
        "|+?(){}".contains(delimiter) && command.group(2).contains("\\" + delimiter);
    Unsupported.unless(!escapesOperator && !READ_OTHERWISE.matcher(operators).find());
    // A counted repeat of what may be empty reads no character, and so would escape the meter.
    Unsupported.unless(
        (!operators.contains("){") && !operators.contains("}{")
                || roundsOf(operators) <= MAX_ROUNDS)
            && StringUtils.countMatches(operators, '(') + StringUtils.countMatches(operators, '|')
                <= MAX_GROUPS);
    String replacement = rewritten(IN_REPLACEMENT, command.group(3), Sed::replacementInJava);
    return line -> {
      try {
        Matcher matcher = Pattern.compile(regex).matcher(new Metered(line));
        if (operators.contains("|")) {
          requireLongestMatches(matcher.pattern(), new Metered(line));
        }
        String changed =
            command.group(4).isEmpty()
                ? matcher.replaceFirst(replacement)
                : replaceAll(matcher, replacement);
        Unsupported.unless(changed.length() <= MAX_LENGTH);
        return changed;
      } catch (IllegalArgumentException | IndexOutOfBoundsException malformed) {
        throw new Unsupported();
      }
    };
  }

  /** Of several alternatives Java takes the first that fits, and sed the longest. */
  private static void requireLongestMatches(Pattern pattern, CharSequence line) {
    Matcher longer = pattern.matcher(line).useAnchoringBounds(false).useTransparentBounds(true);
    for (Matcher match = pattern.matcher(line); match.find(); ) {
      for (int end = match.end() + 1; end <= line.length(); end++) {
        Unsupported.unless(!longer.region(match.start(), end).matches());
      }
    }
  }

  /** Unlike Java, sed takes no empty match right after another. */
  private static String replaceAll(Matcher matcher, String replacement) {
    StringBuilder changed = new StringBuilder();
    for (int done = -1; matcher.find(); done = matcher.end()) {
      matcher.appendReplacement(changed, matcher.end() == done ? "" : replacement);
      Unsupported.unless(changed.length() <= MAX_LENGTH);
    }
    return matcher.appendTail(changed).toString();
  }

  private static String rewritten(Pattern pieces, String text, UnaryOperator<String> change) {
    return pieces
        .matcher(text)
        .results()
        .map(piece -> change.apply(piece.group()))
        .collect(Collectors.joining());
  }

  private static String inJava(String piece, boolean isExtended) {
    if (piece.startsWith("[")) {
      Unsupported.unless(
          piece.indexOf('[', 1) < 0 && !piece.contains("\\") && !piece.contains("&&"));
      return piece;
    }
    Unsupported.unless(!piece.matches("\\\\[^sSwWbt\\W1-9]|\\\\[<>`']"));
    if (isExtended || !piece.matches("\\\\?[(){}|+?]")) {
      return piece;
    }
    return piece.length() == 2 ? piece.substring(1) : "\\" + piece;
  }

  private static String replacementInJava(String piece) {
    Unsupported.unless(!piece.matches("\\\\[a-zA-Z]"));
    return piece.equals("&")
        ? "$0"
        : piece.matches("\\\\\\d")
            ? "$" + piece.charAt(1)
            : "\\" + piece.charAt(piece.length() - 1);
  }

  /** A text that gives up on a pattern that keeps backtracking. */
  private static final class Metered implements CharSequence {
    private final String text;
    private int steps;

    Metered(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      Unsupported.unless(++steps <= MAX_STEPS);
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }

  /** The product of the numbers in a pattern, which bounds the rounds of its counted repeats. */
  private static double roundsOf(String operators) {
    return Stream.of(StringUtils.splitByCharacterType(operators))
        .filter(StringUtils::isNumeric)
        .mapToDouble(number -> Math.max(1, NumberUtils.toDouble(number)))
        .reduce(1, (left, right) -> left * right);
  }
}
