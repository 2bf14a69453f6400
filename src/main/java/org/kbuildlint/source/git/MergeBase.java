package org.kbuildlint.source.git;

import java.util.Optional;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;

/** Finds the commit at which the checked-out history left another one. */
final class MergeBase {
  private MergeBase() {}

  static String of(Git git, String revision) {
    boolean shallow = git.require("rev-parse", "--is-shallow-repository").line().equals("true");
    // A CI checkout has other branches only as remote ones.
    String commit =
        commitOf(git, revision)
            .or(() -> commitOf(git, "origin/" + revision))
            .orElseThrow(
                () ->
                    new GitException(
                        "git has no revision '%s' here; fetch it with: %s"
                            .formatted(revision, fetchCommand(revision, shallow))));
    Git.Answer base = git.ask("merge-base", commit, "HEAD");
    if (base.succeeded()) {
      return base.line();
    }
    throw new GitException(
        shallow
            ? "this shallow clone lacks the commit that HEAD shares with '%s'; fetch it with: %s"
                .formatted(revision, fetchCommand(revision, true))
            : "HEAD and '%s' have no commit in common".formatted(revision));
  }

  private static Optional<String> commitOf(Git git, String revision) {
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
