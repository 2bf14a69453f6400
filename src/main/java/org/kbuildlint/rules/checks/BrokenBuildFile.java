package org.kbuildlint.rules.checks;

import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Problem;

/** A line on whose syntax make or {@code conf} stops. */
final class BrokenBuildFile implements Check {
  static final String KEY = "broken-build-file";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Stream<Finding> inMakefiles =
        analysis.graph().syntaxErrors().stream()
            .filter(error -> !isTemplate(error.problem().location().path()))
            .filter(
                error ->
                    analysis
                        .feasibility()
                        .example(error.folder().whenRead().and(error.condition()))
                        .isPresent())
            .map(error -> finding("make", error.problem()));
    Stream<Finding> inKconfig =
        analysis.project().variants().stream()
            .flatMap(variant -> variant.model().errors().stream())
            .filter(error -> !error.location().path().startsWith(Project.KERNEL_LABEL))
            .distinct()
            .map(error -> finding("conf", error));
    return Stream.concat(firstOfEachFile(inMakefiles), firstOfEachFile(inKconfig)).toList();
  }

  /** A configure step rewrites such a file before make reads it. */
  private static boolean isTemplate(String path) {
    return path.matches("(.*/)?Kbuild\\.in");
  }

  /** What follows the first error is often only its echo. */
  private static Stream<Finding> firstOfEachFile(Stream<Finding> findings) {
    Set<String> seen = new HashSet<>();
    return findings
        .sorted(Comparator.comparing(Finding::location))
        .filter(finding -> seen.add(finding.location().path()));
  }

  private static Finding finding(String program, Problem error) {
    return new Finding(
        KEY,
        error.location(),
        program,
        program + " stops here: " + error.reason(),
        List.of(),
        List.of());
  }
}
