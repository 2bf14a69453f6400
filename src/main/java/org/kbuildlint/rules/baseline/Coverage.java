package org.kbuildlint.rules.baseline;

import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.change.PlainBuild;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/**
 * How much of a tree an analysis could judge. A later one that judges less raises {@code
 * lost-analysis}.
 *
 * @param kind what the tree was recognized as, in words
 * @param built the sources that some configuration builds
 * @param checksums of each built source, by which it is known again in another folder
 * @param unjudged the sources that are unknown, outside or templates, and those that count as built
 *     though nothing compiles them: a Makefile names them, or a rule depends on them
 * @param doubts the places where the analysis was incomplete
 * @param isAssumed tells the sources that are built only if a symbol is defined outside the tree.
 *     It is not stored.
 */
record Coverage(
    String kind,
    SortedSet<String> built,
    ToIntFunction<String> checksums,
    SortedSet<String> unjudged,
    List<Fingerprint> doubts,
    Predicate<String> isAssumed) {

  static final String NO_TREE = "no Kbuild tree";

  static final SourceTree.Reader<Integer> CHECKSUM =
      (content, length) -> {
        CRC32C checksum = new CRC32C();
        checksum.update(content, 0, length);
        return (int) checksum.getValue();
      };

  static Coverage of(Inspection inspection) {
    SourceTree tree = inspection.scope().tree();
    SortedSet<String> built = new TreeSet<>();
    SortedSet<String> unjudged = new TreeSet<>();
    Set<Problem> doubts = new TreeSet<>(inspection.report().incomplete());
    for (Analysis analysis : inspection.analysis().stream().toList()) {
      analysis
          .classes()
          .forEach(
              (path, fileClass) -> {
                if (fileClass.isBuilt()) {
                  built.add(path);
                }
                if (isUnjudged(analysis, path, fileClass)) {
                  unjudged.add(path);
                }
              });
      NewStops.openIn(analysis).forEach(stop -> doubts.add(stop.problem()));
      // A doubt that hides no file is not reported, but it is old all the same once it does.
      for (BuildGraph.Doubt doubt : analysis.graph().doubts()) {
        doubts.add(
            new Problem(
                analysis.subtree().shown(doubt.problem().location()), doubt.problem().reason()));
      }
    }
    FileLines lines = new FileLines(tree);
    return new Coverage(
        inspection
            .analysis()
            .map(analysis -> analysis.project().dialect().description())
            .orElse(NO_TREE),
        built,
        path -> checksumOf(tree, path),
        unjudged,
        doubts.stream().map(problem -> Fingerprint.of(problem, lines)).toList(),
        path ->
            inspection
                .analysis()
                .filter(analysis -> PlainBuild.of(analysis).needsForeignSymbol(path))
                .isPresent());
  }

  private static boolean isUnjudged(Analysis analysis, String path, FileClass fileClass) {
    return fileClass == FileClass.EXTRA_TARGET
        ? analysis.graph().nodesOf(analysis.subtree().inTree(path)).stream()
                .allMatch(
                    node ->
                        node.role() == Role.PREREQUISITE
                            || analysis.feasibility().of(node.reach()) != Possibility.YES)
            && !PlainBuild.of(analysis).isCopied(path)
        : !fileClass.isBuilt() && !fileClass.isNeverBuilt();
  }

  static int checksumOf(SourceTree tree, String path) {
    return tree.digestIfReadable(CHECKSUM, path).orElse(0);
  }

  /** Tells the incomplete places of a later tree that this coverage lacks. */
  Predicate<Problem> newDoubtsIn(Coverage later, PathSet paths, SourceTree laterTree) {
    FileLines lines = new FileLines(laterTree);
    Set<Fingerprint> fresh =
        Matching.of(doubts, paths, later.doubts, PathSet.of(laterTree)).unmatched().stream()
            .mapToObj(later.doubts::get)
            .collect(Collectors.toSet());
    return problem -> fresh.contains(Fingerprint.of(problem, lines));
  }

  /** Whether a later tree has a source that was built here, and that it cannot judge. */
  boolean losesSourceIn(Coverage later) {
    return built.stream()
        .anyMatch(
            path ->
                !unjudged.contains(path)
                    && (later.unjudged.contains(path)
                        || later.isAssumed.test(path) && !isAssumed.test(path)));
  }

  boolean isTree() {
    return !kind.equals(NO_TREE);
  }

  /**
   * The union of this coverage and a later one, so that a source first judged later is missed if it
   * is hidden again.
   *
   * @param lastingDoubts the incomplete places of this coverage that the later one still has
   */
  Coverage joined(Coverage later, PathSet laterPaths, List<Fingerprint> lastingDoubts) {
    SortedSet<String> allBuilt = new TreeSet<>(built);
    allBuilt.addAll(later.built);
    SortedSet<String> neverJudged = new TreeSet<>(unjudged);
    neverJudged.removeIf(path -> laterPaths.contains(path) && !later.unjudged.contains(path));
    return new Coverage(
        !kind.equals(later.kind) && losesSourceIn(later) ? kind : later.kind,
        allBuilt,
        path -> (later.built.contains(path) ? later : this).checksums.applyAsInt(path),
        neverJudged,
        lastingDoubts,
        isAssumed);
  }

  /** This coverage, less what was lost between two analyses that different releases made. */
  Coverage forgiving(Coverage previous, Coverage current) {
    SortedSet<String> stillBuilt = new TreeSet<>(built);
    SortedSet<String> allUnjudged = new TreeSet<>(unjudged);
    for (String path : current.unjudged) {
      if (!previous.unjudged.contains(path)) {
        stillBuilt.remove(path);
        allUnjudged.add(path);
      }
    }
    return new Coverage(
        kind.equals(previous.kind) ? current.kind : kind,
        stillBuilt,
        checksums,
        allUnjudged,
        Stream.concat(doubts.stream(), current.doubts.stream()).distinct().toList(),
        isAssumed);
  }
}
