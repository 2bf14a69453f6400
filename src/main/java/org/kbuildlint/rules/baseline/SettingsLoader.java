package org.kbuildlint.rules.baseline;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.kbuildlint.rules.ProjectFile;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.git.PullRequestTarget;
import org.kbuildlint.source.git.RevisionTree;

/**
 * Loads a project's settings for the command line and for the scanner. It finds the baseline whose
 * {@link ProjectFile} decides which placeholders are expanded. A revision that the change under
 * test cannot choose comes before {@code sonar.kbuild.since}.
 *
 * <p>A {@link Comparison} under these settings shows placeholders in place of their values. Pass
 * the message of a later refusal through {@link ProjectSettings#redactionOfSettings}, and other
 * text about the tree through {@link ProjectSettings#redactionOfResults}.
 */
public final class SettingsLoader {
  private SettingsLoader() {}

  /** The revision is that of {@code --since}. Throws a {@code UsageException} for a bad value. */
  public static ProjectSettings forCommandLine(Path project, Optional<String> revision) {
    List<String> revisions = new ArrayList<>(revision.stream().toList());
    revisions.addAll(PullRequestTarget.revisionsOf(PullRequestTarget.in(System.getenv())));
    ProjectFile.in(project, ProjectFile.NO_SCANNER, Optional::empty)
        .value(ProjectSettings.SINCE)
        .ifPresent(revisions::add);
    return ProjectFile.in(project, ProjectFile.NO_SCANNER, () -> baselineText(project, revisions))
        .settings();
  }

  /**
   * Throws a {@code UsageException} for a bad value.
   *
   * @param expanded our settings as the scanner has them
   * @param properties gives any other property of the scan, which a placeholder may name
   * @param targets the revisions under which git may know what a pull request is to be merged into
   */
  public static ProjectSettings forScanner(
      Path project,
      Map<String, String> expanded,
      Function<String, Optional<String>> properties,
      List<String> targets) {
    List<String> revisions = new ArrayList<>(targets);
    Optional.ofNullable(expanded.get(ProjectSettings.SINCE)).ifPresent(revisions::add);
    return ProjectFile.in(project, properties, () -> baselineText(project, revisions))
        .settingsOfScan(expanded);
  }

  /** The file at the first of the revisions that git has. No change can bring an ignored file. */
  private static Optional<String> baselineText(Path project, List<String> revisions) {
    DiskTree folder = new DiskTree(project);
    return revisions.stream()
        .map(String::strip)
        .filter(revision -> RevisionTree.hasMergeBase(folder, revision))
        .findFirst()
        .filter(revision -> !folder.isIgnored(ProjectFile.NAME))
        .map(revision -> textAt(folder, revision));
  }

  /** A baseline that cannot be read allows no placeholder. */
  private static String textAt(DiskTree folder, String revision) {
    try (RevisionTree base = RevisionTree.atMergeBase(folder, revision)) {
      return base.textOrEmpty(ProjectFile.NAME);
    } catch (GitException unreadable) {
      return "";
    }
  }
}
