package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.PULL_REQUEST;
import static org.kbuildlint.sonar.scanner.Scanner.baselineOf;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Commands;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/**
 * Pull requests and branches, set up as SonarQube's scanner does it. One that detects them from its
 * CI job sets no property. It gives both a pull request and a branch's first analysis the cache of
 * the main branch, and lets sensors skip unchanged files only in a pull request.
 */
class BranchesTest {
  /** The main branch's gate is red, for pump.c. */
  private static final String MAIN = Edit.TREE.replace("obj-y += pump.o\n", "");

  private static final String HARMLESS = MAIN + "--- README\n";
  private static final String HARMFUL = MAIN + "--- fresh.c\n";
  private static final Map<String, String> TOPIC = Map.of("sonar.branch.name", "topic");

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  private void scanMainAndBranchOff() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    assertThat(scanner.newIn(scanner.committed(MAIN))).isEqualTo(1);
    Commands.run(folder, "git", "checkout", "-qb", "topic");
  }

  private void detectPullRequest(String variable, String value) {
    scanner.environment.put(variable, value);
    scanner.preparation = context -> context.setCanSkipUnchangedFiles(true);
  }

  @ParameterizedTest
  @CsvSource({
    "GITHUB_BASE_REF, main",
    "CI_MERGE_REQUEST_TARGET_BRANCH_NAME, main",
    "CI_MERGE_REQUEST_DIFF_BASE_SHA, HEAD~",
    "CHANGE_TARGET, main",
    "BITBUCKET_PR_DESTINATION_BRANCH, main",
    "SYSTEM_PULLREQUEST_TARGETBRANCH, refs/heads/main"
  })
  void detectedPullRequestCountsFromItsMergeBase(String variable, String value) throws IOException {
    scanMainAndBranchOff();
    detectPullRequest(variable, value);
    Map<String, byte[]> cache = Map.copyOf(scanner.cache);
    SensorContextTester harmless = scanner.scan(scanner.committed(HARMLESS));
    assertThat(total(harmless, KbuildMetrics.NEW_FINDINGS)).isZero();
    assertThat(baselineOf(harmless)).endsWith("; that is the pull request's target");
    assertThat(scanner.newIn(HARMFUL, Map.of("sonar.projectVersion", "2"))).isEqualTo(1);
    assertThat(scanner.cache).isEqualTo(cache);
  }

  @Test
  void pullRequestOfAnUnknownSystemCountsFromWhereItLeftTheLastAnalysis() throws IOException {
    scanMainAndBranchOff();
    detectPullRequest("CI", "true");
    assertThat(List.of(scanner.newIn(HARMLESS), scanner.newIn(HARMFUL))).containsExactly(0, 1);
    assertThat(baselineOf(scanner.scan(HARMLESS))).startsWith("commit ");
  }

  @Test
  void detectedPullRequestWithoutGitCountsFromTheLastAnalysis() throws IOException {
    scanner.scan(Edit.TREE);
    scanner.scan(MAIN);
    detectPullRequest("GITHUB_BASE_REF", "main");
    assertThat(List.of(scanner.newIn(HARMLESS), scanner.newIn(HARMFUL))).containsExactly(0, 1);
    assertThat(baselineOf(scanner.scan(HARMLESS))).contains("the target branch's last analysis");
  }

  @Test
  void pullRequestWithNoBaselineFailsEveryTime() throws IOException {
    assertThat(List.of(scanner.newIn(MAIN, PULL_REQUEST), scanner.newIn(MAIN, PULL_REQUEST)))
        .containsExactly(1, 1);
    assertThat(pageOf(scanner.scan(MAIN, PULL_REQUEST)).get("isUndecided").getAsBoolean()).isTrue();
  }

  @Test
  void pullRequestCannotNameItselfAsTheTarget() throws IOException {
    scanMainAndBranchOff();
    detectPullRequest("GITHUB_BASE_REF", "main");
    assertThat(scanner.newIn(scanner.committed(HARMFUL), Map.of("sonar.pullrequest.base", "topic")))
        .isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"main", "not-fetched"})
  void detectedPullRequestCannotNameItselfAsTheBaseline(String target) throws IOException {
    scanMainAndBranchOff();
    detectPullRequest("GITHUB_BASE_REF", target);
    String edited = HARMFUL + "--- sonar-project.properties\nsonar.kbuild.since=HEAD\n";
    assertThat(scanner.newIn(scanner.committed(edited), Map.of(ProjectSettings.SINCE, "HEAD")))
        .isEqualTo(1);
  }

  @Test
  void pageSaysWhatHasNamedTheBaseline() throws IOException {
    Map<String, String> since = Map.of(ProjectSettings.SINCE, "HEAD");
    scanner.scan(scanner.committed(MAIN));
    assertThat(baselineOf(scanner.scan(MAIN))).endsWith("; it is the first analysis");
    assertThat(baselineOf(scanner.scan(MAIN, Map.of("sonar.projectVersion", "2"))))
        .endsWith("the previous project version");
    assertThat(baselineOf(scanner.scan(MAIN, since)))
        .endsWith(
            "with HEAD; sonar.kbuild.since names it, in the scanner's options or on the server");
    assertThat(
            baselineOf(
                scanner.scan(
                    MAIN + "--- sonar-project.properties\nsonar.kbuild.since=HEAD\n", since)))
        .endsWith("with HEAD; sonar.kbuild.since names it, in sonar-project.properties");
  }

  @ParameterizedTest
  @CsvSource({
    "GITHUB_REF_NAME, ''",
    "GITHUB_REF, refs/heads/",
    "CI_COMMIT_REF_NAME, ''",
    "BRANCH_NAME, ''",
    "BUILD_SOURCEBRANCH, refs/heads/"
  })
  void detectedBranchStartsGreenAndKeepsItsOwnBaseline(String variable, String prefix)
      throws IOException {
    scanner.environment.put(variable, prefix + "main");
    scanMainAndBranchOff();
    scanner.environment.put(variable, prefix + "topic");
    SensorContextTester first = scanner.scan(scanner.committed(HARMLESS));
    assertThat(total(first, KbuildMetrics.NEW_FINDINGS)).isZero();
    assertThat(baselineOf(first)).endsWith("this branch left the main branch there");
    scanner.committed(HARMFUL);
    assertThat(List.of(scanner.newIn(HARMFUL), scanner.newIn(HARMFUL))).containsExactly(1, 1);
  }

  @Test
  void faultInABranchsFirstCommitIsNewWhateverItsVersion() throws IOException {
    scanMainAndBranchOff();
    Map<String, String> versioned = new HashMap<>(TOPIC);
    versioned.put("sonar.projectVersion", "topic-1");
    scanner.committed(HARMFUL);
    assertThat(List.of(scanner.newIn(HARMFUL, versioned), scanner.newIn(HARMFUL, versioned)))
        .containsExactly(1, 1);
  }

  @Test
  void branchFromAnOldCommitIsNotBlamedForWhatMainHasFixedSince() throws IOException {
    scanner.scan(scanner.committed(MAIN));
    scanner.scan(scanner.committed(Edit.TREE));
    Commands.run(folder, "git", "checkout", "-qb", "topic", "HEAD~");
    assertThat(scanner.newIn(MAIN, TOPIC)).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void branchStartsAtTheLaterOfMainsLastAnalysisAndItsRemoteBranch(boolean isScanned)
      throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.committed(MAIN);
    if (isScanned) {
      scanner.scan(MAIN);
    }
    Commands.run(
        folder, "git", "update-ref", "refs/remotes/origin/main", isScanned ? "HEAD~" : "HEAD");
    Commands.run(folder, "git", "checkout", "-qb", "topic");
    assertThat(scanner.newIn(scanner.committed(HARMFUL), TOPIC)).isEqualTo(1);
  }

  @Test
  void branchWithoutGitStartsFromMainsLastAnalysis() throws IOException {
    scanner.scan(Edit.TREE);
    scanner.scan(MAIN);
    SensorContextTester first = scanner.scan(HARMFUL, TOPIC);
    assertThat(total(first, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
    assertThat(pageOf(first).get("newFindings").toString()).contains("fresh.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"main", "master"})
  void namingTheMainBranchDoesNotMoveItsBaseline(String name) throws IOException {
    scanner.scan(Edit.TREE);
    scanner.scan(MAIN);
    assertThat(List.of(scanner.newIn(MAIN, Map.of("sonar.branch.name", name)), scanner.newIn(MAIN)))
        .containsExactly(1, 1);
  }

  @Test
  void mainBranchOfAnotherNameIsKnownByGit() throws IOException {
    scanner.committed(Edit.TREE);
    Commands.run(folder, "git", "checkout", "-qb", "trunk");
    scanner.scan(Edit.TREE);
    scanner.scan(scanner.committed(MAIN));
    assertThat(scanner.newIn(MAIN, Map.of("sonar.branch.name", "trunk"))).isEqualTo(1);
  }

  @Test
  void otherBranchesOnAServerWithOneBranchLeaveMainRed() throws IOException {
    scanMainAndBranchOff();
    for (String name : List.of("topic", "v1.0", "7/merge")) {
      scanner.environment.put("GITHUB_REF_NAME", name);
      scanner.environment.put("GITHUB_BASE_REF", name.endsWith("merge") ? "main" : "");
      assertThat(scanner.newIn(HARMLESS)).as(name).isZero();
    }
    scanner.environment = Map.of("GITHUB_REF_NAME", "main");
    assertThat(List.of(scanner.newIn(MAIN), scanner.newIn(MAIN))).containsExactly(1, 1);
    assertThat(scanner.cache).doesNotContainKey("kbuildlint:parent-history");
  }
}
