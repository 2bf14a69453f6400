package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/**
 * What release 1.1.0 stored after two scans under these settings. The first was of the same tree
 * with second.o listed. The files must never change.
 */
class ReleasedFormatsTest {
  private static final Path STORED = Path.of("src/test/resources/release-1.1.0");
  private static final Map<String, String> SETTINGS =
      Map.of(
          ProjectSettings.BOARDS,
          "configs/one_defconfig,configs/two_defconfig",
          ProjectSettings.IGNORE,
          "attic/**",
          "sonar.projectVersion",
          "3.1");

  @TempDir Path folder;
  private Scanner scanner;
  private String tree;

  static String text(String file) throws IOException {
    return Files.readString(STORED.resolve(file));
  }

  @BeforeEach
  void fillTheCache() throws IOException {
    scanner = new Scanner(folder);
    tree = text("tree.txt");
    for (String key : List.of("history", "journal", "issues", "boards")) {
      scanner.cache.put("kbuildlint:" + key, Files.readAllBytes(STORED.resolve(key + ".bin")));
    }
  }

  @Test
  void baselineAndJournalGiveThePageThatTheReleaseGave() throws IOException {
    JsonObject before = JsonParser.parseString(text("page.json")).getAsJsonObject();
    for (int scans = 0; scans < 2; scans++) {
      SensorContextTester context = scanner.scan(tree, SETTINGS);
      assertThat(KbuildMetrics.NEWS)
          .extracting(metric -> total(context, metric))
          .containsExactly(1, 0);
      JsonObject page = pageOf(context);
      assertThat(page.keySet()).containsAll(before.keySet());
      for (String field :
          List.of(
              "baseline",
              "newCount",
              "silencedCount",
              "journalStart",
              "analyses",
              "unbuiltCount",
              "warnings")) {
        assertThat(page.get(field)).as(field).isEqualTo(before.get(field));
      }
      assertThat(page.get("unbuilt").toString())
          .contains("\"second.c\",\"since\":1772445600000", "\"lost.c\",\"since\":1772359200000");
    }
  }

  @Test
  void boardsKeepTheirUnits() throws IOException {
    SensorContextTester context = scanner.scan(tree.replace("main.o", "main.o second.o"), SETTINGS);
    assertThat(pageOf(context).getAsJsonArray("boards"))
        .extracting(
            board ->
                board.getAsJsonObject().get("entered") + " " + board.getAsJsonObject().get("left"))
        .containsExactly("[\"second.c\"] []", "[\"second.c\"] []");
  }

  @Test
  void issuesAreRaisedAgainIfTheEngineFails() throws IOException {
    scanner.engine =
        request -> {
          throw new OutOfMemoryError();
        };
    assertThat(
            scanner.scan(tree.replace("--- Makefile\n", "--- Makefile\n\n"), SETTINGS).allIssues())
        .extracting(Scanner::placeOf)
        .containsExactly(
            "missing-source p:Makefile 3:9-17",
            "unselectable-gate p:Makefile 5:6-16",
            "orphaned-source p:lost.c",
            "orphaned-source p:second.c");
  }

  @Test
  void issueThatWasAcceptedUnderTheReleaseClearsTheGate() throws IOException {
    scanner.server.isAccepted = issue -> true;
    assertThat(scanner.newIn(tree, SETTINGS)).isZero();
  }

  @Test
  void branchThatTheReleaseAnalysedKeepsItsBaseline() throws IOException {
    scanner.environment.put("GITHUB_REF_NAME", "stable");
    assertThat(List.of(scanner.newIn(tree, SETTINGS), scanner.newIn(tree, SETTINGS)))
        .containsExactly(1, 1);
  }
}
