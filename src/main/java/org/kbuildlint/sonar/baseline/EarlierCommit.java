package org.kbuildlint.sonar.baseline;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.issues.RaisedIssue;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.RevisionTree;

/**
 * A commit of the scanned tree, analysed to become a branch's stored baseline.
 *
 * @param issues those that a scan of it would have raised
 */
public record EarlierCommit(String id, Baseline baseline, List<RaisedIssue> issues) {
  /**
   * The latest commit that HEAD shares with any of the revisions, under the settings that it had.
   * Nothing if the clone has none, or if that holds no Kbuild tree.
   */
  public static Optional<EarlierCommit> sharedWith(
      List<String> revisions, DiskTree tree, Scope scope, IndexedFiles files) {
    List<String> known =
        revisions.stream().filter(revision -> RevisionTree.hasMergeBase(tree, revision)).toList();
    if (known.isEmpty()) {
      return Optional.empty();
    }
    String[] question =
        Stream.concat(Stream.of("merge-base", "HEAD"), known.stream()).toArray(String[]::new);
    return at(new Git(tree.root()).ask(question).line(), tree, scope, files);
  }

  private static Optional<EarlierCommit> at(
      String revision, DiskTree tree, Scope scope, IndexedFiles files) {
    try (RevisionTree base = RevisionTree.atMergeBase(tree, revision)) {
      Scope earlier = scope.of(base, Since.settingsAt(base, scope));
      Inspection inspection = Inspection.ofAnyFolder(earlier, Progress.SILENT);
      EarlierCommit commit =
          new EarlierCommit(
              base.commit(),
              BranchHistory.asStored(Baseline.of(base.describe(), inspection)),
              RaisedIssue.of(
                  earlier.settings().redactionOfResults().apply(inspection.report()).findings(),
                  finding -> false,
                  base,
                  files));
      base.requireComplete();
      return Optional.of(commit).filter(any -> inspection.analysis().isPresent());
    } catch (GitException | UsageException unusable) {
      return Optional.empty();
    }
  }
}
