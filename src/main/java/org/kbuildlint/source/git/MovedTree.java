package org.kbuildlint.source.git;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Git;

/** Finds where in its repository a tree lay at an earlier commit. */
final class MovedTree {
  private MovedTree() {}

  /**
   * The folder that most of the tree's sources have left, with a closing slash unless it is the
   * repository's top. Nothing if the tree has stayed, or is new.
   *
   * @param prefix where the tree is now, in the same form
   * @param stayed how many of its sources the commit has at that place
   */
  static Optional<String> formerFolder(
      Git git, String commit, DiskTree tree, String prefix, long stayed) {
    Set<String> sources =
        tree.files().stream().filter(FileKind::isSource).collect(Collectors.toSet());
    if (stayed * 2 > sources.size()) {
      return Optional.empty();
    }
    List<String> former =
        git.require("ls-tree", "-rz", "--name-only", "--full-tree", commit).records().stream()
            .filter(FileKind::isSource)
            .toList();
    Set<String> left =
        Set.copyOf(
            git.require(
                    "diff-index",
                    "-z",
                    "--name-only",
                    "--diff-filter=D",
                    "--ignore-submodules",
                    commit)
                .records());
    Map<String, Long> votes = new TreeMap<>();
    for (String path : former.stream().filter(left::contains).toList()) {
      int start = 0;
      do {
        if (sources.contains(path.substring(start))) {
          votes.merge(path.substring(0, start), 1L, Long::sum);
        }
        start = path.indexOf('/', start) + 1;
      } while (start > 0);
    }
    return votes.entrySet().stream()
        .filter(vote -> !vote.getKey().equals(prefix) && vote.getValue() > stayed)
        .max(Map.Entry.comparingByValue())
        .filter(
            best ->
                best.getValue() * 2
                    > former.stream().filter(path -> path.startsWith(best.getKey())).count())
        .map(Map.Entry::getKey);
  }
}
