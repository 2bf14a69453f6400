package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;

/** The shell scripts, and the hook that the pre-commit framework runs. */
class ScriptsIT {
  @TempDir Path folder;

  private Commands.Outcome withLibraries(String script) {
    String start = "set -euo pipefail; source bin/lib/build.sh; source bin/lib/server.sh; cd $T; ";
    return Commands.attempt(
        Path.of("."), Map.of("T", folder.toString()), List.of("bash", "-c", start + script));
  }

  @Test
  void mavenPrintsNoEscapeCodes() {
    assertThat(withLibraries("maven --version").output())
        .containsPattern("\\d\\.\\d")
        .doesNotContain("\u001b");
  }

  @Test
  void slowDownloadShowsProgress() {
    Commands.Outcome outcome =
        withLibraries(
            """
            maven() {
              timeout 120 sh -c 'until grep -q downloading "$T/log"; do sleep 1; done'
              mkdir sonar-1 && touch sonar-1/file && jar cf all.zip sonar-1
            }
            unpack group:name:1 "$T/server" 2>log
            cat log; ls server
            """);
    assertThat(outcome.output())
        .containsPattern("^Fetching group:name:1...\n  \\d+ s: downloading\n")
        .endsWith("\nfile\n");
  }

  @Test
  void failedDownloadIsReported() {
    assertThat(withLibraries("maven() { false; }; unpack group:name:1 \"$T/server\""))
        .isEqualTo(
            new Commands.Outcome(
                2, "Fetching group:name:1...\ndashboard: cannot fetch group:name:1\n"));
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void hookRefusesOnlyACommitThatAddsAFinding() throws IOException {
    // With the jar beside the script, the hook need not build it again.
    Path hooks = folder.resolve("hooks");
    for (String file : List.of(".pre-commit-hooks.yaml", "bin/kbuildlint")) {
      FileUtils.copyFile(Path.of(file).toFile(), hooks.resolve(file).toFile());
    }
    Commands.run(hooks, "chmod", "+x", "bin/kbuildlint");
    FileUtils.copyFile(
        Path.of("target/sonar-kbuildlint-plugin.jar").toFile(),
        hooks.resolve("lib/kbuildlint.jar").toFile());
    Commands.commit(hooks);
    Path tree = folder.resolve("tree");
    FileUtils.copyDirectory(Run.SAMPLE.toFile(), tree.toFile());
    Files.writeString(
        tree.resolve(".pre-commit-config.yaml"),
        "repos: [{repo: '%s', rev: '%s', hooks: [{id: kbuildlint}]}]"
            .formatted(hooks, Commands.run(hooks, "git", "rev-parse", "HEAD").strip()));
    Commands.commit(tree);
    Commands.Outcome harmless = commitAfter(tree, "pre-commit install && git rm -q drivers/fan.c");
    assertThat(harmless.status()).as(harmless.output()).isZero();
    assertThat(harmless.output()).containsPattern("kbuildlint\\.+Passed");
    Commands.Outcome harmful = commitAfter(tree, "git rm -q drivers/heater.c");
    assertThat(harmful.status()).isEqualTo(1);
    assertThat(harmful.output())
        .containsPattern("heater.*\\[missing-source]")
        .doesNotContain("lamp");
  }

  private Commands.Outcome commitAfter(Path tree, String change) {
    String commit = "git -c user.name=test -c user.email=test@example.invalid commit -m change";
    return Commands.attempt(
        tree,
        Map.of("PRE_COMMIT_HOME", folder.resolve("home").toString()),
        List.of("sh", "-c", change + " && " + commit));
  }
}
