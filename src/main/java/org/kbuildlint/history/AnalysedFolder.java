package org.kbuildlint.history;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.change.BuildDiff;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;

/**
 * The folder whose history is followed, at one time. Unlike the folder of an {@link Analysis}, it
 * may be one that the build does not enter, or that is not there.
 *
 * @param whole the analysis of the tree that holds it, which may be the folder itself
 */
record AnalysedFolder(Analysis whole, SubtreeView subtree) {
  static AnalysedFolder of(Analysis analysis) {
    return new AnalysedFolder(analysis.whole(), analysis.subtree());
  }

  AnalysedFolder following(Set<FileKind> kinds) {
    return new AnalysedFolder(whole.following(kinds), subtree);
  }

  /** Those of the folder's files, by their paths from there. */
  Map<String, FileClass> classes() {
    return subtree.shown(whole.classes());
  }

  /** The tree is the folder's. */
  Census census(SourceTree tree, Redaction redaction) {
    Census all = Reasons.census(whole, new Report(List.of(), List.of()), redaction);
    return new Census(
        tree, classes(), path -> subtree.shown(all.reasons().apply(subtree.inTree(path))));
  }

  /** The line that keeps one of the folder's sources out, which an earlier tree built. */
  Cause causeOfLoss(AnalysedFolder earlier, String path) {
    return BuildDiff.between(earlier.whole, whole)
        .causeOfLoss(subtree.inTree(path))
        .withPaths(subtree::shown);
  }
}
