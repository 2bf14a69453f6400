package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.MixedTree;
import org.kbuildlint.source.git.RevisionTree;

/**
 * The baseline that an earlier git revision gives, judged under the settings that it had. During a
 * merge, {@code HEAD} stands for all its parents, and a finding is new only if each of them lacks
 * it.
 */
public final class Since implements AutoCloseable {
  private final RevisionTree base;
  private final Supplier<Baseline> baseline;
  private final List<RevisionTree> merged;

  /**
   * Starts to analyse the merge base of the revision, on another thread.
   *
   * @param tree the scope's
   * @throws GitException if there is none
   */
  public Since(DiskTree tree, String revision, Scope scope) {
    base = RevisionTree.atMergeBase(tree, revision);
    merged = RevisionTree.atMergedCommits(tree, revision);
    String name = nameOf(scope.settings().redactionOfSettings().apply(revision));
    baseline = DeepStack.start("baseline", () -> baselineAt(base, name, scope));
  }

  private String nameOf(String revision) {
    if (!base.isCommit()) {
      return "the empty tree before the first commit";
    }
    return base.describe()
        + ", the merge base with "
        + revision
        + merged.stream()
            .map(parent -> ", together with " + parent.describe() + ", which is being merged")
            .collect(Collectors.joining());
  }

  private static Baseline baselineAt(RevisionTree tree, String name, Scope scope) {
    return Baseline.ofTree(name, tree, settingsAt(tree, scope), scope);
  }

  /** The settings less what has been edited in the project's file since the merge base. */
  public static ProjectSettings settingsAt(DiskTree tree, String revision, Scope scope) {
    try (RevisionTree base = RevisionTree.atMergeBase(tree, revision)) {
      return settingsAt(base, scope);
    }
  }

  /** The same for a revision that is open. */
  public static ProjectSettings settingsAt(RevisionTree base, Scope scope) {
    ProjectSettings settings = scope.settings();
    try {
      return base.textNearby(settings.fileFromTree())
          .map(text -> settings.beforeEdit(scope.project(), text))
          .orElse(settings);
    } catch (UsageException repairedSince) {
      return settings;
    }
  }

  /** Throws {@link GitException} if a file of the revision cannot be had. */
  public Comparison compare(Inspection now, Waivers given) {
    Waivers waivers = given.and(Waivers.ofCommits(base.workTree(), List.of(base.commit())));
    Comparison comparison;
    try {
      comparison = Comparison.of(baseline.get(), now, waivers);
    } finally {
      base.requireComplete();
    }
    for (RevisionTree parent : merged) {
      Report news = Comparison.of(baselineAt(parent, "", now.scope()), now, waivers).news();
      parent.requireComplete();
      Set<Object> alsoNew =
          news.faults().stream().map(Since::identityOf).collect(Collectors.toSet());
      comparison =
          comparison.with(
              comparison.whole(),
              comparison.news().filtered(finding -> alsoNew.contains(identityOf(finding))),
              comparison.idleComments());
    }
    return comparison;
  }

  /** What tells the findings of one tree apart, whichever baseline they were worded for. */
  private static Object identityOf(Finding finding) {
    return List.of(finding.rule(), finding.location(), finding.subject());
  }

  /**
   * Those of some new faults that the changes to the selected paths cause: the faults that those
   * changes bring about alone, and the faults that the other changes do not bring about alone. It
   * takes up to two more analyses, unless all changes are selected.
   */
  public List<Finding> causedBy(
      Predicate<String> isSelected, List<Finding> faults, Inspection now) {
    Scope scope = now.scope();
    if (faults.isEmpty() || base.hasMoved() || changedFiles(now).allMatch(isSelected)) {
      return faults;
    }
    try {
      List<Finding> caused = new ArrayList<>(absentWith(isSelected.negate(), faults, scope));
      List<Finding> rest = without(caused, faults);
      if (!rest.isEmpty()) {
        caused.addAll(without(absentWith(isSelected, rest, scope), rest));
      }
      base.requireComplete();
      return caused;
    } catch (UsageException inseparable) {
      return faults;
    }
  }

  private static List<Finding> without(List<Finding> left, List<Finding> all) {
    Set<Object> gone = left.stream().map(Since::identityOf).collect(Collectors.toSet());
    return all.stream().filter(finding -> !gone.contains(identityOf(finding))).toList();
  }

  /** The files that differ from the baseline's. In a folder of a larger tree, any above it may. */
  private Stream<String> changedFiles(Inspection now) {
    Scope scope = now.scope();
    List<String> files = new ArrayList<>(base.changedFiles());
    if (now.analysis().filter(analysis -> !analysis.subtree().isWhole()).isPresent()) {
      files.add("..");
    }
    base.workTree().files().stream().filter(file -> !base.isFile(file)).forEach(files::add);
    if (!scope.settings().values().equals(baseline.get().settings().values())) {
      files.add(scope.settings().fileFromTree());
    }
    return files.stream();
  }

  /** Those of the faults that the baseline does not get from the changes to some paths alone. */
  private List<Finding> absentWith(Predicate<String> isChanged, List<Finding> faults, Scope scope) {
    boolean hasNewSettings = isChanged.test(scope.settings().fileFromTree());
    Scope mixed =
        scope.of(
            new MixedTree(base, isChanged),
            hasNewSettings ? scope.settings() : baseline.get().settings());
    Report news =
        Comparison.of(baseline.get(), Inspection.ofAnyFolder(mixed, Progress.SILENT), Waivers.NONE)
            .news();
    return Baseline.of(mixed.tree(), scope.rules(), news.faults()).lacks(scope.tree(), faults);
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
    merged.forEach(RevisionTree::close);
  }
}
