package org.kbuildlint.rules.baseline;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.BuildStops;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/**
 * Finds the lines that stop make or {@code conf}, and did not in a baseline. By itself the tree
 * leaves them open, since a step before the build may supply an absent file. A change that adds one
 * has no such excuse.
 */
final class NewStops {
  private NewStops() {}

  /** The stops that the tree alone leaves open, at the paths that users see. */
  static List<BuildStops.Stop> openIn(Analysis analysis) {
    return BuildStops.in(analysis.whole()).stream()
        .filter(
            stop -> !stop.isProved() && analysis.subtree().holds(stop.problem().location().path()))
        .map(
            stop ->
                new BuildStops.Stop(
                    stop.program(),
                    new Problem(
                        analysis.subtree().shown(stop.problem().location()),
                        stop.problem().reason()),
                    false))
        .toList();
  }

  static List<Finding> since(Baseline before, Inspection now) {
    Optional<Coverage> coverage = before.coverage().filter(Coverage::isTree);
    List<BuildStops.Stop> stops = now.analysis().map(NewStops::openIn).orElse(List.of());
    if (coverage.isEmpty() || stops.isEmpty()) {
      return List.of();
    }
    SourceTree tree = now.scope().tree();
    FileLines lines = new FileLines(tree);
    return Matching.of(
            coverage.get().doubts(),
            before.paths(),
            stops.stream().map(stop -> Fingerprint.of(stop.problem(), lines)).toList(),
            PathSet.of(tree))
        .unmatched()
        .stream()
        .mapToObj(stops::get)
        .map(Finding::of)
        .toList();
  }
}
