package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.PULL_REQUEST;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/** What accepting an issue does to the gate. */
class AcceptedIssuesTest {
  /** It has three old findings: gone.o is missing, old.c is dead, and lost.c is an orphan. */
  private static final String TREE =
      Fixture.KCONFIG
          + """
          --- Makefile
          obj-y += one.o
          obj-y += two.o
          obj-y += gone.o three.o
          obj-$(CONFIG_BROKEN) += old.o
          --- one.c
          int one;
          --- two.c
          int two;
          --- three.c
          int three;
          --- old.c
          int old;
          --- lost.c
          int lost;
          """;

  private static final String UNLISTED = TREE.replace("obj-y += one.o\n", "");
  private static final String MISSING = without("two", TREE);

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void scanTheBaseline() throws IOException {
    scanner = new Scanner(folder);
    scanner.scan(TREE);
  }

  private static String without(String name, String tree) {
    return tree.replace("--- %s.c\nint %1$s;\n".formatted(name), "");
  }

  /** The issues whose message starts with one of these are the accepted ones from now on. */
  private void accept(String... starts) {
    scanner.server.isAccepted =
        issue -> Stream.of(starts).anyMatch(issue.primaryLocation().message()::startsWith);
  }

  private String obstaclesIn(String files) throws IOException {
    return pageOf(scanner.scan(files)).get("obstacles").toString();
  }

  @ParameterizedTest
  @ValueSource(strings = {"WONTFIX", "FALSE-POSITIVE"})
  void acceptedNewIssueClearsTheGateUntilItIsReopened(String resolution) throws IOException {
    scanner.server.resolution = resolution;
    assertThat(scanner.newIn(UNLISTED)).isEqualTo(1);
    accept("one.c");
    SensorContextTester accepted = scanner.scan(UNLISTED);
    assertThat(total(accepted, KbuildMetrics.NEW_FINDINGS)).isZero();
    assertThat(total(accepted, KbuildMetrics.NEW_ACCEPTED)).isEqualTo(1);
    assertThat(accepted.measure("p:one.c", KbuildMetrics.NEW_FINDINGS).value()).isZero();
    assertThat(scanner.newIn(UNLISTED + "--- fresh.c\n")).as("another one").isEqualTo(1);
    accept();
    assertThat(scanner.newIn(UNLISTED)).isEqualTo(1);
  }

  @Test
  void issueThatIsOnlyMarkedFixedDoesNot() throws IOException {
    scanner.server.resolution = "FIXED";
    accept("one.c");
    assertThat(scanner.newIn(UNLISTED)).isEqualTo(1);
  }

  @Test
  void oldIssuesOfTheSameFileHideNothing() throws IOException {
    accept("gone.o", "old.o");
    assertThat(List.of(scanner.newIn(MISSING), scanner.newIn(MISSING))).containsExactly(1, 1);
    accept("gone.o", "two.o");
    assertThat(scanner.newIn(MISSING)).as("old.o is of another rule").isZero();
  }

  @Test
  void newIssueThatCannotBeToldFromAnOpenOldOneStaysAndThePageSaysWhy() throws IOException {
    accept("two.o");
    assertThat(scanner.newIn(MISSING)).isEqualTo(1);
    assertThat(obstaclesIn(MISSING))
        .contains("two.o: the server does not tell its issue from the other issue", "Accept all");
  }

  @Test
  void newIssueThatTheServerDropsIsNotTakenForAccepted() throws IOException {
    accept("gone.o");
    scanner.server.isShown = issue -> !issue.primaryLocation().message().startsWith("two.o");
    assertThat(scanner.newIn(MISSING)).isEqualTo(1);
  }

  @Test
  void acceptanceLastsWhileLinesMove() throws IOException {
    String both = without("one", MISSING).replace("one.o\nobj-y += two.o", "one.o two.o");
    assertThat(scanner.newIn(both)).isEqualTo(2);
    accept("");
    assertThat(scanner.newIn(both.replace("--- Makefile\n", "--- Makefile\n\n"))).isZero();
    assertThat(scanner.newIn(both.replace("one.o two.o", "two.o"))).as("one is fixed").isZero();
  }

  @Test
  void issueThatIsHandedOnWithinALineDoesNotAcceptItsNewFinding() throws IOException {
    accept("");
    String swapped = without("three", TREE) + "--- gone.c\n";
    assertThat(List.of(scanner.newIn(swapped), scanner.newIn(swapped))).containsExactly(1, 1);
    assertThat(obstaclesIn(swapped)).contains("the issue of an earlier finding");
    assertThat(scanner.newIn(swapped, Map.of("sonar.branch.name", "topic"))).isZero();
    assertThat(scanner.newIn(swapped)).as("after a scan in which it was old").isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "2"})
  void acceptedDeadGateDoesNotAcceptOneMoreDeadFile(String versionOfTheGate) throws IOException {
    String gated =
        TREE.replace("obj-$(CONFIG_BROKEN) += old.o", "obj-$(CONFIG_BROKEN) += attic/")
                .replace("--- old.c", "--- attic/old.c")
            + "--- attic/Makefile\nobj-y += old.o\n";
    Map<String, String> version = Map.of("sonar.projectVersion", "1");
    scanner.scan(gated, Map.of("sonar.projectVersion", versionOfTheGate));
    accept("");
    assertThat(scanner.newIn(gated, version)).isZero();
    String grown = gated + "obj-y += more.o\n--- attic/more.c\n";
    assertThat(List.of(scanner.newIn(grown, version), scanner.newIn(grown, version)))
        .containsExactly(1, 1);
  }

  @Test
  void oldFindingThatReturnsIsNewThoughItsIssueIsReopenedAsAccepted() throws IOException {
    accept("lost.c");
    scanner.scan(TREE.replace("one.o", "one.o lost.o"));
    scanner.scan(TREE.replace("one.o", "one.o lost.o"));
    assertThat(List.of(scanner.newIn(TREE), scanner.newIn(TREE))).containsExactly(1, 1);
  }

  @Test
  void newFindingThatReturnsCanBeAccepted() throws IOException {
    scanner.scan(UNLISTED);
    scanner.scan(TREE);
    accept("one.c");
    assertThat(scanner.newIn(UNLISTED)).isZero();
  }

  @Test
  void findingThatOnlyABaselineShowsCanBeAccepted() throws IOException {
    String blinded = TREE.replace("one.o", "$(shell ./pick)");
    assertThat(scanner.newIn(blinded)).isPositive();
    accept("");
    assertThat(List.of(scanner.newIn(blinded), scanner.newIn(blinded))).containsExactly(0, 0);
  }

  @Test
  void findingWithNoIssueCannotBeAccepted() throws IOException {
    accept("");
    assertThat(scanner.newIn(TREE + "--- unindexed.c\n")).isEqualTo(1);
    assertThat(obstaclesIn(TREE + "--- unindexed.c\n")).contains("has not indexed its file");
  }

  @Test
  void pullRequestNeedsOnlyItsOwnIssueAccepted() throws IOException {
    scanner.committed(TREE);
    String added = TREE.replace("+= two.o", "+= two.o four.o");
    scanner.server.isShown = issue -> issue.primaryLocation().message().startsWith("four.o");
    assertThat(scanner.newIn(added, PULL_REQUEST)).isEqualTo(1);
    accept("four.o");
    assertThat(scanner.newIn(added, PULL_REQUEST)).isZero();
  }

  @Test
  void oldIssueThatAPullRequestShowsHidesNothing() throws IOException {
    scanner.committed(TREE);
    accept("gone.o");
    assertThat(scanner.newIn(TREE.replace("three.o", "three.o four.o"), PULL_REQUEST)).isEqualTo(1);
    scanner.server.isShown = scanner.server.isAccepted;
    assertThat(scanner.newIn(MISSING.replace("gone.o three.o", "three.o gone.o"), PULL_REQUEST))
        .as("the new issue is off the changed lines")
        .isEqualTo(1);
  }
}
