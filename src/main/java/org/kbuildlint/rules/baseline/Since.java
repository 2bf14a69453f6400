package org.kbuildlint.rules.baseline;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.RevisionTree;

/** The baseline that an earlier git revision gives, judged under the settings that it had. */
public final class Since implements AutoCloseable {
  private final RevisionTree base;
  private final Supplier<Baseline> baseline;

  /**
   * Starts to analyse the merge base of the revision, on another thread.
   *
   * @param tree the scope's
   * @throws GitException if there is none
   */
  public Since(DiskTree tree, String revision, Scope scope) {
    base = RevisionTree.atMergeBase(tree, revision);
    String name = "%s, the merge base with %s".formatted(base.describe(), revision);
    baseline =
        DeepStack.start(
            "baseline",
            () -> {
              Scope earlier = scope.of(base, settingsAt(base, scope));
              return Baseline.of(name, Inspection.ofAnyFolder(earlier, Progress.SILENT));
            });
  }

  /** The settings less what has been edited in the project's file since the merge base. */
  public static ProjectSettings settingsAt(DiskTree tree, String revision, Scope scope) {
    try (RevisionTree base = RevisionTree.atMergeBase(tree, revision)) {
      return settingsAt(base, scope);
    }
  }

  private static ProjectSettings settingsAt(RevisionTree base, Scope scope) {
    ProjectSettings settings = scope.settings();
    try {
      return base.textNearby(settings.fileFromTree())
          .map(text -> settings.beforeEdit(scope.project(), text))
          .orElse(settings);
    } catch (UsageException repairedSince) {
      return settings;
    }
  }

  /** Throws {@link GitException} if the clone lacks a file of the revision. */
  public Comparison compare(Inspection now) {
    Comparison comparison = Comparison.of(baseline.get(), now);
    base.requireComplete();
    return comparison;
  }

  /** For each finding that has one, the changed line or file that causes it. */
  public Map<Finding, Location> blame(List<Finding> findings) {
    Blame blame = new Blame(base);
    Map<Finding, Location> places = new HashMap<>();
    findings.forEach(finding -> blame.find(finding).ifPresent(place -> places.put(finding, place)));
    return places;
  }

  @Override
  public void close() {
    base.close();
  }
}
