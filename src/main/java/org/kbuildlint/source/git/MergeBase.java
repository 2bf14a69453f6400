package org.kbuildlint.source.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;

/** Finds the commit at which the checked-out history left another one. */
final class MergeBase {
  private static final String MERGED_VARIABLE = "GITHEAD_";

  private MergeBase() {}

  /**
   * During a merge, the history is that of all its parents. Before the first commit, {@code HEAD}
   * stands for the empty tree.
   */
  static String of(Git git, String revision) {
    if (isHead(revision) && isBeforeFirstCommit(git)) {
      return git.require("hash-object", "-t", "tree", "--stdin").line();
    }
    boolean shallow = isShallow(git);
    String commit = requireCommit(git, revision);
    List<String> command = new ArrayList<>(List.of("merge-base", commit, "HEAD"));
    command.addAll(commitsBeingMerged(git));
    Git.Answer base = git.ask(command.toArray(String[]::new));
    if (base.succeeded()) {
      return base.line();
    }
    throw new GitException(
        shallow
            ? "this shallow clone lacks the commit that HEAD shares with '%s'; fetch it with: %s"
                .formatted(revision, fetchCommand(revision, true))
            : "HEAD and '%s' have no commit in common".formatted(revision));
  }

  /** A CI checkout has other branches only as remote ones, so those are tried too. */
  static String requireCommit(Git git, String revision) {
    return commitOf(git, revision)
        .or(() -> commitOf(git, "origin/" + revision))
        .orElseThrow(
            () ->
                new GitException(
                    isHead(revision) && isBeforeFirstCommit(git)
                        ? "the branch has no commit yet"
                        : "git has no revision '%s' here; fetch it with: %s"
                            .formatted(revision, fetchCommand(revision, isShallow(git)))));
  }

  static boolean isShallow(Git git) {
    return git.require("rev-parse", "--is-shallow-repository").line().equals("true");
  }

  static boolean isHead(String revision) {
    return revision.equals("HEAD") || revision.equals("@");
  }

  private static boolean isBeforeFirstCommit(Git git) {
    return git.ask("symbolic-ref", "--quiet", "HEAD").succeeded() && idOf(git, "HEAD").isEmpty();
  }

  /**
   * The other parents of a merge that has not been committed. Git runs the pre-merge-commit hook
   * before it writes them to a file, and names them in variables.
   */
  static List<String> commitsBeingMerged(Git git) {
    List<String> names = new ArrayList<>();
    System.getenv().keySet().stream()
        .filter(variable -> variable.startsWith(MERGED_VARIABLE))
        .sorted()
        .forEach(variable -> names.add(variable.substring(MERGED_VARIABLE.length())));
    if (idOf(git, "MERGE_HEAD").isPresent()) {
      // Only the file has all the heads of an octopus merge.
      Git top = git.atTop();
      try {
        names.addAll(
            Files.readAllLines(
                top.top().resolve(top.require("rev-parse", "--git-path", "MERGE_HEAD").line())));
      } catch (IOException | InvalidPathException unreadable) {
        names.add("MERGE_HEAD");
      }
    }
    return names.stream().flatMap(name -> commitOf(git, name).stream()).distinct().toList();
  }

  static Optional<String> commitOf(Git git, String revision) {
    if (revision.startsWith("-")
        || revision.startsWith("^")
        || revision.contains("..")
        || revision.indexOf('\0') >= 0) {
      throw new GitException("'" + revision + "' is not the name of a git revision");
    }
    // In ":/text", a suffix would be taken for more of the text to look for.
    return idOf(git, revision).flatMap(id -> idOf(git, id + "^{commit}"));
  }

  private static Optional<String> idOf(Git git, String name) {
    Git.Answer answer = git.ask("rev-parse", "--verify", "--quiet", name);
    return answer.succeeded() ? Optional.of(answer.line()) : Optional.empty();
  }

  /** All branches are named, since a clone of one branch would fetch no other. */
  private static String fetchCommand(String revision, boolean shallow) {
    String fetch = shallow ? "git fetch --unshallow" : "git fetch";
    return revision.startsWith("HEAD")
        ? fetch
        : fetch + " --tags origin '+refs/heads/*:refs/remotes/origin/*'";
  }
}
