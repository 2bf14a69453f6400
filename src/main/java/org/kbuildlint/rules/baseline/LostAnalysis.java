package org.kbuildlint.rules.baseline;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A change after which the analysis can no longer judge what it judged before. */
public final class LostAnalysis implements Check {
  public static final String KEY = LOST_ANALYSIS;

  /** Always empty, since this rule needs a baseline; see {@link #since}. */
  @Override
  public List<Finding> findings(Analysis analysis) {
    return List.of();
  }

  /** The findings against a baseline. If the whole tree is lost, that is the only one. */
  static List<Finding> since(Baseline before, Inspection now) {
    return narrowedRoot(before, now.scope())
        .or(() -> otherKind(before, now))
        .map(List::of)
        .orElseGet(
            () ->
                before
                    .coverage()
                    .filter(coverage -> coverage.isTree() && now.analysis().isPresent())
                    .map(coverage -> new LostSources(coverage, before.paths(), now).findings())
                    .orElse(List.of()));
  }

  /** A change of kind is no fault as long as every source that was built can still be judged. */
  private static Optional<Finding> otherKind(Baseline before, Inspection now) {
    Optional<String> was = before.coverage().map(Coverage::kind);
    Optional<String> is =
        now.analysis().map(analysis -> analysis.project().dialect().description());
    if (!before.isTree()
        || is.isPresent()
            && !(before.isOfOtherKindThan(now)
                && before.coverage().orElseThrow().losesSourceIn(Coverage.of(now)))) {
      return Optional.empty();
    }
    SourceTree tree = now.scope().tree();
    String top =
        Stream.of("Kconfig", "Kbuild", "Makefile")
            .filter(tree::isFile)
            .findFirst()
            .orElse("Makefile");
    String message =
        "the tree was "
            + was.orElse("a Kbuild tree")
            + is.map(
                    kind ->
                        ", and is now taken for "
                            + kind
                            + ", so sources that were built can no longer be checked")
                .orElse(", and is no longer recognized, so nothing is checked");
    return Optional.of(new Finding(KEY, Location.ofFile(top), top, message, List.of(), List.of()));
  }

  /**
   * A finding if {@code sonar.kbuild.root} now leaves out sources that the old root still builds.
   */
  private static Optional<Finding> narrowedRoot(Baseline before, Scope scope) {
    String oldRoot = before.settings().root();
    String root = scope.settings().root();
    if (before.coverage().isEmpty() || TreePaths.isWithin(oldRoot, root)) {
      return Optional.empty();
    }
    List<String> leftOut;
    try {
      DiskTree oldTree =
          DiskTree.inProject(before.settings().treeIn(scope.project()), scope.project());
      leftOut =
          scope
              .of(oldTree, before.settings())
              .analyse(Progress.SILENT)
              .classes()
              .entrySet()
              .stream()
              .filter(file -> file.getValue().isBuilt())
              .map(file -> TreePaths.join(oldRoot, file.getKey()))
              .filter(path -> !TreePaths.isWithin(path, root))
              .toList();
    } catch (UsageException movedAway) {
      return Optional.empty();
    }
    return leftOut.stream()
        .findFirst()
        .map(
            first ->
                new Finding(
                    KEY,
                    Location.ofFile(scope.settings().fileFromTree()),
                    ProjectSettings.ROOT,
                    "%s can no longer be checked: %s now names %s/"
                        .formatted(
                            LostSources.named(first, leftOut.size()), ProjectSettings.ROOT, root),
                    List.of(),
                    List.of()));
  }

  public LostAnalysis() {}
}
