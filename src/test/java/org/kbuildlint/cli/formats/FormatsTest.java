package org.kbuildlint.cli.formats;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

class FormatsTest {
  private static final String TREE =
      """
      --- Kconfig
      mainmenu "Tree"
      config OFF
       bool
      --- Makefile
      obj-y += sub/
      --- sub/Makefile
      obj-y += main.o
      obj-$(CONFIG_OFF) += off.o
      --- sub/main.c sub/off.c
      """;
  private static final String HOSTILE = "::error a,b%0A[x](0){1}\n.c";

  @TempDir Path repository;

  /** The tree lies in the repository's folder {@code fw}. */
  private Path committed() throws IOException {
    Path tree = MemoryTree.of(TREE).writeTo(Files.createDirectory(repository.resolve("fw")));
    Commands.commit(repository);
    return tree;
  }

  private Path hostile() throws IOException {
    return new MemoryTree(Map.of("Kbuild", "obj-m += m.o\n", "m.c", "", HOSTILE, ""))
        .writeTo(repository);
  }

  private static Run check(Path tree, String format) {
    Run run = Run.on(tree, "check", "--format", format);
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    return run;
  }

  /** Follows names and indexes, as in {@code runs/0/results}. */
  private static JsonElement at(JsonElement json, String way) {
    JsonElement found = json;
    for (String step : way.split("/")) {
      found =
          step.matches("\\d+")
              ? found.getAsJsonArray().get(Integer.parseInt(step))
              : found.getAsJsonObject().get(step);
    }
    return found;
  }

  private static String text(JsonElement json, String way) {
    return at(json, way).getAsString();
  }

  private static JsonElement sarifResult(Path tree) {
    return at(check(tree, "sarif").json(), "runs/0/results/0");
  }

  @Test
  void githubGetsOneCommandWithPathsFromTheTop() throws IOException {
    assertThat(check(committed(), "github").out())
        .hasLineCount(1)
        .matches(
            "::(error|warning) file=fw/sub/Makefile,line=2,.*title=unselectable-gate::fw/sub/Makefile:2: off.o .*\n")
        .contains("%0Afw/Kconfig:2: OFF has no prompt");
  }

  @Test
  void githubTakesNoNameForACommand() throws IOException {
    assertThat(check(hostile(), "github").out())
        .hasLineCount(1)
        .contains(
            " file=%3A%3Aerror a%2Cb%250A[x](0){1}\\u000a.c,title=orphaned-source::::error a,b%250A");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check",
        "check --format json",
        "check --format sarif",
        "files --format csv",
        "files --format paths",
        "units",
        "why ::b.c",
        "export"
      })
  void noOtherOutputHoldsACommandOfARunner(String command) throws IOException {
    new MemoryTree(
            Map.of(
                "Kbuild",
                    "obj-m += m.o $(patsubst %.c,%.o,$(notdir $(wildcard $(src)/*b.c))) ::d/\n",
                "::d/Makefile", "obj-m += $(shell pick)\n",
                "::d/d.c", "",
                "m.c", "",
                "::b.c", "",
                " ::error::a.c", "",
                "##[error]a.c", "",
                "##vso[task.complete]a.c", ""))
        .writeTo(repository);
    Run run = Run.on(repository, command.split(" "));
    assertThat(run.out() + run.err())
        .contains("::")
        .doesNotContainPattern("(?m)^\\s*::")
        .doesNotContain("##[", "##vso[");
  }

  @Test
  void aDefusedNameStillNamesItsFile() throws IOException {
    Path tree =
        new MemoryTree(Map.of("Kbuild", "obj-m += m.o\n", "m.c", "", "::a.c", "", "##[b.c", ""))
            .writeTo(repository);
    assertThat(Run.on(tree, "files", "--format", "paths").out()).contains("\n./::a.c\n");
    assertThat(text(check(tree, "json").json(), "findings/0/path")).isEqualTo("##[b.c");
  }

  /** The expected value is what GitHub's upload works out for the end of any file. */
  @Test
  void sarifHasTheLineHashOfGithub() throws IOException {
    String way = "partialFingerprints/primaryLocationLineHash";
    assertThat(text(sarifResult(hostile()), way)).isEqualTo("c129715d7a2bc9a3:1");
    Files.writeString(repository.resolve(HOSTILE), "int a;\nint b;\n");
    String plain = text(sarifResult(repository), way);
    Files.writeString(repository.resolve(HOSTILE), "\tint  a;\r\nint b; \r\n");
    assertThat(text(sarifResult(repository), way))
        .isEqualTo(plain)
        .isNotEqualTo("c129715d7a2bc9a3:1");
  }

  @Test
  void githubTakesNoWarningForACommand() throws IOException {
    Path tree = hostile();
    Files.writeString(tree.resolve("sonar-project.properties"), "sonar.kbuild.ignore=##[error]x");
    assertThat(check(tree, "github").err()).contains("matches no file").doesNotContain("##[");
  }

  @Test
  void githubHearsOfIdleCommentsByNotice() throws IOException {
    MemoryTree.of("--- Kbuild\nobj-m += m.o # kbuildlint: ignore missing-source\n--- m.c")
        .writeTo(repository);
    Run run = Run.on(repository, "check", "--format", "github");
    assertThat(run.out())
        .startsWith("::notice file=Kbuild,line=1,title=idle comment::Kbuild:1: ")
        .hasLineCount(1);
    assertThat(run.err()).isEmpty();
  }

  @Test
  void gitlabGetsTheFieldsThatItRequires() throws IOException {
    JsonObject issue = at(check(committed(), "gitlab").json(), "0").getAsJsonObject();
    assertThat(issue.keySet())
        .containsExactly("description", "check_name", "fingerprint", "severity", "location");
    assertThat(text(issue, "severity")).isIn("info", "minor", "major", "critical", "blocker");
    assertThat(issue.get("location"))
        .isEqualTo(JsonParser.parseString("{path: 'fw/sub/Makefile', lines: {begin: 2}}"));
  }

  @Test
  void gitlabGetsALineForAWholeFileAndAListForNoFinding() throws IOException {
    JsonElement place = at(check(hostile(), "gitlab").json(), "0/location");
    assertThat(text(place, "path")).isEqualTo(HOSTILE);
    assertThat(text(place, "lines/begin")).isEqualTo("1");
    assertThat(Run.on(repository, "check", "m.c", "--format", "gitlab").out()).isEqualTo("[]\n");
  }

  @Test
  void fingerprintsDifferAndOutliveAMovedLine() throws IOException {
    String lines = "obj-m += m.o\nobj-$(CONFIG_A) += gone.o\nobj-$(CONFIG_B) += gone.o\n--- m.c";
    List<String> before = fingerprints("--- Kbuild\n" + lines);
    assertThat(before).hasSize(2).doesNotHaveDuplicates();
    assertThat(fingerprints("--- Kbuild\n# A comment.\n" + lines)).isEqualTo(before);
  }

  private List<String> fingerprints(String files) throws IOException {
    return check(MemoryTree.of(files).writeTo(repository), "gitlab")
        .json()
        .getAsJsonArray()
        .asList()
        .stream()
        .map(issue -> text(issue, "fingerprint"))
        .toList();
  }

  @Test
  void sarifLinksToItsRelatedLocationsFromTheTop() throws IOException {
    Path tree = committed();
    for (Path given : List.of(tree, tree.resolve("sub"))) {
      JsonElement result = sarifResult(given);
      assertThat(text(result, "locations/0/physicalLocation/artifactLocation/uri"))
          .isEqualTo("fw/sub/Makefile");
      assertThat(text(result, "relatedLocations/0/physicalLocation/artifactLocation/uri"))
          .isEqualTo("fw/Kconfig");
      assertThat(text(result, "message/text"))
          .contains("[fw/Kconfig:2](" + text(result, "relatedLocations/0/id") + "): OFF has no");
    }
    assertThat(text(sarifResult(tree), "partialFingerprints/primaryLocationLineHash"))
        .isEqualTo(
            text(sarifResult(tree.resolve("sub")), "partialFingerprints/primaryLocationLineHash"));
  }

  @Test
  void sarifOnlyNamesAPlaceThatItsReaderCannotOpen() throws IOException {
    JsonElement result = sarifResult(MemoryTree.of(TREE).writeTo(repository).resolve("sub"));
    assertThat(text(result, "message/text")).contains("\n../Kconfig:2: OFF has no");
    assertThat(at(result, "relatedLocations").toString()).doesNotContain("Kconfig");
  }

  @Test
  void aNoticeAboutTheKernelNamesItsPlaceInTheMessage() throws IOException {
    MemoryTree.of(
            TREE.replace("--- ", "--- linux/")
                    .replace(" sub/off.c", " linux/sub/off.c")
                    .replace(" bool\n", " bool\nsource \"gone/Kconfig\"\n")
                + "--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c")
        .writeTo(repository);
    Path module = repository.resolve("mod");
    String kernel = repository.resolve("linux").toString();
    JsonElement notice =
        at(
            Run.on(module, "check", "--kernel", kernel, "--format", "sarif").json(),
            "runs/0/invocations/0/toolExecutionNotifications/0");
    assertThat(notice.getAsJsonObject().keySet()).containsExactly("level", "message");
    assertThat(text(notice, "message/text")).startsWith("<kernel>/Kconfig:4: ");
    assertThat(Run.on(module, "check", "--kernel", kernel, "--format", "github").out())
        .startsWith("::notice title=incomplete::<kernel>/Kconfig:4: ");
  }

  @Test
  void sarifEscapesEachBackslashInALink() throws IOException {
    Path tree = MemoryTree.of(TREE).writeTo(Files.createDirectory(repository.resolve("a\\b[c]")));
    Commands.commit(repository);
    assertThat(text(sarifResult(tree), "message/text")).contains("[a\\\\b\\[c\\]/Kconfig:2](");
  }

  @Test
  void sarifLeavesOtherBracketsAlone() throws IOException {
    Path tree = MemoryTree.of("--- Makefile\nobj-m += a.o\n--- a.c old[1].c").writeTo(repository);
    assertThat(text(sarifResult(tree), "message/text")).startsWith("old[1].c is never built");
  }

  @Test
  void sarifTakesNoNameForALink() throws IOException {
    assertThat(text(sarifResult(hostile()), "message/text"))
        .startsWith("::error a,b%0A\\[x\\](0){{1}}\\u000a.c is never built");
  }

  @Test
  void sonarGetsPathsFromTheProjectAndALineForEachSecondaryLocation() throws IOException {
    JsonElement report = check(committed(), "sonar").json();
    assertThat(text(report, "rules/0/id")).isEqualTo(text(report, "issues/0/ruleId"));
    assertThat(text(report, "issues/0/primaryLocation/filePath")).isEqualTo("sub/Makefile");
    assertThat(at(report, "issues/0/secondaryLocations").getAsJsonArray())
        .map(place -> text(place, "filePath") + ":" + text(place, "textRange/startLine"))
        .containsExactly("Kconfig:2", "sub/off.c:1");
  }
}
