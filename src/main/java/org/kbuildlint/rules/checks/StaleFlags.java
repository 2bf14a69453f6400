package org.kbuildlint.rules.checks;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Flags;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** Flags for an object that the Makefile does not build, or in a variable that nothing reads. */
final class StaleFlags implements Check {
  static final String KEY = "stale-flags";

  @Override
  public List<Finding> findings(Analysis analysis) {
    return Stream.concat(forNoObject(analysis).stream(), retired(analysis).stream()).toList();
  }

  /** One line mends all the assignments to a variable, so each file has one finding for it. */
  private static Collection<Finding> retired(Analysis analysis) {
    Map<List<String>, Finding> findings = new LinkedHashMap<>();
    for (BuildGraph.Folder folder : analysis.graph().folders()) {
      for (BuildGraph.RetiredFlags flags : folder.retiredFlags()) {
        List<String> key = List.of(flags.span().path(), flags.variable());
        if (!findings.containsKey(key)
            && analysis.isSettled(flags.span().path())
            && isSurelySet(flags, folder, analysis.feasibility())) {
          findings.put(
              key,
              new Finding(
                  KEY,
                  flags.span().find(flags.variable()).orElse(flags.span().location()),
                  flags.variable(),
                  "%s has no effect: this kernel's Kbuild no longer reads it; use %s"
                      .formatted(flags.variable(), flags.successor()),
                  List.of(),
                  List.of()));
        }
      }
    }
    return findings.values();
  }

  /**
   * A test that we cannot decide, as of the kernel's version, may keep the line for old kernels.
   */
  private static boolean isSurelySet(
      BuildGraph.RetiredFlags flags, BuildGraph.Folder folder, Feasibility feasibility) {
    Condition read = folder.whenRead();
    Condition setIfRead = feasibility.surelyByDefault(read.not().or(flags.condition()));
    return feasibility.example(read.and(setIfRead)).isPresent();
  }

  private static List<Finding> forNoObject(Analysis analysis) {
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
