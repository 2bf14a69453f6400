package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.source.Problem;

/**
 * The result of a check, sorted by place.
 *
 * @param incomplete where findings may have been missed
 */
public record Report(List<Finding> findings, List<Problem> incomplete) {
  /** The same with all evidence worked out now, not when it is first read. */
  public Report explained() {
    return new Report(
        findings.stream()
            .map(
                one ->
                    new Finding(
                        one.rule(),
                        one.location(),
                        one.subject(),
                        one.message(),
                        List.copyOf(one.related()),
                        one.units(),
                        one.cause()))
            .toList(),
        incomplete);
  }
}
