package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** A server that has run release 1.0.0, built from git's history, gets today's jar. */
class UpgradeIT {
  private static final String RELEASE = "9a8d360";
  private static final String PROJECT = "kept";

  @TempDir Path release;
  @TempDir Path tree;

  static List<String> versions() {
    return Trees.SWEEP ? List.of(Server.NEW, Server.OLD) : List.of(Server.OLD);
  }

  @ParameterizedTest
  @MethodSource("versions")
  void issuesHistoryAndNewFindingsStayAsTheyWere(String version) throws IOException {
    checkOutRelease();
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
      server.browse("first-format.mjs", PROJECT);
      assertThat(scan(server)).isFalse();
      assertThat(issuesOf(server)).isEqualTo(issues);
      assertThat(newCount(server)).isEqualTo("1");
      assertThat(server.historyOf(PROJECT, "kbuild_orphaned_files")).containsExactly("1", "2", "2");
      assertThat(
              server
                  .get("measures/component", "component", PROJECT, "metricKeys", "kbuild_page_data")
                  .toString())
          .as("today's plugin made the last analysis")
          .contains("journalStart");
    }
  }

  private void checkOutRelease() {
    Path here = Path.of(".");
    if (Commands.run(here, "git", "rev-parse", "--is-shallow-repository").strip().equals("true")) {
      Commands.run(here, "git", "fetch", "--unshallow");
    }
    Commands.run(
        here, "git", "archive", "--output", release.resolve("release.tar").toString(), RELEASE);
    Commands.run(release, "tar", "xf", "release.tar");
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
