package org.kbuildlint.sonar.baseline;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.Strings;
import org.kbuildlint.source.git.PullRequestTarget;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.config.Configuration;

/**
 * The branch or pull request that a scan is of. A scanner that detects it from the variables of its
 * CI job tells plugins neither the branch nor the target, so those variables are read here too.
 *
 * @param name nothing for a pull request, and where neither the settings nor the CI job name a
 *     branch, so that the scan goes to the main one
 * @param isDefault whether the name is known or likely to be that of the repository's main branch
 * @param targets the revisions under which git may know what the change is to be merged into, the
 *     best first. A server without pull requests takes the scan for a branch's all the same.
 */
public record ScannedBranch(
    boolean isPullRequest, Optional<String> name, boolean isDefault, List<String> targets) {
  public static final String TARGET = "sonar.pullrequest.base";

  private static final Set<String> USUAL_DEFAULTS = Set.of("main", "master");

  /** Those of GitHub, GitLab, Jenkins, Bitbucket and Azure Pipelines. */
  private static final String[] BRANCH_VARIABLES = {
    "GITHUB_REF_NAME",
    "GITHUB_REF",
    "CI_COMMIT_REF_NAME",
    "CI_COMMIT_BRANCH",
    "BRANCH_NAME",
    "BITBUCKET_BRANCH",
    "BUILD_SOURCEBRANCH"
  };

  /** The scanner lets sensors skip unchanged files in a pull request, and nowhere else. */
  public static ScannedBranch of(SensorContext context, Map<String, String> environment) {
    Configuration config = context.config();
    return of(config, environment, hasKey(config) || context.canSkipUnchangedFiles());
  }

  /** A guess, for the time before sensors run. */
  public static ScannedBranch expected(Configuration config, Map<String, String> environment) {
    return of(config, environment, hasKey(config) || PullRequestTarget.in(environment).isPresent());
  }

  private static boolean hasKey(Configuration config) {
    return setting(config, "sonar.pullrequest.key").isPresent();
  }

  /**
   * The job's target comes first, since a pull request can edit the settings. GitLab does not fetch
   * the target branch, but names the merge base.
   */
  private static ScannedBranch of(
      Configuration config, Map<String, String> environment, boolean isPullRequest) {
    Optional<String> target = PullRequestTarget.in(environment).or(() -> setting(config, TARGET));
    List<String> targets =
        Stream.concat(
                PullRequestTarget.revisionsOf(target).stream(),
                variable(environment, "CI_MERGE_REQUEST_DIFF_BASE_SHA").stream())
            .toList();
    Optional<String> name =
        setting(config, "sonar.branch.name")
            .or(() -> variable(environment, BRANCH_VARIABLES))
            .filter(any -> !isPullRequest);
    Set<String> defaults =
        variable(environment, "CI_DEFAULT_BRANCH").map(Set::of).orElse(USUAL_DEFAULTS);
    return new ScannedBranch(
        isPullRequest, name, name.filter(defaults::contains).isPresent(), targets);
  }

  private static Optional<String> setting(Configuration config, String key) {
    return config.get(key).map(String::strip).filter(value -> !value.isEmpty());
  }

  private static Optional<String> variable(Map<String, String> environment, String... names) {
    return Stream.of(names)
        .map(name -> environment.getOrDefault(name, ""))
        .filter(value -> !value.isEmpty())
        .map(value -> Strings.CS.removeStart(value, "refs/heads/"))
        .findFirst();
  }

  /**
   * How a branch's name is stored. A placeholder may have given it, so an unusual one is hashed.
   */
  static String labelOf(String name) {
    return name.isEmpty() || USUAL_DEFAULTS.contains(name) ? name : "#" + name.hashCode();
  }

  /** Whether it is the branch of an earlier analysis, whose label is empty if it had no name. */
  boolean hasLabel(String label) {
    return name.map(ScannedBranch::labelOf).equals(Optional.of(label))
        || isDefault && (label.isEmpty() || USUAL_DEFAULTS.contains(label));
  }
}
