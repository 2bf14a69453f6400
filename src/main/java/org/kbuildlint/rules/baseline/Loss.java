package org.kbuildlint.rules.baseline;

import java.util.Comparator;
import java.util.List;
import org.kbuildlint.rules.Finding;

/**
 * A source that a rule misses since a baseline.
 *
 * @param board the one that has lost it; empty if it is not about a board
 */
public record Loss(String rule, String path, String board) implements Comparable<Loss> {
  private static final Comparator<Loss> ORDER =
      Comparator.comparing(Loss::path).thenComparing(Loss::board).thenComparing(Loss::rule);

  /** One for each source of a finding, or else one for its file. */
  static List<Loss> of(Finding finding) {
    return (finding.ownUnits().isEmpty() ? List.of(finding.location().path()) : finding.ownUnits())
        .stream().map(path -> new Loss(finding.rule(), path, "")).toList();
  }

  @Override
  public int compareTo(Loss other) {
    return ORDER.compare(this, other);
  }
}
