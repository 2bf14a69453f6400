package org.kbuildlint.cli.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Past;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;

/** The data in the HTML report. {@code ReportIT} opens it in a browser. */
class HtmlReportTest {
  @TempDir Path folder;

  private static JsonObject dataOf(Run run) {
    return JsonParser.parseString(
            StringUtils.substringBetween(run.out(), "id=\"kbuild-data\">", "</script>"))
        .getAsJsonObject();
  }

  private static List<String> rowsOf(JsonObject data, String list, String... fields) {
    return data.getAsJsonArray(list).asList().stream()
        .map(
            row ->
                Stream.of(fields)
                    .map(field -> row.getAsJsonObject().get(field).getAsString())
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void causesAreRankedAndTheOrphansOfAFolderAreOne() throws IOException {
    new Past(folder)
        .edit(
            "obj-y += fan.o => obj-$(CONFIG_GONE) += fan.o;obj-y += absent.o & obj-y += core.o => obj-$(CONFIG_GONE) += core.o"
                + " & --- README => "
                + IntStream.range(0, 10)
                    .mapToObj("--- drivers/old%d.c;int a;int b;"::formatted)
                    .collect(Collectors.joining())
                + "--- README");
    Run run = Run.on(folder, "check", "--format", "html");
    assertThat(run.status()).isEqualTo(1);
    JsonObject data = dataOf(run);
    assertThat(rowsOf(data, "unbuilt", "path", "rule", "count", "lines", "findings"))
        .containsExactly("drivers orphaned-source 11 21 11", " non-feature-gate 2 2 2");
    assertThat(rowsOf(data, "otherCauses", "path", "line", "rule"))
        .containsExactly("drivers/Makefile 2 missing-source");
    assertThat(rowsOf(data, "folders", "path", "files", "unbuilt", "lines", "findings"))
        .containsExactly(" 14 13 23 14", "drivers 13 12 22 13");
    assertThat(Run.on(folder, "check").out())
        .endsWith("\n14 findings: 11 orphaned-source, 2 non-feature-gate, 1 missing-source\n");
    assertThat(
            rowsOf(
                dataOf(Run.on(folder, "check", "core.c", "--format", "html")),
                "unbuilt",
                "path",
                "count"))
        .containsExactly("Makefile 1");
  }

  @Test
  void aBaselineGivesWhatIsNewAndWhatHasLeftEachBoard() throws IOException {
    Past past = new Past(folder);
    past.commit("base", "--- README => --- configs/shed_defconfig;--- README");
    past.edit("obj-y += fan.o; =>");
    JsonObject data =
        dataOf(
            Run.on(
                folder,
                "check",
                "--since",
                "base",
                "--board",
                "configs/shed_defconfig",
                "--format",
                "html"));
    assertThat(rowsOf(data, "newFindings", "path")).containsExactly("drivers/fan.c");
    assertThat(rowsOf(data, "boards", "name", "left")).containsExactly("shed drivers/fan.c");
    assertThat(data.get("findingsByRule").toString()).isEqualTo("{\"orphaned-source\":2}");
  }

  @Test
  void aHistoryDatesTheFilesOfItsLastRevision() throws IOException {
    Past past = new Past(folder);
    past.commit("v1", "obj-y += fan.o; =>");
    past.commit("v2", "Notes => More");
    past.edit(
        "obj-y += core.o; => & --- README => --- configs/new_defconfig;--- sonar-project.properties;sonar.kbuild.boards=configs/new_defconfig;--- README");
    JsonObject data = dataOf(Run.on(folder, "history", "--tags", "*", "--format", "html"));
    assertThat(rowsOf(data, "revisions", "name")).containsExactly("start", "v1", "v2");
    assertThat(
            rowsOf(
                data.getAsJsonArray("unbuilt").get(0).getAsJsonObject(), "files", "path", "since"))
        .containsExactly(
            "drivers/fan.c " + Instant.parse("2026-03-02T12:00:00Z").toEpochMilli(),
            "drivers/lost.c " + Instant.parse("2026-03-01T12:00:00Z").toEpochMilli());
  }

  @Test
  void aFolderWhoseOrphansHaveManyReasonsShowsTheCommonest() throws IOException {
    new Past(folder)
        .edit(
            "obj-y += fan.o; => # obj-y += fan.o;# obj-y += valve.o;"
                + " & --- README => --- drivers/old.c;int a;--- drivers/valve.c;int b;--- README");
    assertThat(rowsOf(dataOf(Run.on(folder, "check", "--format", "html")), "unbuilt", "text"))
        .singleElement()
        .isEqualTo("no Makefile lists it, and nothing includes it; or one of 2 other reasons");
  }

  @Test
  void theCurveNeverRunsBackwards() throws IOException {
    new Past(folder).edit("obj-y += fan.o; =>");
    Commands.script(folder, "GIT_COMMITTER_DATE=2020-01-01T00:00:00Z commit");
    long start = Instant.parse("2026-03-01T12:00:00Z").toEpochMilli();
    assertThat(
            rowsOf(
                dataOf(Run.on(folder, "history", "start", "HEAD", "--format", "html")),
                "revisions",
                "name",
                "time"))
        .containsExactly("start " + start, "HEAD " + start);
  }
}
