package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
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

  /** With more pieces in one text, the ways to fill them in are too many to try. */
  private static final int MAX_BOUND = 3;

  /**
   * The texts that a piece can be.
   *
   * @param equality when it is a given text
   * @param samples the texts that the tree itself gives it
   * @param otherwise when a change to some text that a user has typed gives this one
   */
  public record Range(
      Function<String, Condition> equality,
      Collection<String> samples,
      Function<String, Condition> otherwise) {
    /** The range of what a change makes of the piece. It may make several words. */
    private Range after(Function<String, List<String>> change) {
      Map<String, List<String>> origins = new TreeMap<>();
      for (String sample : samples) {
        change
            .apply(sample)
            .forEach(
                result -> origins.computeIfAbsent(result, absent -> new ArrayList<>()).add(sample));
      }
      Function<String, Condition> after =
          text ->
              Stream.concat(
                      origins.getOrDefault(text, List.of()).stream(),
                      Stream.of(text).filter(same -> change.apply(same).contains(same)))
                  .map(equality)
                  .reduce(otherwise.apply(text), Condition::or);
      return new Range(after, origins.keySet(), otherwise);
    }
  }

  /** What is known about a piece. Its range is null if that is anyone's guess. */
  private record Piece(String reason, @Nullable Range range) {}

  private final Conditions conditions;
  private final List<Piece> pieces =
      new ArrayList<>(List.of(new Piece("it depends on the build machine", null)));
  private final Map<List<String>, String> changes = new HashMap<>();
  private final Map<List<String>, Condition> outcomes = new HashMap<>();
  private int probes;

  public Unknowns(Conditions conditions) {
    this.conditions = conditions;
  }

  public Conditions conditions() {
    return conditions;
  }

  /**
   * The reason is a clause, such as "it comes from $(shell)". Half the characters are kept back.
   */
  public String create(String reason) {
    return pieces.size() > (LAST - ANONYMOUS) / 2 ? ANYTHING : add(new Piece(reason, null));
  }

  /** A piece that has to be spelt out only when it meets a text, such as a folder's name. */
  public String create(String reason, Range range) {
    return add(new Piece(reason, range));
  }

  /** The same for a piece of which nothing can be said once it is changed. */
  public String create(String reason, Function<String, Condition> equality) {
    return create(reason, new Range(equality, List.of(), text -> newProbe()));
  }

  private String add(Piece piece) {
    if (ANONYMOUS + pieces.size() > LAST) {
      return ANYTHING;
    }
    pieces.add(piece);
    return String.valueOf((char) (ANONYMOUS + pieces.size() - 1));
  }

  public static boolean isUnknown(int c) {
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
    return text.chars().filter(Unknowns::isUnknown).allMatch(c -> pieceOf(c).range != null);
  }

  public String reasonFor(String text) {
    return text.chars()
        .filter(Unknowns::isUnknown)
        .mapToObj(this::pieceOf)
        .min(Comparator.comparing(piece -> piece.range != null))
        .orElse(pieces.get(0))
        .reason;
  }

  /** What a path comes to if one of its pieces is empty. */
  public record Shortened(String path, String piece) {}

  /** A piece that stands for a whole folder may be empty, and two slashes are as good as one. */
  public static List<Shortened> withOneFolderEmpty(String path) {
    List<Shortened> paths = new ArrayList<>();
    for (int at = 1; at + 2 < path.length(); at++) {
      if (isUnknown(path.charAt(at)) && path.charAt(at - 1) == '/' && path.charAt(at + 1) == '/') {
        paths.add(
            new Shortened(
                path.substring(0, at) + path.substring(at + 2), path.substring(at, at + 1)));
      }
    }
    return paths;
  }

  /** The text with a star for each unknown piece. */
  public static String asGlob(String text) {

    if (!isIn(text)) {
      return text;
    }
    StringBuilder glob = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      if (!isUnknown(text.charAt(i))) {
        glob.append(text.charAt(i));
      } else if (i == 0 || !isUnknown(text.charAt(i - 1))) {
        glob.append('*');
      }
    }
    return glob.toString();
  }

  /**
   * What a change makes of a text. If the text has unknown pieces, that is one new piece.
   *
   * @param name the same for equal changes, so that they give equal pieces
   */
  public String changed(String text, String name, Function<String, List<String>> change) {
    int[] unknown = text.chars().filter(Unknowns::isUnknown).distinct().toArray();
    if (unknown.length == 0) {
      return String.join(" ", change.apply(text));
    }
    Piece piece = pieceOf(unknown[0]);
    if (text.contains(ANYTHING)) {
      return ANYTHING;
    }
    String mark = Character.toString(unknown[0]);
    return changes.computeIfAbsent(
        List.of(text, name),
        absent ->
            unknown.length > 1 || piece.range == null
                ? create(reasonFor(text))
                : create(
                    piece.reason,
                    piece.range.after(value -> change.apply(text.replace(mark, value)))));
  }

  /** The text with each unknown piece changed by itself, and the rest as it is. */
  public String withEachChanged(String text, String name, Function<String, List<String>> change) {
    if (!isIn(text)) {
      return text;
    }
    return text.chars()
        .mapToObj(
            c ->
                isUnknown(c) ? changed(Character.toString(c), name, change) : Character.toString(c))
        .collect(Collectors.joining());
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
    if (!isIn(right)
        && isBindable(left)
        && left.chars().filter(Unknowns::isUnknown).count() <= MAX_BOUND) {
      return bind(left, right, (range, text) -> range.equality.apply(text));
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

  /** When a pattern is the text through values that the tree itself gives its pieces. */
  public Condition equalBySamples(String pattern, String text) {
    return !isBindable(pattern) || pattern.chars().filter(Unknowns::isUnknown).count() > MAX_BOUND
        ? Condition.FALSE
        : bind(
            pattern,
            text,
            (range, part) ->
                range.samples.contains(part) ? range.equality.apply(part) : Condition.FALSE);
  }

  /** The pattern must be {@link #isBindable}. */
  private Condition bind(String pattern, String text, BiFunction<Range, String, Condition> isText) {
    int at = 0;
    for (; at < pattern.length() && !isUnknown(pattern.charAt(at)); at++) {
      if (at == text.length() || pattern.charAt(at) != text.charAt(at)) {
        return Condition.FALSE;
      }
    }
    if (at == pattern.length()) {
      return Condition.of(at == text.length());
    }
    Range range = Objects.requireNonNull(pieceOf(pattern.charAt(at)).range);
    Condition any = Condition.FALSE;
    for (int end = at; end <= text.length(); end++) {
      Condition rest = bind(pattern.substring(at + 1), text.substring(end), isText);
      if (!rest.isFalse()) {
        any = any.or(rest.and(isText.apply(range, text.substring(at, end))));
      }
    }
    return any;
  }
}
