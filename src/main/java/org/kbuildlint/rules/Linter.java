package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.source.Excerpt;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

/** Runs rules on an analysis. */
public final class Linter {
  /** Every rule, in the order of the documentation. */
  static final Map<String, Check> CHECKS = new LinkedHashMap<>();

  static {
    CHECKS.put(OrphanedSource.KEY, new OrphanedSource());
    CHECKS.put(MissingSource.KEY, new MissingSource());
    CHECKS.put(NonFeatureGate.KEY, new NonFeatureGate());
    CHECKS.put(UnselectableGate.KEY, new UnselectableGate());
    CHECKS.put(NeverLinked.KEY, new NeverLinked());
    CHECKS.put(OverwrittenList.KEY, new OverwrittenList());
    CHECKS.put(RecursiveDependency.KEY, new RecursiveDependency());
    CHECKS.put(DuplicateModule.KEY, new DuplicateModule());
    CHECKS.put(LostAnalysis.KEY, new LostAnalysis());
    CHECKS.put(StaleFlags.KEY, new StaleFlags());
    CHECKS.put(BrokenBuildFile.KEY, new BrokenBuildFile());
    CHECKS.put(UnreachableBuildFile.KEY, new UnreachableBuildFile());
    CHECKS.put(DeadSymbol.KEY, new DeadSymbol());
    CHECKS.put(UndefinedSymbol.KEY, new UndefinedSymbol());
    CHECKS.put(UnmetDependency.KEY, new UnmetDependency());
  }

  private Linter() {}

  /** Each finding once, raised or silenced. Only the rules that are named cost any time. */
  public static Report check(
      Analysis analysis, Collection<String> rules, ProjectSettings settings) {

    Map<List<Object>, Finding> findings = new HashMap<>();
    List<Problem> problems = new ArrayList<>();
    for (String rule : CHECKS.keySet().stream().filter(rules::contains).toList()) {
      try {
        for (Finding finding : findingsOf(CHECKS.get(rule), analysis)) {
          findings.putIfAbsent(
              List.of(rule, finding.location(), finding.subject(), finding.units()),
              withTrueColumns(finding));
        }
      } catch (LimitException e) {
        problems.add(
            new Problem(Location.ofFile("Makefile"), rule + " was not checked: " + e.getMessage()));
      }
    }
    problems.addAll(analysis.problems());
    return new Report(List.of(), problems.stream().sorted().toList())
        .with(findings.values(), new Suppression(analysis.tree(), settings));
  }

  /** A build line inside a C file stands behind a comment mark, which its columns do not count. */
  private static Finding withTrueColumns(Finding finding) {
    Location place = finding.location();
    return place.path().endsWith(".c")
        ? finding.at(Location.ofLine(place.path(), place.line()))
        : finding;
  }

  private static List<Finding> findingsOf(Check check, Analysis analysis) {
    Excerpt excerpt = analysis.excerpt();
    List<Finding> all = check.findings(analysis.whole());
    return excerpt.isWhole()
        ? all
        : all.stream()
            .filter(finding -> excerpt.holds(finding.location().path()))
            .map(finding -> finding.shownIn(excerpt))
            .toList();
  }
}
