package org.kbuildlint.source.git;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.Strings;

/** The branch that a pull request is to be merged into. */
public final class PullRequestTarget {
  /** Those of GitHub, GitLab, Jenkins, Bitbucket and Azure Pipelines. */
  private static final List<String> VARIABLES =
      List.of(
          "GITHUB_BASE_REF",
          "CI_MERGE_REQUEST_TARGET_BRANCH_NAME",
          "CHANGE_TARGET",
          "BITBUCKET_PR_DESTINATION_BRANCH",
          "SYSTEM_PULLREQUEST_TARGETBRANCH");

  private PullRequestTarget() {}

  /** The branch that a CI job's variables name; nothing if the job is not for a pull request. */
  public static Optional<String> in(Map<String, String> environment) {
    return VARIABLES.stream()
        .map(name -> environment.getOrDefault(name, ""))
        .filter(branch -> !branch.isEmpty())
        .map(branch -> Strings.CS.removeStart(branch, "refs/heads/"))
        .findFirst();
  }

  /** The revisions to try for the branch, in order. A CI checkout has the remote one. */
  public static List<String> revisionsOf(Optional<String> branch) {
    return branch.map(name -> List.of("origin/" + name, name)).orElse(List.of());
  }
}
