package org.kbuildlint.source.git;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.source.Decoding;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;

/**
 * A line of a commit's message that starts with a keyword.
 *
 * @param rest what follows the keyword
 */
public record CommitLine(String commit, String rest) {
  /**
   * Those of the commits that HEAD has and the first of some revisions lacks, the latest first. If
   * git has none of the revisions, those of HEAD alone. A line may stand anywhere in its message
   * and be indented, since a squash moves trailers. During a merge, HEAD stands for all its
   * parents. Outside git there are none.
   */
  public static List<CommitLine> startingWith(
      String keyword, DiskTree tree, List<String> revisions) {
    try {
      Git git = new Git(tree.root());
      String range =
          revisions.stream()
              .filter(revision -> !revision.isEmpty())
              .flatMap(revision -> MergeBase.commitOf(git, revision).stream())
              .findFirst()
              .map(commit -> "^" + commit)
              .orElse("--no-walk");
      List<String> command =
          new ArrayList<>(
              List.of(
                  "rev-list",
                  "--regexp-ignore-case",
                  "--fixed-strings",
                  "--grep=" + keyword,
                  "HEAD"));
      command.addAll(MergeBase.commitsBeingMerged(git));
      command.addAll(List.of(range, "--"));
      return git.ask(command.toArray(String[]::new))
          .line()
          .lines()
          .flatMap(
              commit ->
                  Decoding.text(git.require("cat-file", "commit", commit).output())
                      .lines()
                      .dropWhile(header -> !header.isEmpty())
                      .map(String::strip)
                      .filter(line -> Strings.CI.startsWith(line, keyword))
                      .map(line -> new CommitLine(commit, line.substring(keyword.length()))))
          .toList();
    } catch (GitException noGit) {
      return List.of();
    }
  }
}
