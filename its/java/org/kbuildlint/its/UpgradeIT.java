package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** A server that has run an earlier release, built from git's history, gets today's jar. */
class UpgradeIT {
  private static final String FIRST = "9a8d360";
  private static final String SECOND = "28f6dc5";
  private static final String PROJECT = "kept";

  /** The words that each release has stored for its baseline, as patterns. */
  private static final Map<String, String> BASELINES =
      Map.of(
          FIRST, "the previous project version, or else the first analysis",
          SECOND, "the analysis of \\d+ \\w+ \\d{4}, \\d\\d:\\d\\d UTC");

  @TempDir Path release;
  @TempDir Path tree;

  static Stream<Arguments> upgrades() {
    return Stream.concat(
        Stream.of(Arguments.of(SECOND, Server.OLD)),
        Trees.SWEEP
            ? Stream.of(
                Arguments.of(FIRST, Server.OLD),
                Arguments.of(FIRST, Server.NEW),
                Arguments.of(SECOND, Server.NEW))
            : Stream.empty());
  }

  @ParameterizedTest
  @MethodSource("upgrades")
  void issuesHistoryAndNewFindingsStayAsTheyWere(String commit, String version) throws IOException {
    checkOut(commit);
    String files = Files.readString(Path.of("src/test/resources/release-1.0.0/tree.txt"));
    try (Server server = new Server(version, release)) {
      server.create(PROJECT);
      MemoryTree.of(files.replace("main.o", "main.o second.o")).writeTo(tree);
      assertThat(scan(server)).isTrue();
      server.issuesOf(PROJECT).stream()
          .filter(issue -> issue.has("line"))
          .limit(1)
          .forEach(server::accept);
      MemoryTree.of(files).writeTo(tree);
      assertThat(scan(server)).as("second.c is new").isFalse();
      List<String> issues = issuesOf(server);
      assertThat(issues).hasSize(4).anyMatch(issue -> issue.contains("WONTFIX"));
      assertThat(newCount(server)).isEqualTo("1");

      server.restart(Path.of("."));
      server.browse("earlier-format.mjs", PROJECT, BASELINES.get(commit));
      assertThat(scan(server)).isFalse();
      assertThat(issuesOf(server)).isEqualTo(issues);
      assertThat(newCount(server)).isEqualTo("1");
      assertThat(server.historyOf(PROJECT, "kbuild_orphaned_files")).containsExactly("1", "2", "2");
      assertThat(pageDataOf(server).get("format").getAsInt())
          .as("today's plugin made the last analysis")
          .isEqualTo(3);

      MemoryTree.of(files.replace("main.o", "main.o second.o")).writeTo(tree);
      assertThat(scan(server)).as("the baseline still has the old findings").isTrue();
    }
  }

  private void checkOut(String commit) {
    Path here = Path.of(".");
    if (Commands.run(here, "git", "rev-parse", "--is-shallow-repository").strip().equals("true")) {
      Commands.run(here, "git", "fetch", "--unshallow");
    }
    Commands.run(
        here, "git", "archive", "--output", release.resolve("release.tar").toString(), commit);
    Commands.run(release, "tar", "xf", "release.tar");
  }

  private static JsonObject pageDataOf(Server server) {
    return JsonParser.parseString(
            server
                .get("measures/component", "component", PROJECT, "metricKeys", "kbuild_page_data")
                .getAsJsonObject("component")
                .getAsJsonArray("measures")
                .get(0)
                .getAsJsonObject()
                .get("value")
                .getAsString())
        .getAsJsonObject();
  }

  private boolean scan(Server server) {
    return server.scan(tree, PROJECT, "sonar.scm.disabled=true");
  }

  /** Each with its identity, state and changelog. */
  private static List<String> issuesOf(Server server) {
    return server.issuesOf(PROJECT).stream()
        .map(
            issue ->
                Stream.of(
                            "key",
                            "rule",
                            "component",
                            "line",
                            "status",
                            "resolution",
                            "creationDate")
                        .map(issue::get)
                        .toList()
                    + " "
                    + server.get("issues/changelog", "issue", issue.get("key").getAsString()))
        .sorted()
        .toList();
  }

  private static String newCount(Server server) {
    return server
        .get("qualitygates/project_status", "projectKey", PROJECT)
        .getAsJsonObject("projectStatus")
        .getAsJsonArray("conditions")
        .get(0)
        .getAsJsonObject()
        .get("actualValue")
        .getAsString();
  }
}
