package org.kbuildlint.cli;

import java.util.Optional;
import org.kbuildlint.rules.ProjectFile;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.git.PullRequestTarget;
import org.kbuildlint.source.git.RevisionTree;

/**
 * The revision, or the folder, that a check counts new findings from.
 *
 * @param source where it came from, in words
 */
record BaselineChoice(String revision, String source) {
  private static final String SETTING = ProjectSettings.SINCE + " in " + ProjectFile.NAME;

  /**
   * The option comes before the setting. A pull request's own edit to the setting is disregarded.
   */
  static Optional<BaselineChoice> of(Optional<String> option, DiskTree tree, Scope scope) {
    return option
        .map(revision -> new BaselineChoice(revision, "--since"))
        .or(
            () ->
                scope
                    .settings()
                    .since()
                    .map(
                        revision ->
                            ofTarget(revision, tree, scope)
                                .orElse(new BaselineChoice(revision, SETTING))));
  }

  /** Nothing unless the job is for a pull request whose target has another setting, or none. */
  private static Optional<BaselineChoice> ofTarget(String revision, DiskTree tree, Scope scope) {
    String edited = ", since the pull request has changed " + ProjectSettings.SINCE;
    return PullRequestTarget.revisionsOf(PullRequestTarget.in(System.getenv())).stream()
        .filter(target -> RevisionTree.hasMergeBase(tree, target))
        .findFirst()
        .flatMap(
            target -> {
              Optional<String> before = Since.settingsAt(tree, target, scope).since();
              return before.equals(Optional.of(revision))
                  ? Optional.empty()
                  : Optional.of(
                      before
                          .map(
                              agreed ->
                                  new BaselineChoice(
                                      agreed, "the target branch's settings" + edited))
                          .orElse(
                              new BaselineChoice(target, "the CI job's target branch" + edited)));
            });
  }
}
