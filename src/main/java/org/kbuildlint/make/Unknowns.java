package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.source.Globs;

/**
 * Text that the tree does not determine, such as the output of {@code $(shell)}. Each piece is one
 * character of Unicode's private use area, so it travels through make's functions like any text.
 */
public final class Unknowns {
  /** Stands for any piece once all other characters are taken, and so is never equal to itself. */
  private static final char ANONYMOUS = '\uE000';

  /** A text about which nothing at all is known. */
  public static final String ANYTHING = String.valueOf(ANONYMOUS);

  private static final char LAST = '\uF8FF';
  private static final Pattern PIECES = Pattern.compile("[" + ANONYMOUS + "-" + LAST + "]+");

  /**
   * What is known about a piece.
   *
   * @param equality when it is a given text; null if that is anyone's guess
   */
  private record Piece(String reason, Function<String, Condition> equality) {}

  private final Conditions conditions;
  private final List<Piece> pieces =
      new ArrayList<>(List.of(new Piece("it depends on the build machine", null)));
  private final Map<List<String>, Condition> outcomes = new HashMap<>();
  private int probes;

  public Unknowns(Conditions conditions) {
    this.conditions = conditions;
  }

  Conditions conditions() {
    return conditions;
  }

  /**
   * The reason is a clause, such as "it comes from $(shell)". Half the characters are kept back.
   */
  public String create(String reason) {
    return pieces.size() > (LAST - ANONYMOUS) / 2 ? ANYTHING : create(reason, null);
  }

  /** A piece that has to be spelt out only when it meets a text, such as a folder's name. */
  public String create(String reason, Function<String, Condition> equality) {
    if (ANONYMOUS + pieces.size() > LAST) {
      return ANYTHING;
    }
    pieces.add(new Piece(reason, equality));
    return String.valueOf((char) (ANONYMOUS + pieces.size() - 1));
  }

  private static boolean isUnknown(int c) {
    return c >= ANONYMOUS && c <= LAST;
  }

  public static boolean isIn(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (isUnknown(text.charAt(i))) {
        return true;
      }
    }
    return false;
  }

  private Piece pieceOf(int c) {
    return pieces.get(c - ANONYMOUS < pieces.size() ? c - ANONYMOUS : 0);
  }

  /** Whether {@link #equal} is exact for this text. */
  public boolean isBindable(String text) {
    return text.chars().filter(Unknowns::isUnknown).allMatch(c -> pieceOf(c).equality != null);
  }

  public String reasonFor(String text) {
    return text.chars()
        .filter(Unknowns::isUnknown)
        .mapToObj(this::pieceOf)
        .min(Comparator.comparing(piece -> piece.equality != null))
        .orElse(pieces.get(0))
        .reason;
  }

  /** The text with a star for each unknown piece. */
  public static String asGlob(String text) {
    return isIn(text) ? PIECES.matcher(text).replaceAll("*") : text;
  }

  /** The text after a change that may have touched its unknown pieces. */
  String blurred(String text) {
    return isIn(text) ? text.replaceAll("[\uE000-\uF8FF]", create(reasonFor(text))) : text;
  }

  public Condition newProbe() {
    return conditions.of(new Probe(probes++));
  }

  /** When two texts are the same. */
  public Condition equal(String left, String right) {
    if (!isIn(left)) {
      return isIn(right) ? equal(right, left) : Condition.of(left.equals(right));
    }
    boolean anonymous = left.indexOf(ANONYMOUS) >= 0 || right.indexOf(ANONYMOUS) >= 0;
    if (!isIn(right) && !mayMatch(left, right)) {
      return Condition.FALSE;
    }
    if (!isIn(right) && isBindable(left) && left.chars().filter(Unknowns::isUnknown).count() <= 3) {
      return bind(left, right);
    }
    if (anonymous) {
      return newProbe();
    }
    return left.equals(right)
        ? Condition.TRUE
        : outcomes.computeIfAbsent(List.of(left, right), absent -> newProbe());
  }

  /** Whether the unknown pieces of a pattern can be filled in to give the text. */
  public static boolean mayMatch(String pattern, String text) {
    return Globs.matches(asGlob(pattern.replace('[', '?')), text);
  }

  private Condition bind(String pattern, String text) {
    int at = 0;
    for (; at < pattern.length() && !isUnknown(pattern.charAt(at)); at++) {
      if (at == text.length() || pattern.charAt(at) != text.charAt(at)) {
        return Condition.FALSE;
      }
    }
    if (at == pattern.length()) {
      return Condition.of(at == text.length());
    }
    Condition any = Condition.FALSE;
    for (int end = at; end <= text.length(); end++) {
      Condition rest = bind(pattern.substring(at + 1), text.substring(end));
      if (!rest.isFalse()) {
        any = any.or(rest.and(pieceOf(pattern.charAt(at)).equality.apply(text.substring(at, end))));
      }
    }
    return any;
  }
}
