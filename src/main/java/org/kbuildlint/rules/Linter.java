package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.blocks.Blocks;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/** Runs rules on an analysis. */
public final class Linter {
  /** The rules use this package, so they are found as a service and not by name. */
  static final Map<String, Check> CHECKS =
      ServiceLoader.load(Check.Provider.class, Linter.class.getClassLoader())
          .findFirst()
          .orElseThrow()
          .byKey();

  private Linter() {}

  /** Call it before the tree is analysed, so that no file is read twice. */
  public static void prepare(SourceTree tree, Collection<String> rules) {
    if (readsDirectives(rules)) {
      tree.readAlong(Outline.READER, IncludeGraph::covers);
    }
    Set<FileKind> kinds = kindsFor(rules);
    if (readsDirectives(rules) || kinds.contains(FileKind.HEADER)) {
      tree.readAlong(IgnoreComment.IS_MARKED, FileKind::isCode);
    }
    Analysis.prepareToFollow(tree, kinds);
  }

  /** The kinds of file that these rules give a class. */
  public static Set<FileKind> kindsFor(Collection<String> rules) {
    return rules.stream()
        .filter(CHECKS::containsKey)
        .map(CHECKS::get)
        .flatMap(check -> check.kinds().stream())
        .collect(Collectors.toCollection(() -> EnumSet.of(FileKind.SOURCE)));
  }

  static boolean readsDirectives(Collection<String> rules) {
    return rules.stream()
        .filter(CHECKS::containsKey)
        .map(CHECKS::get)
        .anyMatch(Check::readsDirectives);
  }

  /** Each finding once, raised or silenced. Only the rules that are named cost any time. */
  public static Report check(
      Analysis analysis, Collection<String> rules, ProjectSettings settings) {

    Map<List<Object>, Finding> findings = new HashMap<>();
    List<Problem> problems = new ArrayList<>();
    List<Map.Entry<String, Supplier<List<Finding>>>> runs =
        new ArrayList<>(start(analysis, rules).entrySet());
    runs.sort(
        Comparator.comparing(
            run -> !Objects.requireNonNull(CHECKS.get(run.getKey())).needsMuchMemory()));
    for (var run : runs) {
      String rule = run.getKey();
      try {
        for (Finding finding : run.getValue().get()) {
          findings.putIfAbsent(
              List.of(rule, finding.location(), finding.subject(), finding.units()),
              withTrueColumns(finding));
        }

      } catch (LimitException e) {
        problems.add(
            new Problem(Location.ofFile("Makefile"), rule + " was not checked: " + e.getMessage()));
      }
    }
    problems.addAll(readsDirectives(rules) ? problemsInDirectives(analysis) : List.of());
    problems.addAll(analysis.problems());
    return new Report(List.of(), problems.stream().distinct().sorted().toList())
        .with(findings.values(), new Suppression(analysis.tree(), settings));
  }

  private static Map<String, Supplier<List<Finding>>> start(
      Analysis analysis, Collection<String> rules) {
    Map<String, Supplier<List<Finding>>> runs = new LinkedHashMap<>();
    Analysis wider = analysis.following(kindsFor(rules));
    CHECKS.forEach(
        (rule, check) -> {
          if (rules.contains(rule)) {
            Supplier<List<Finding>> run =
                () -> findingsOf(check, check.kinds().isEmpty() ? analysis : wider);
            runs.put(rule, check.standsAlone() ? DeepStack.start(rule, run) : run);
          }
        });
    return runs;
  }

  /** A build line inside a C file stands behind a comment mark, which its columns do not count. */
  private static Finding withTrueColumns(Finding finding) {
    Location place = finding.location();
    return place.path().endsWith(".c")
        ? finding.at(Location.ofLine(place.path(), place.line()))
        : finding;
  }

  private static List<Finding> findingsOf(Check check, Analysis analysis) {
    SubtreeView subtree = analysis.subtree();
    List<Finding> all = check.findings(analysis.whole());
    return subtree.isWhole()
        ? all
        : all.stream()
            .filter(finding -> subtree.holds(finding.location().path()))
            .map(finding -> finding.shownIn(subtree))
            .toList();
  }

  private static List<Problem> problemsInDirectives(Analysis analysis) {
    SubtreeView subtree = analysis.subtree();
    return Blocks.of(analysis).problems().stream()
        .filter(problem -> subtree.holds(problem.location().path()))
        .map(problem -> new Problem(subtree.shown(problem.location()), problem.reason()))
        .toList();
  }
}
