package org.kbuildlint.analysis.explain;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;
import org.kbuildlint.kbuild.project.Project;

/** Guesses which symbol a misspelt name means. */
public final class Spelling {
  private Spelling() {}

  /** The nearest symbol, if one is within a slip or two of the name. */
  public static Optional<String> nearest(String name, Project project) {
    String wanted = name.toUpperCase(Locale.ROOT);
    int slips = name.length() < 3 ? 0 : name.length() < 9 ? 1 : 2;
    DamerauLevenshteinDistance distance = new DamerauLevenshteinDistance(slips);
    return project.catalog().namesNear(name, slips).stream()
        .filter(
            symbol ->
                distance.apply(wanted, symbol.toUpperCase(Locale.ROOT)) >= 0
                    && !isOtherModel(name, symbol))
        .min(
            Comparator.comparing(
                    (String symbol) -> distance.apply(wanted, symbol.toUpperCase(Locale.ROOT)))
                .thenComparing(symbol -> symbol));
  }

  /** Another number is another chip or board, and no slip, unless its digits are only swapped. */
  private static boolean isOtherModel(String name, String symbol) {
    int[] digits = name.chars().filter(Character::isDigit).sorted().toArray();
    int[] others = symbol.chars().filter(Character::isDigit).sorted().toArray();
    return digits.length > 1 && digits.length == others.length && !Arrays.equals(digits, others);
  }
}
