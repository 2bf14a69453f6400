package org.kbuildlint.rules.checks;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph.Flags;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** Flags for an object that the Makefile does not build. */
final class StaleFlags implements Check {
  static final String KEY = "stale-flags";

  @Override
  public List<Finding> findings(Analysis analysis) {
    // A line that several folders include, or that sets flags for a list of objects, need fit only
    // once.
    Map<Span, List<Flags>> byLine =
        analysis.graph().folders().stream()
            .flatMap(folder -> folder.flags().stream())
            .collect(Collectors.groupingBy(Flags::span, LinkedHashMap::new, Collectors.toList()));
    return byLine.values().stream()
        .filter(line -> line.stream().noneMatch(Flags::namesObject))
        .map(line -> line.get(0))
        .filter(
            flags ->
                analysis.isSettled(flags.span().path())
                    && flags.span().find(flags.variable()).isPresent())
        .map(
            flags ->
                new Finding(
                    KEY,
                    flags.span().find(flags.variable()).orElseThrow(),
                    flags.object(),
                    flags.variable() + " has no effect: this Makefile builds no " + flags.object(),
                    List.of(),
                    List.of()))
        .toList();
  }
}
