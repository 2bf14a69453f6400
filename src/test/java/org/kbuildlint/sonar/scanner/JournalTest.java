package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Past;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/** What the page says of the files that die, come back or are deleted. */
class JournalTest {
  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  private JsonObject scanOn(int day, String files) throws IOException {
    return pageOf(
        scanner.scan(
            files, Map.of("sonar.projectDate", "2026-03-%02dT12:00:00+0000".formatted(day))));
  }

  private static Stream<JsonObject> each(JsonObject object, String list) {
    return object.getAsJsonArray(list).asList().stream().map(JsonElement::getAsJsonObject);
  }

  private static String dayOf(JsonElement time) {
    return Instant.ofEpochMilli(time.getAsLong()).toString().substring(8, 10);
  }

  private static List<String> changesOf(JsonObject page) {
    List<String> lines = new ArrayList<>();
    for (JsonObject analysis : each(page, "analyses").toList()) {
      for (JsonObject change : each(analysis, "changes").toList()) {
        each(change, "rows")
            .flatMap(row -> each(row, "files"))
            .forEach(
                file ->
                    lines.add(
                        dayOf(analysis.get("time"))
                            + " "
                            + change.get("fate").getAsString()
                            + " "
                            + file.get("path").getAsString()));
      }
    }
    return lines;
  }

  @Test
  void eachAnalysisListsItsChangesAndAMovedFileKeepsItsAge() throws IOException {
    scanOn(1, Edit.TREE);
    String unlisted = Edit.TREE.replace("obj-y += pump.o\n", "");
    scanOn(2, unlisted);
    JsonObject moved = scanOn(3, unlisted.replace("net/", "network/"));
    assertThat(each(moved, "unbuilt").flatMap(row -> each(row, "files")))
        .extracting(file -> dayOf(file.get("since")) + " " + file.get("path").getAsString())
        .containsExactlyInAnyOrder("02 drivers/pump.c", "01 network/lost.c");
    assertThat(moved.get("baseline").getAsString())
        .isEqualTo("the analysis of 1 March 2026, 12:00 UTC");

    JsonObject last = scanOn(4, Edit.TREE.replace("--- net/lost.c\nint lost;\n", ""));
    assertThat(changesOf(last))
        .containsExactly(
            "04 CAME_BACK drivers/pump.c", "04 DELETED network/lost.c", "02 DIED drivers/pump.c");
    assertThat(last.get("analyses").toString())
        .contains(
            "\"path\":\"drivers/Makefile\",\"line\":2,\"text\":\"pump.o is listed here",
            "no Makefile lists it");
  }

  @Test
  void longListsAreCutAndStillCounted() throws IOException {
    scanOn(1, Edit.TREE);
    String files = Edit.TREE;
    for (int day = 2; day < 6; day++) {
      String name = "-with-a-rather-long-name-".repeat(4) + day + ".c";
      files +=
          IntStream.range(0, 400)
              .mapToObj(i -> "drivers/" + i + name)
              .collect(Collectors.joining(" ", "--- ", "\n"));
      scanOn(day, files);
    }
    SensorContextTester context = scanner.scan(files);
    assertThat(total(context, KbuildMetrics.PAGE))
        .hasSizeLessThanOrEqualTo(ServerPage.MAX_CHARACTERS);
    JsonObject page = pageOf(context);
    assertThat(List.of("newCount", "unbuiltCount", "analysisCount"))
        .extracting(name -> page.get(name).getAsInt())
        .containsExactly(1600, 1601, 4);
    assertThat(changesOf(page))
        .hasSizeBetween(4, 1599)
        .anyMatch(line -> line.startsWith("05 DIED"));
  }

  private static List<String> datesOf(JsonObject page) {
    return each(page, "unbuilt")
        .flatMap(row -> each(row, "files"))
        .map(
            file ->
                file.get("path").getAsString()
                    + " "
                    + dayOf(file.get("since"))
                    + (file.has("orEarlier") ? " or earlier" : ""))
        .toList();
  }

  @Test
  void aNewOrphanOwesNothingToADeletedNamesake() throws IOException {
    scanOn(1, Edit.TREE.replace("int lost;", "#include <all.h>\nint lost;"));
    JsonObject page =
        scanOn(
            2,
            Edit.TREE.replace(
                "--- net/lost.c\nint lost;", "--- drivers/lost.c\n#include <all.h>\nchar other;"));
    assertThat(changesOf(page)).containsExactly("02 DIED drivers/lost.c", "02 DELETED net/lost.c");
    assertThat(datesOf(page)).containsExactly("drivers/lost.c 02");
  }

  @Test
  void pathsThatTheServerLacksAreMarked() throws IOException {
    scanOn(1, Edit.TREE);
    scanOn(2, Edit.TREE + "--- attic/old.c\nint old;\n--- unindexed.c\n");
    JsonObject died = each(scanOn(3, Edit.TREE + "--- unindexed.c\n"), "analyses").toList().get(1);
    assertThat(
            each(died, "changes")
                .flatMap(change -> each(change, "rows"))
                .flatMap(row -> each(row, "files")))
        .extracting(file -> file.get("path").getAsString() + " " + file.get("noLink").getAsString())
        .containsExactly("attic/old.c DELETED", "unindexed.c NOT_INDEXED");
  }

  @Test
  void aLostCacheTakesTheDatesAndChangesFromTheLastPage() throws IOException {
    HttpServer http = scanner.server.listen();
    try {
      scanner.preparation =
          context ->
              context
                  .settings()
                  .setProperty("sonar.host.url", "http://127.0.0.1:" + http.getAddress().getPort());
      scanOn(1, Edit.TREE);
      String unlisted = Edit.TREE.replace("obj-y += pump.o\n", "");
      scanOn(2, unlisted);
      scanner.cache.clear();
      JsonObject page = scanOn(20, unlisted + "--- fresh.c\nint fresh;\n");
      assertThat(datesOf(page))
          .containsExactlyInAnyOrder("net/lost.c 01 or earlier", "drivers/pump.c 02", "fresh.c 20");
      assertThat(changesOf(page)).containsExactly("20 DIED fresh.c", "02 DIED drivers/pump.c");
    } finally {
      http.stop(0);
    }
  }

  @Test
  void withoutThatPageItTakesTheDatesFromGit() throws IOException {
    Past past = new Past(folder);
    past.commit("idle", "Notes => More");
    past.commit("kill", "obj-y += fan.o; =>");
    past.commit("later", "More => Most");
    String files = past.edit("obj-y += core.o; =>");
    scanOn(10, files);
    scanner.cache.clear();
    assertThat(datesOf(scanOn(20, files)))
        .containsExactlyInAnyOrder(
            "drivers/lost.c 01 or earlier", "drivers/fan.c 03", "core.c 20 or earlier");
  }
}
