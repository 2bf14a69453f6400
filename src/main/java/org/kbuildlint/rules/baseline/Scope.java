package org.kbuildlint.rules.baseline;

import java.nio.file.Path;
import java.util.Collection;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;

/**
 * What is to be checked, and how.
 *
 * @param project the folder that the settings start from
 * @param rules the keys of those to run
 */
public record Scope(
    Path project,
    SourceTree tree,
    Optional<SourceTree> kernel,
    ProjectSettings settings,
    Collection<String> rules) {

  /** Throws {@link NotKbuildTreeException} if there is nothing to analyse. */
  public Analysis analyse(Progress progress) {
    return Analysis.of(tree, kernel, settings.analysis(), progress);
  }

  /**
   * The same check of another tree under other settings. If their kernel folder is gone, this
   * scope's is used.
   */
  public Scope of(SourceTree otherTree, ProjectSettings other) {
    Optional<SourceTree> otherKernel = kernel;
    if (!other.agreesWith(settings, ProjectSettings.KERNEL)) {
      try {
        otherKernel = other.kernelIn(project).map(DiskTree::new);
      } catch (UsageException gone) {
        return of(otherTree, other.taking(ProjectSettings.KERNEL, settings));
      }
    }
    return new Scope(project, otherTree, otherKernel, other, rules);
  }

  /**
   * The same check of another version of the tree. A vendor's drop or an old release seldom has
   * settings of its own, and is then judged under this scope's.
   *
   * @param ownSettings the text of that version's settings; empty if it has none
   */
  public Scope ofVersion(SourceTree version, String ownSettings) {
    return of(
        version, ownSettings.isEmpty() ? settings : settings.beforeEdit(project, ownSettings));
  }
}
