package org.kbuildlint.sonar.baseline;

import java.util.Set;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;

/**
 * What git says of the scanned tree. A field is empty where git has no answer.
 *
 * @param commit empty too if the tree differs from it, since the commit would then be a baseline
 *     with other faults
 */
public record Checkout(String branch, String commit) {
  public static final Checkout NONE = new Checkout("", "");

  public static Checkout of(DiskTree tree, Inspection inspection) {
    try {
      Git git = new Git(tree.root());
      Git.Answer head = git.ask("rev-parse", "--verify", "HEAD");
      if (!head.succeeded()) {
        return NONE;
      }
      return new Checkout(
          git.ask("symbolic-ref", "--quiet", "--short", "HEAD").line(),
          isCommitted(git, inspection) ? head.line() : "");
    } catch (GitException noGit) {
      return NONE;
    }
  }

  /** A file that git does not track matters only if a finding is on it. */
  private static boolean isCommitted(Git git, Inspection inspection) {
    Set<String> tracked =
        Set.copyOf(git.require("ls-files", "-z", "--recurse-submodules").records());
    return !tracked.isEmpty()
        && inspection.report().findings().stream()
            .allMatch(finding -> tracked.contains(finding.location().path()))
        && git.require("status", "--porcelain", "--untracked-files=no", "--ignore-submodules", ".")
            .line()
            .isEmpty();
  }
}
