package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.baselineOf;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/** The server deletes a branch's analysis cache after seven days without a scan. */
class LostCacheTest {
  private static final String UNLISTED = Edit.TREE.replace("obj-y += pump.o\n", "");

  @TempDir Path folder;
  private Scanner scanner;
  private HttpServer http;
  private boolean isCacheOn = true;

  @BeforeEach
  void makeProject() throws IOException {
    scanner = new Scanner(folder);
    http = scanner.server.listen();
    scanner.environment.put("SONAR_TOKEN", "key");
    scanner.preparation =
        context -> {
          context
              .settings()
              .setProperty(
                  "sonar.host.url", "http://127.0.0.1:" + http.getAddress().getPort() + "/");
          context.setCacheEnabled(isCacheOn);
        };
  }

  @AfterEach
  void stopServer() {
    http.stop(0);
  }

  private int newAfterALoss(String files) throws IOException {
    scanner.cache.clear();
    return scanner.newIn(files);
  }

  @ParameterizedTest
  @EnumSource
  void gateIsWhatItWouldHaveBeenWithTheCache(Edit edit) throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    String edited = scanner.committed(edit.tree());
    assertThat(List.of(newAfterALoss(edited), scanner.newIn(edited), newAfterALoss(edited)))
        .allMatch(count -> count == 0 == edit.isHarmless);
    assertThat(scanner.warnings).noneMatch(text -> text.contains("baseline"));
    assertThat(newAfterALoss(scanner.committed(Edit.TREE))).as("reverted").isZero();
  }

  @Test
  void pageSaysThatTheBaselineWasMadeAgain() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.cache.clear();
    assertThat(baselineOf(scanner.scan(Edit.TREE)))
        .matches("commit \\w{12} .*made again from git.*");
    assertThat(scanner.server.requests)
        .last()
        .asString()
        .endsWith("kbuild_page_data Basic a2V5Og==");
  }

  @Test
  void newVersionCountsFromTheLastAnalysis() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    assertThat(scanner.newIn(scanner.committed(UNLISTED))).isEqualTo(1);
    scanner.cache.clear();
    SensorContextTester next =
        scanner.scan(
            scanner.committed(UNLISTED + "--- fresh.c\n"), Map.of("sonar.projectVersion", "2"));
    assertThat(pageOf(next).get("newFindings").toString())
        .contains("fresh.c")
        .doesNotContain("pump.c");
  }

  @Test
  void withoutGitItFailsOnceAndKeepsWarning() throws IOException {
    scanner.scan(Edit.TREE);
    assertThat(newAfterALoss(UNLISTED)).isEqualTo(1);
    assertThat(scanner.warnings)
        .anyMatch(text -> text.matches(".*seven days.*sonar.kbuild.since.*"));
    for (int scans = 0; scans < 2; scans++) {
      assertThat(scanner.newIn(UNLISTED)).isZero();
      assertThat(scanner.warnings).anyMatch(text -> text.contains("the baseline was lost"));
    }
    scanner.scan(UNLISTED, Map.of("sonar.projectVersion", "2"));
    assertThat(scanner.warnings).noneMatch(text -> text.contains("baseline"));
  }

  @Test
  void withoutGitWhatWasNewStaysNew() throws IOException {
    scanner.scan(Edit.TREE);
    scanner.scan(UNLISTED);
    assertThat(List.of(newAfterALoss(UNLISTED), scanner.newIn(UNLISTED), scanner.newIn(Edit.TREE)))
        .containsExactly(2, 1, 0);
  }

  @Test
  void commitThatTheScannedTreeDifferedFromIsNoBaseline() throws IOException {
    scanner.committed(UNLISTED);
    scanner.scan(Edit.TREE);
    assertThat(newAfterALoss(UNLISTED)).isEqualTo(1);
    assertThat(scanner.warnings).anyMatch(text -> text.contains("the baseline is lost"));
  }

  @ParameterizedTest
  @ValueSource(ints = {302, 401, 403, 404, 500})
  void whereTheServerRefusesTheFilesTellALossFromAFirstAnalysis(int status) throws IOException {
    scanner.server.status = status;
    assertThat(scanner.newIn(scanner.committed(Edit.TREE))).isZero();
    assertThat(newAfterALoss(Edit.TREE)).isEqualTo(1);
    assertThat(scanner.newIn(Edit.TREE)).isZero();
  }

  @Test
  void projectThatWasAnalysedBeforeThePluginCameHasAFirstAnalysis() throws IOException {
    scanner.server.files.addAll(List.of("Kconfig", "Makefile"));
    assertThat(scanner.newIn(Edit.TREE)).isZero();
  }

  @Test
  void damagedCacheCountsAsLost() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.cache.replaceAll((key, bytes) -> Arrays.copyOf(bytes, 30));
    assertThat(pageOf(scanner.scan(UNLISTED)).get("newFindings").toString()).contains("pump.c");
  }

  @Test
  void turningTheCacheOffHidesNothing() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    isCacheOn = false;
    scanner.committed(UNLISTED);
    assertThat(List.of(scanner.newIn(UNLISTED), scanner.newIn(UNLISTED))).containsExactly(1, 1);
  }

  @Test
  void treeThatVanishesWithTheCacheFails() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    assertThat(newAfterALoss("--- Makefile\napp: a.o\n")).isEqualTo(1);
    assertThat(scanner.warnings).anyMatch(text -> text.contains("no longer recognized"));
  }

  @Test
  void otherProjectsAskTheServerNothing() throws IOException {
    scanner.scan("--- Makefile\napp: a.o\n--- a.c");
    scanner.scan("--- Makefile\napp: a.o\n--- a.c");
    assertThat(scanner.server.requests).isEmpty();
  }

  @Test
  void revisionInTheSettingsNeedsNoCache() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.server.status = 403;
    scanner.cache.clear();
    assertThat(scanner.newIn(Edit.TREE, Map.of(ProjectSettings.SINCE, "main"))).isZero();
  }

  @Test
  void newBranchOfAQuietProjectStartsWhereItLeft() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.scan(scanner.committed(UNLISTED));
    scanner.cache.clear();
    SensorContextTester branch =
        scanner.scan(
            scanner.committed(UNLISTED + "--- fresh.c\n"), Map.of("sonar.branch.name", "topic"));
    assertThat(total(branch, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
    assertThat(pageOf(branch).get("newFindings").toString()).contains("fresh.c");
  }

  @Test
  void acceptedFindingStaysAccepted() throws IOException {
    scanner.scan(scanner.committed(Edit.TREE));
    scanner.scan(scanner.committed(UNLISTED));
    scanner.server.isAccepted = issue -> true;
    assertThat(newAfterALoss(UNLISTED)).isZero();
  }

  @Test
  void failedEngineLosesNoWayBackAndIsNoAnalysis() throws IOException {
    failOn(scanner.committed(Edit.TREE));
    assertThat(scanner.newIn(Edit.TREE)).as("the first analysis").isZero();
    failOn(Edit.TREE);
    scanner.cache.clear();
    failOn(Edit.TREE);
    assertThat(pageOf(scanner.scan(UNLISTED)).get("newFindings").toString()).contains("pump.c");
  }

  private void failOn(String files) throws IOException {
    scanner.engine =
        request -> {
          throw new OutOfMemoryError();
        };
    assertThat(scanner.newIn(files)).isEqualTo(1);
    scanner.engine = Outcome::of;
  }

  @Test
  void pageOfAnEarlierReleaseShowsALossAndNoWayBack() throws IOException {
    scanner.server.page = Optional.of(ReleasedFormatsTest.text("page.json"));
    assertThat(scanner.newIn(scanner.committed(Edit.TREE))).isEqualTo(1);
  }
}
