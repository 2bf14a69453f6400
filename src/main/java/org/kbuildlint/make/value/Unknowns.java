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
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.source.Globs;

/**
 * Text that the tree does not determine, such as the output of {@code $(shell)}. Each piece is one
 * character of Unicode's private use area, so it travels through make's functions like any text.
 * Each run of make numbers its own pieces, and has its own conditions.
 */
public final class Unknowns {
  /** Stands for any piece once all other characters are taken, and so is never equal to itself. */
  private static final char ANONYMOUS = '\uE000';

  /** A text about which nothing at all is known. */
  public static final String ANYTHING = String.valueOf(ANONYMOUS);

  private static final char LAST = '\uF8FF';

  /** With more pieces in one text, the ways to fill them in are too many to try. */
  private static final int MAX_BOUND = 3;

  /** When a piece is a given text. The run that asks gets the answer in its own conditions. */
  @FunctionalInterface
  public interface Equality {
    Condition when(String text, Conditions conditions);
  }

  /**
   * The texts that a piece can be.
   *
   * @param samples the texts that the tree itself gives it
   * @param otherwise when a change to some text that a user has typed gives this one
   */
  public record Range(Equality equality, Collection<String> samples, Equality otherwise) {
    /** The range of what a change makes of the piece. It may make several words. */
    private Range after(Function<String, List<String>> change) {
      Map<String, List<String>> origins = new TreeMap<>();
      for (String sample : samples) {
        change
            .apply(sample)
            .forEach(
                result -> origins.computeIfAbsent(result, absent -> new ArrayList<>()).add(sample));
      }
      Equality after =
          (text, conditions) ->
              Stream.concat(
                      origins.getOrDefault(text, List.of()).stream(),
                      Stream.of(text).filter(same -> change.apply(same).contains(same)))
                  .map(origin -> equality.when(origin, conditions))
                  .reduce(otherwise.when(text, conditions), Condition::or);
      return new Range(after, origins.keySet(), otherwise);
    }
  }

  /**
   * What is known about a piece.
   *
   * @param name the same in every run that has it
   * @param range null if that is anyone's guess
   */
  private record Piece(String name, String reason, @Nullable Range range) {}

  private final Conditions conditions;
  private final String owner;
  private final List<Piece> pieces =
      new ArrayList<>(List.of(new Piece("", "it depends on the build machine", null)));
  private final Map<String, String> byName = new HashMap<>();
  private int names;

  /** The owner's name tells its pieces and probes from those of any other. */
  public Unknowns(Conditions conditions, String owner) {
    this.conditions = conditions;
    this.owner = owner;
  }

  public Conditions conditions() {
    return conditions;
  }

  private String newName() {
    return owner + "#" + names++;
  }

  /**
   * The reason is a clause, such as "it comes from $(shell)". Half the characters are kept back.
   */
  public String create(String reason) {
    return pieces.size() > (LAST - ANONYMOUS) / 2
        ? ANYTHING
        : add(new Piece(newName(), reason, null));
  }

  /**
   * A piece that has to be spelt out only when it meets a text, such as a folder's name. Equal
   * reasons give the same piece.
   */
  public String create(String reason, Range range) {
    return add(new Piece(reason, reason, range));
  }

  /**
   * The same for a piece that may be any text which passes a test. All tests of it for one text
   * agree.
   */
  public String createAmong(String reason, Predicate<String> mayBe) {
    String name = newName();
    return add(
        new Piece(
            name,
            reason,
            new Range(
                (text, asker) ->
                    mayBe.test(text) ? asker.of(new Probe(name + "=" + text)) : Condition.FALSE,
                List.of(),
                (text, asker) -> asker.of(new Probe(name + " gives " + text)))));
  }

  private synchronized String add(Piece piece) {
    if (!byName.containsKey(piece.name) && ANONYMOUS + pieces.size() <= LAST) {
      byName.put(piece.name, String.valueOf((char) (ANONYMOUS + pieces.size())));
      pieces.add(piece);
    }
    return byName.getOrDefault(piece.name, ANYTHING);
  }

  /** Another run's text, with its pieces numbered as they are here. */
  public String adopt(String text, Unknowns from) {
    return from == this
        ? text
        : withEach(text, c -> c == ANONYMOUS ? ANYTHING : add(from.pieceOf(c)));
  }

  /** The same for a word, whose condition is taken in too. */
  public Word adopt(Word word, Unknowns from) {
    return new Word(adopt(word.text(), from), conditions.own(word.condition()), word.trail());
  }

  private static String withEach(String text, IntFunction<String> replacement) {
    return !isIn(text)
        ? text
        : text.chars()
            .mapToObj(c -> isUnknown(c) ? replacement.apply(c) : Character.toString(c))
            .collect(Collectors.joining());
  }

  /** A text as any run would spell it. */
  private String nameOf(String text) {
    return withEach(text, c -> "<" + pieceOf(c).name + ">");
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

  private synchronized Piece pieceOf(int c) {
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
    String result = name + " of " + nameOf(text);
    if (byName.containsKey(result)) {
      return byName.get(result);
    }
    return add(
        unknown.length > 1 || piece.range == null
            ? new Piece(result, reasonFor(text), null)
            : new Piece(
                result,
                piece.reason,
                piece.range.after(value -> change.apply(text.replace(mark, value)))));
  }

  /** The text with each unknown piece changed by itself, and the rest as it is. */
  public String withEachChanged(String text, String name, Function<String, List<String>> change) {
    return withEach(text, c -> changed(Character.toString(c), name, change));
  }

  public Condition newProbe() {
    return conditions.of(new Probe(newName()));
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
      return bind(left, right, (range, text) -> range.equality.when(text, conditions));
    }
    if (anonymous) {
      return newProbe();
    }
    return left.equals(right)
        ? Condition.TRUE
        : conditions.of(new Probe(nameOf(left) + "=" + nameOf(right)));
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
                range.samples.contains(part)
                    ? range.equality.when(part, conditions)
                    : Condition.FALSE);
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
