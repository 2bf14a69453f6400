package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.PULL_REQUEST;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/** What counts as new, over a project's history of scans. */
class GateTest {
  private static final Path RELEASED = Path.of("src/test/resources/release-1.0.0");
  private static final String UNLISTED = Edit.TREE.replace("obj-y += pump.o\n", "");

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  @ParameterizedTest
  @EnumSource
  void onlyHarmlessEditsPassAndARepairDoes(Edit edit) throws IOException {
    scanner.scan(Edit.TREE);
    assertThat(total(scanner.scan(edit.tree(), PULL_REQUEST), KbuildMetrics.NEW_FINDINGS) == 0)
        .as("a pull request")
        .isEqualTo(edit.isHarmless);
    assertThat(scanner.newIn(edit.tree()) == 0).as("merged").isEqualTo(edit.isHarmless);
    assertThat(scanner.newIn(edit.tree()) == 0).as("rescanned").isEqualTo(edit.isHarmless);
    assertThat(scanner.newIn(Edit.TREE)).as("reverted").isZero();
  }

  @Test
  void fileThatWasAddedAfterTheBaselineCanBeLost() throws IOException {
    scanner.scan(Edit.TREE);
    String torch = Edit.TREE + "--- lamps/torch.c\n";
    assertThat(scanner.newIn(torch.replace("./pick-lamps)", "./pick-lamps) torch.o"))).isZero();
    assertThat(scanner.newIn(torch)).isEqualTo(1);
  }

  @Test
  void faultThatWasFixedIsNewWhenItReturns() throws IOException {
    scanner.scan(Edit.TREE);
    assertThat(scanner.newIn(Edit.TREE.replace("wire.o", "wire.o lost.o"))).isZero();
    assertThat(scanner.newIn(Edit.TREE)).isEqualTo(1);
  }

  @Test
  void vanishedTreeFailsUntilTheNextVersion() throws IOException {
    scanner.scan(Edit.TREE);
    assertThat(List.of(scanner.newIn("--- README\n"), scanner.newIn("--- README\n")))
        .containsExactly(1, 1);
    assertThat(scanner.warnings).anyMatch(text -> text.contains("no longer recognized"));
    SensorContextTester next = scanner.scan("--- README\n", Map.of("sonar.projectVersion", "2"));
    assertThat(next.measures(next.project().key())).isEmpty();
  }

  @Test
  void pullRequestThatDeletesTheRootFolderFails() throws IOException {
    Map<String, String> properties = new HashMap<>(Map.of(ProjectSettings.ROOT, "os"));
    scanner.scan(Edit.TREE.replace("--- ", "--- os/"), properties);
    Commands.commit(folder);
    properties.putAll(PULL_REQUEST);
    assertThat(total(scanner.scan("--- README\n", properties), KbuildMetrics.NEW_FINDINGS))
        .isEqualTo(1);
  }

  @Test
  void movedTreeIsNoFaultButANarrowedRootIs() throws IOException {
    scanner.scan(Edit.TREE);
    assertThat(
            total(
                scanner.scan(Edit.TREE, Map.of(ProjectSettings.ROOT, "drivers")),
                KbuildMetrics.NEW_FINDINGS))
        .isPositive();
    SensorContextTester moved =
        scanner.scan(Edit.TREE.replace("--- ", "--- os/"), Map.of(ProjectSettings.ROOT, "os"));
    assertThat(total(moved, KbuildMetrics.NEW_FINDINGS)).isZero();
  }

  @Test
  void gateWithoutABaselineSaysSoAndWhatToSet() throws IOException {
    scanner.scan(Edit.TREE, PULL_REQUEST);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.matches(".*no baseline.*Fetch the target.*sonar.kbuild.since.*"));
    scanner.scan(Edit.TREE);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.matches(".*no baseline.*No earlier analysis.*"));
    scanner.scan(Edit.TREE);
    assertThat(scanner.warnings).noneMatch(text -> text.contains("baseline"));
    scanner.cache.replaceAll((key, bytes) -> Arrays.copyOf(bytes, 30));
    scanner.scan(Edit.TREE);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.matches(".*baseline is lost.*cannot be read.*"));
    scanner.preparation = context -> context.setCacheEnabled(false);
    scanner.scan(Edit.TREE);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.contains("sonar.analysisCache.enabled=true"));
  }

  @Test
  void pullRequestPrefersTheMergeBaseToItsTargetsLastAnalysis() throws IOException {
    Commands.commit(MemoryTree.of(Edit.TREE).replace(folder));
    scanner.scan(Edit.TREE.replace("wire.o", "wire.o lost.o"));
    SensorContextTester request = scanner.scan(UNLISTED, PULL_REQUEST);
    assertThat(total(request, KbuildMetrics.NEW_FINDINGS))
        .as("lost.c was fixed later, on the target")
        .isEqualTo(1);
    assertThat(pageOf(request).get("baseline").getAsString())
        .endsWith("(\"change\"), the merge base with main");
    assertThat(request.measure("p:drivers/Makefile", KbuildMetrics.NEW_FINDINGS).value())
        .isEqualTo(1);
  }

  @Test
  void pullRequestCannotNameItselfAsTheBaseline() throws IOException {
    Commands.commit(MemoryTree.of(Edit.TREE).replace(folder));
    Commands.run(folder, "git", "checkout", "-qb", "topic");
    String edited = UNLISTED + "--- sonar-project.properties\nsonar.kbuild.since=HEAD\n";
    Commands.commit(MemoryTree.of(edited).replace(folder));
    Map<String, String> properties = new HashMap<>(PULL_REQUEST);
    properties.put(ProjectSettings.SINCE, "HEAD");
    assertThat(total(scanner.scan(edited, properties), KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
  }

  @Test
  void silencingIsCountedAndListed() throws IOException {
    String commented = Edit.TREE.replace("int lost;", "// kbuildlint: ignore orphaned-source");
    scanner.scan(commented);
    assertThat(total(scanner.scan(commented), KbuildMetrics.NEW_SILENCED)).isZero();
    String worse = commented.replace("obj-y += pump.o\n", "# kbuildlint: ignore missing-source\n");
    for (int scans = 0; scans < 2; scans++) {
      SensorContextTester context =
          scanner.scan(worse, Map.of(ProjectSettings.IGNORE, "drivers/**"));
      assertThat(KbuildMetrics.NEWS)
          .extracting(metric -> total(context, metric))
          .containsExactly(0, 1);
      assertThat(pageOf(context).get("newlySilenced").toString())
          .contains("drivers/pump.c", "sonar.kbuild.ignore");
      assertThat(pageOf(context).get("silenced").toString())
          .contains("the comment in net/lost.c:1");
      assertThat(scanner.warnings).anyMatch(text -> text.contains("silence nothing: 1"));
    }
  }

  @Test
  void cacheOfTheFirstReleaseOpensWholeAndMakesNothingNew() throws IOException {
    String tree = Files.readString(RELEASED.resolve("tree.txt"));
    JsonObject before =
        JsonParser.parseString(Files.readString(RELEASED.resolve("page.json"))).getAsJsonObject();
    scanner.cache.put("kbuildlint:history", Files.readAllBytes(RELEASED.resolve("cache.bin")));
    scanner.scan(tree, PULL_REQUEST);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.contains("another release analysed the target"));
    Map<String, String> version = Map.of("sonar.projectVersion", "3.1");
    for (int scans = 0; scans < 2; scans++) {
      SensorContextTester context = scanner.scan(tree, version);
      assertThat(KbuildMetrics.NEWS)
          .extracting(metric -> total(context, metric))
          .containsExactly(before.get("newCount").getAsInt(), 0);
      assertThat(pageOf(context).get("newFindings").toString()).contains("second.c");
      assertThat(scanner.warnings).noneMatch(text -> text.contains("baseline"));
    }
    SensorContextTester blinded = scanner.scan(tree.replace("main.o", "$(shell ./pick)"), version);
    assertThat(blinded.allIssues())
        .anyMatch(issue -> issue.ruleKey().rule().equals("lost-analysis"));
  }

  @Test
  void upgradeForgivesWhatItNewlyFindsOnlyInFilesThatWereThere() throws IOException {
    String tree =
        Files.readString(RELEASED.resolve("tree.txt")).replace("main.o ", "") + "--- fresh.c\n";
    scanner.cache.put("kbuildlint:history", Files.readAllBytes(RELEASED.resolve("cache.bin")));
    assertThat(
            pageOf(scanner.scan(tree, Map.of("sonar.projectVersion", "3.2")))
                .get("newFindings")
                .toString())
        .contains("fresh.c")
        .doesNotContain("main.c", "second.c");
  }
}
