package org.kbuildlint.source.git;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.TreePaths;

/** The commits of the repository that holds a tree. Paths start at the top of the repository. */
public final class Repository {
  public static final String HOW_TO_DEEPEN =
      "this clone is shallow; fetch the rest of its history with: git fetch --unshallow --tags";

  private final Git git;
  private final String placeOfTree;

  /** A partial clone lacks the contents of old files, so git cannot compare them. */
  private final boolean isPartial;

  /**
   * A file that a commit changes.
   *
   * @param isAddedOrRemoved whether only one side has it
   */
  public record ChangedFile(String path, boolean isAddedOrRemoved, boolean isSubmodule) {}

  /** Throws {@link GitException} if the tree is in no repository. */
  public Repository(DiskTree tree) {
    Git inTree = new Git(tree.root());
    if (!inTree.require("rev-parse", "--is-inside-work-tree").line().equals("true")) {
      throw new GitException(
          tree.root() + " is no work tree of git; clone the repository, and name the clone");
    }
    placeOfTree = inTree.require("rev-parse", "--show-prefix").line();
    git = inTree.atTop();
    isPartial = git.ask("config", "--get-regexp", "^remote\\..*\\.promisor$", "true").succeeded();
  }

  /** The path from the top for one in today's tree. */
  public String pathOf(String inTree) {
    return TreePaths.normalize(placeOfTree + inTree);
  }

  public boolean isShallow() {
    return MergeBase.isShallow(git);
  }

  /** Throws {@link GitException}, which says how to fetch it, if the clone lacks the revision. */
  public Commit commit(String revision) {
    return Commit.read(git, MergeBase.requireCommit(git, revision));
  }

  public boolean hasCommit(String revision) {
    return MergeBase.commitOf(git, revision).isPresent();
  }

  /** The tags of commits that match a glob, as {@code git tag --list} matches it. */
  public List<String> tags(String glob) {
    return linesOf("tag", "--list", "--no-column", "--sort=version:refname", "--", glob).stream()
        .filter(tag -> hasCommit("refs/tags/" + tag))
        .toList();
  }

  /** The commits by their dates, but none before one of its ancestors. */
  public List<String> oldestFirst(Collection<String> commits) {
    List<String> command = new ArrayList<>(List.of("merge-base", "--octopus"));
    command.addAll(commits);
    Git.Answer base = git.ask(command.toArray(String[]::new));
    command = new ArrayList<>(List.of("rev-list", "--date-order", "--reverse"));
    command.addAll(commits);
    command.addAll(base.succeeded() ? List.of("--not", base.line() + "^@", "--") : List.of("--"));
    List<String> all = new ArrayList<>(linesOf(command.toArray(String[]::new)));
    all.retainAll(Set.copyOf(commits));
    return all;
  }

  /**
   * A commit and its first parents, the latest first. It ends before the history of the other
   * commit.
   */
  public List<String> firstParents(String commit, Optional<String> end) {
    return end.isPresent()
        ? linesOf("rev-list", "--first-parent", commit, "^" + end.get(), "--")
        : linesOf("rev-list", "--first-parent", commit, "--");
  }

  public boolean isAncestor(String commit, String descendant) {
    return git.ask("merge-base", "--is-ancestor", commit, descendant).succeeded();
  }

  /** How many commits of one's history the other's lacks. */
  public int countBeyond(String commit, String other) {
    return Integer.parseInt(git.require("rev-list", "--count", commit, "^" + other, "--").line());
  }

  public List<ChangedFile> changes(String from, String to) {
    Iterator<String> fields =
        git.require("diff-tree", "-r", "-z", "--no-renames", "--ignore-submodules=none", from, to)
            .records()
            .iterator();
    List<ChangedFile> files = new ArrayList<>();
    while (fields.hasNext()) {
      String modes = fields.next();
      files.add(
          new ChangedFile(
              fields.next(),
              !modes.endsWith("M"),
              modes.startsWith(MovedSubmodule.MODE, 1)
                  || modes.startsWith(MovedSubmodule.MODE, 8)));
    }
    return files;
  }

  /** The path that a file of a commit had in an earlier one, if git takes it for renamed since. */
  public Optional<String> formerPath(String earlier, String commit, String path) {
    List<String> fields =
        git.changesWithRenames("diff-tree", "-r", "-l10000", "--diff-filter=R", earlier, commit);
    return IntStream.iterate(0, i -> i < fields.size(), i -> i + 3)
        .filter(i -> fields.get(i + 2).equals(path))
        .mapToObj(i -> fields.get(i + 1))
        .findFirst();
  }

  /** The latest among a commit and its first parents that has added a file. */
  public Optional<String> addition(String commit, String path) {
    return log(List.of("--max-count=1", "--diff-filter=A", commit), List.of(path)).stream()
        .findFirst();
  }

  /** Whether a file that a commit adds is, to the byte, one that an earlier commit has deleted. */
  public boolean restores(String commit, String path) {
    return log(List.of("--max-count=1", "--diff-filter=D", commit), List.of(path)).stream()
        .anyMatch(
            deletion ->
                git.ask("diff-tree", "--quiet", "-r", deletion + "^", commit, "--", path)
                    .succeeded());
  }

  /**
   * Those of some first parents that change any of the files, the latest first.
   *
   * @param texts unless there are none, a changed line must hold one of them. In a partial clone,
   *     no commit is known to have such a line.
   */
  public List<String> changing(
      String latest, String oldest, Collection<String> paths, Collection<String> texts) {
    List<String> options = new ArrayList<>(List.of(latest, "^" + oldest));
    if (!texts.isEmpty()) {
      if (isPartial) {
        return List.of();
      }
      options.add(
          texts.stream().map(Repository::quoted).collect(Collectors.joining("|", "-G", "")));
    }
    return log(options, paths);
  }

  /** A text as a part of the pattern that git's {@code -G} takes. */
  private static String quoted(String text) {
    StringBuilder pattern = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~') {
        pattern.append(".+");
      } else {
        pattern.append(".[()*+?{|^$\\".indexOf(c) < 0 ? "" : "\\").append(c);
      }
    }
    return pattern.toString();
  }

  /**
   * The options undo each setting of the user's that would change the answer or start a program.
   */
  private List<String> log(List<String> options, Collection<String> paths) {
    List<String> command =
        new ArrayList<>(
            List.of(
                "log",
                "--first-parent",
                "-m",
                "--root",
                "--no-patch",
                "--format=%H",
                "--no-renames",
                "--no-follow",
                "--no-show-signature",
                "--no-textconv",
                "--no-ext-diff",
                "--no-color",
                "-O/dev/null"));
    command.addAll(options);
    command.add("--");
    command.addAll(paths);
    return linesOf(command.toArray(String[]::new));
  }

  private List<String> linesOf(String... command) {
    return git.require(command).line().lines().filter(line -> !line.isEmpty()).toList();
  }
}
