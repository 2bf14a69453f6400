package org.kbuildlint.source.git;

import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.TreePaths;

/**
 * The paths that {@code git diff} may list for a revision or for its merge base, in the whole
 * repository. They start at the tree, and so with {@code ../} for a file outside it.
 */
public final class ChangedPaths {
  private final String placeInRepository;

  /** Each path with the names that its change concerns: its own, and that from before a rename. */
  private final NavigableMap<String, Set<String>> concerned = new TreeMap<>();

  public ChangedPaths(DiskTree tree, String revision) {
    Git git = new Git(tree.root());
    placeInRepository = TreePaths.normalize(git.require("rev-parse", "--show-prefix").line());
    Stream.concat(
            Stream.of(MergeBase.of(git, revision)), MergeBase.commitOf(git, revision).stream())
        .distinct()
        .forEach(commit -> addChangesSince(commit, git));
  }

  private void addChangesSince(String commit, Git git) {
    Iterator<String> fields =
        git.changesWithRenames("diff-index", "--ignore-submodules=dirty", commit).iterator();
    while (fields.hasNext()) {
      boolean isRename = fields.next().startsWith("R");
      String oldPath = fromTop(fields.next());
      String path = isRename ? fromTop(fields.next()) : oldPath;
      concerned.computeIfAbsent(oldPath, absent -> new HashSet<>()).add(oldPath);
      concerned.computeIfAbsent(path, absent -> new HashSet<>()).addAll(List.of(oldPath, path));
    }
  }

  /** The path from the tree for one from the top of the repository, which is how git prints it. */
  public String fromTop(String path) {
    return TreePaths.relativeTo(placeInRepository, TreePaths.normalize(path));
  }

  /** The changed files at or below a path, and the former names of those that were renamed. */
  public Stream<String> within(String path) {
    // The character after the slash ends the run of paths that start with the folder.
    return Stream.concat(
            Optional.ofNullable(concerned.get(path)).stream(),
            concerned.subMap(path + "/", path + "0").values().stream())
        .flatMap(Set::stream);
  }
}
