package org.kbuildlint.rules.checks;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.BuildStops;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/**
 * A line on which make or {@code conf} surely stops. Those that only a baseline shows are found
 * with it.
 */
final class BrokenBuildFile implements Check {
  static final String KEY = BROKEN_BUILD_FILE;

  @Override
  public List<Finding> findings(Analysis analysis) {
    // What follows the first error of a file is often only its echo.
    Set<String> seen = new HashSet<>();
    return BuildStops.in(analysis).stream()
        .filter(BuildStops.Stop::isProved)
        .map(Finding::of)
        .sorted(Comparator.comparing(Finding::location))
        .filter(finding -> seen.add(finding.location().path()))
        .toList();
  }
}
