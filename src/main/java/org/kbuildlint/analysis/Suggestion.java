package org.kbuildlint.analysis;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.kbuildlint.source.TreePaths;

/**
 * Words to end a refusal with, such as "; did you mean check?". They are empty if nothing is near.
 */
public final class Suggestion {
  private static final int SHORTEST_PART = 3;

  private Suggestion() {}

  /** A name within a slip or two, or else the only one that has the given one as a part. */
  public static String among(String given, Collection<String> names) {
    String part = given.toLowerCase(Locale.ROOT);
    return words(
        nearest(given, names)
            .or(
                () ->
                    only(
                        names.stream()
                            .filter(name -> part.length() >= SHORTEST_PART)
                            .filter(name -> name.toLowerCase(Locale.ROOT).contains(part))
                            .toList())));
  }

  /** A name within a slip or two. */
  public static String bySlip(String given, Collection<String> names) {
    return words(nearest(given, names));
  }

  /** A path within a slip or two, or else the only one that ends in the given one's name. */
  public static String amongPaths(String given, Collection<String> paths) {
    String name = TreePaths.nameOf(given);
    List<String> namesakes =
        paths.stream().filter(path -> TreePaths.nameOf(path).equals(name)).toList();
    return words(
        only(namesakes.stream().filter(path -> path.endsWith("/" + given)).toList())
            .or(() -> nearest(given, paths))
            .or(() -> only(namesakes)));
  }

  private static Optional<String> nearest(String given, Collection<String> names) {
    String wanted = given.toLowerCase(Locale.ROOT);
    int slips = given.length() < 6 ? 1 : 2;
    DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance(slips);
    return names.stream()
        .filter(name -> !name.equals(given) && Math.abs(name.length() - given.length()) <= slips)
        .filter(name -> distance.apply(wanted, name.toLowerCase(Locale.ROOT)) >= 0)
        .min(
            Comparator.comparing(
                    (String name) -> distance.apply(wanted, name.toLowerCase(Locale.ROOT)))
                .thenComparing(Comparator.naturalOrder()));
  }

  private static Optional<String> only(List<String> names) {
    return names.size() == 1 ? Optional.of(names.get(0)) : Optional.empty();
  }

  private static String words(Optional<String> meant) {
    return meant.map(name -> "; did you mean " + name + "?").orElse("");
  }
}
