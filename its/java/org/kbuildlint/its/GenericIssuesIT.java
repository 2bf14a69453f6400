package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Run;

/** A real server that lacks the plugin takes in the {@code sonar} report. */
@EnabledIfSystemProperty(named = "sweep", matches = "true")
class GenericIssuesIT {
  /** The server keeps a secondary location only in a file that has a language or an issue. */
  private static final String OTHER_REPORT =
      """
      {"issues": [{"engineId": "other", "ruleId": "style", "severity": "MINOR", "type": "CODE_SMELL",
        "primaryLocation": {"message": "of a C analyzer", "filePath": "drivers/mister.c"}}]}
      """;

  @TempDir Path tree;

  private static List<JsonObject> objects(JsonElement json, String list) {
    return json.getAsJsonObject().getAsJsonArray(list).asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  private static String describe(String rule, String component, JsonObject json) {
    JsonElement line = json.get("line");
    String place = line == null || line.isJsonNull() ? component : component + ":" + line;
    return rule + " " + place + " " + json.get("message").getAsString();
  }

  @Test
  void everyFindingBecomesAnIssue() throws IOException {
    FileUtils.copyDirectory(Run.SAMPLE.toFile(), tree.toFile());
    Files.createFile(tree.resolve("drivers/<b> \"empty\" & 100%.c"));
    Files.writeString(
        tree.resolve("report.json"),
        Run.on(tree, "check", "--rules", "all", "--format", "sonar").out());
    List<String> findings =
        objects(Run.on(tree, "check", "--rules", "all", "--format", "json").json(), "findings")
            .stream()
            .map(
                one ->
                    describe(
                        "external_kbuildlint:" + one.get("rule").getAsString(),
                        "bare:" + one.get("path").getAsString(),
                        one))
            .toList();
    try (Server server = Server.bare(Server.NEW)) {
      assertThat(server.get("plugins/installed").toString()).doesNotContain("kbuild");
      Files.writeString(tree.resolve("other.json"), OTHER_REPORT);
      server.scan(tree, "bare", "sonar.externalIssuesReportPaths=report.json,other.json");
      List<JsonObject> issues =
          objects(server.get("issues/search", "components", "bare"), "issues").stream()
              .filter(issue -> !issue.get("rule").getAsString().equals("external_other:style"))
              .toList();
      assertThat(issues)
          .map(
              one ->
                  describe(one.get("rule").getAsString(), one.get("component").getAsString(), one))
          .anyMatch(issue -> issue.contains("100%.c is never built"))
          .containsExactlyInAnyOrderElementsOf(findings);
      assertThat(issues)
          .filteredOn(issue -> issue.get("rule").getAsString().endsWith("unselectable-gate"))
          .singleElement()
          .extracting(issue -> issue.get("flows").toString())
          .asString()
          .contains("MISTER depends on BROKEN", "bare:drivers/mister.c");
    }
  }
}
