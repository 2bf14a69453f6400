package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.Commands.Outcome;
import org.kbuildlint.source.MemoryTree;

/** A check says what it compares with, and a pull request does not get to choose that. */
class BaselineChoiceTest {
  @TempDir Path folder;

  private void breakAndSetSince(String before) throws IOException {
    Commands.commit(
        MemoryTree.of(Edit.TREE + "--- sonar-project.properties\n" + before).writeTo(folder));
    Commands.script(
        folder,
        """
        git tag v1; git checkout -qb topic; sed -i /pump.o/d drivers/Makefile
        echo sonar.kbuild.since=HEAD >sonar-project.properties; commit
        """);
  }

  @ParameterizedTest
  @ValueSource(strings = {"text", "json", "sarif", "github", "gitlab", "sonar"})
  void aBaselineFromTheSettingsIsNamedInEveryFormat(String format) throws IOException {
    breakAndSetSince("");
    assertThat(Run.on(folder, "check", "--format", format).err())
        .contains(
            "the baseline is commit ",
            "the merge base with HEAD",
            "from sonar.kbuild.since in sonar-project.properties",
            "older findings not shown: 2");
  }

  @Test
  void theOptionIsNamedToo() throws IOException {
    breakAndSetSince("");
    assertThat(
            Run.asProcess(folder, Map.of(), "check", "--since", "main", "--format", "json")
                .output())
        .contains("the merge base with main; it comes from --since", "\"source\": \"--since\"");
  }

  @ParameterizedTest
  @CsvSource({
    "'', GITHUB_BASE_REF, main",
    "sonar.kbuild.since=v1, CI_MERGE_REQUEST_TARGET_BRANCH_NAME, v1"
  })
  void aPullRequestsOwnEditIsDisregarded(String before, String variable, String revision)
      throws IOException {
    breakAndSetSince(before);
    Outcome outcome = Run.asProcess(folder, Map.of(variable, "main"), "check");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.output())
        .contains(
            "drivers/pump.c: ", "the merge base with " + revision, "has changed sonar.kbuild.since")
        .doesNotContain("lost.c");
  }
}
