package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.git.Repository;

/** {@code why FILE --blame}. The histories are too long to be analysed whole. */
class BlameTest {
  private static final String UNLIST = "obj-y += fan.o; =>";
  private static final String RELIST = "obj-$(CONFIG_PUMP) => obj-y += fan.o;obj-$(CONFIG_PUMP)";

  @TempDir Path folder;
  private Past past;

  @BeforeEach
  void commitTheStart() throws IOException {
    past = new Past(folder);
    past.idle(30);
  }

  private String blame(String file) {
    Run run = Run.on(folder, "why", file, "--blame");
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    assertThat(run.out()).startsWith(Run.on(folder, "why", file).out());
    return run.out();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      obj-$(CONFIG_PUMP) += pump.o; => | <before>/drivers/Makefile:2 no longer lists pump.o
      obj-y += drivers/; => | <before>/Makefile:2 no longer lists drivers/
      bool "pump" => bool "pump";  depends on BROKEN | PUMP now depends on BROKEN
      config PUMP => config PUMPS | PUMP
      """)
  void namesTheCommitAndItsLine(String edit, String line) throws IOException {
    String commit = past.commit("kill", edit);
    past.idle(40);
    past.commit("later", "obj-y += core.o => # The core.;obj-y += core.o");
    assertThat(blame("drivers/pump.c"))
        .containsSubsequence(
            "drivers/pump.c has not been built since commit "
                + commit
                + " of 2026-03-02, \"kill\"\n",
            line);
  }

  @Test
  void aShortRevivalIsNotOverlooked() throws IOException {
    past.commit("first", UNLIST);
    past.idle(30);
    past.commit("revive", RELIST);
    String commit = past.commit("second", UNLIST);
    past.idle(40);
    assertThat(blame("drivers/fan.c")).contains("since commit " + commit);
  }

  @Test
  void followsRenames() throws IOException {
    String commit = past.commit("kill", UNLIST);
    past.commit("rename", "drivers/fan.c => drivers/blower.c");
    past.idle(10);
    past.commit("move", "drivers/blower.c => blower.c");
    assertThat(blame("blower.c"))
        .contains(
            "since commit " + commit, "its path was then drivers/fan.c", "no longer lists fan.o");
  }

  @Test
  void aRenameThatForgetsTheMakefileIsToBlame() throws IOException {
    String commit = past.commit("rename", "drivers/fan.c => drivers/blower.c");
    past.idle(3);
    assertThat(blame("drivers/blower.c")).contains("has not been built since commit " + commit);
  }

  @Test
  void looksIntoAMerge() throws IOException {
    past.git("checkout -qb side");
    String killed = past.commit("kill", UNLIST);
    String added = past.commit("add", "--- README => --- new.c;int fresh;--- README");
    past.idle(2);
    past.git("checkout -q main");
    past.idle(2);
    past.git("merge -q --no-ff -m merge side");
    assertThat(blame("drivers/fan.c")).contains("since commit " + killed);
    assertThat(blame("new.c")).contains("new.c was never built", "added in commit " + added);
  }

  @Test
  void aMergeOfTwoSoundBranchesIsItselfToBlame() throws IOException {
    past.git("checkout -qb side");
    past.commit("gate", "obj-y += fan.o => obj-$(CONFIG_A) += fan.o");
    past.git("checkout -q main");
    Commands.script(folder, "sed -i 's/^config A$/config RENAMED/' Kconfig; commit");
    past.git("merge -q --no-ff -m merge side");
    assertThat(blame("drivers/fan.c")).contains("since commit " + past.git("rev-parse HEAD"));
  }

  @Test
  void anEarlierFileOfTheSameNameIsAnotherFile() throws IOException {
    past.commit(
        "remove", UNLIST + " & --- drivers/fan.c;int fan;--- drivers/pump.c => --- drivers/pump.c");
    String commit = past.commit("add", "--- README => --- drivers/fan.c;char other;--- README");
    assertThat(blame("drivers/fan.c")).contains("was never built", commit);
  }

  @Test
  void saysWhereItsKnowledgeEnds(@TempDir Path clone) throws IOException {
    past.commit("hide", "obj-y += fan.o => obj-y += $(shell ./list)");
    String commit = past.commit("show", "obj-y += $(shell ./list); =>");
    past.idle(3);
    assertThat(blame("drivers/fan.c")).contains(commit, "or earlier", "its class is unknown");

    past.git("clone -q --depth 2 file://" + folder + " " + clone);
    assertThat(Run.on(clone, "why", "drivers/fan.c", "--blame").out())
        .contains("or earlier", "git fetch --unshallow")
        .doesNotContain("was never built");
  }

  @Test
  void aChangeThatIsNotCommitted() throws IOException {
    past.edit(UNLIST);
    assertThat(blame("drivers/fan.c"))
        .contains("by a change that is not committed", "no longer lists fan.o");
  }

  @Test
  void exitsAsWhyDoes(@TempDir Path plain) throws IOException {
    Run built = Run.on(folder, "why", "core.c", "--blame");
    assertThat(built.out()).contains("no commit is to blame");
    assertThat(built.status()).isZero();
    MemoryTree.of(Past.TREE).writeTo(plain);
    assertThat(
            List.of(
                Run.on(folder, "why", "CONFIG_PUMP", "--blame"),
                Run.on(folder, "why", "core.c", "--blame", "--arch", "x"),
                Run.on(plain, "why", "drivers/lost.c", "--blame")))
        .allSatisfy(
            run -> {
              assertThat(run.status()).isEqualTo(2);
              assertThat(run.err().lines()).hasSize(1);
            });
  }

  @Test
  void aFileThatIsBroughtBackHasBeenBuiltBefore() throws IOException {
    past.commit(
        "remove", UNLIST + " & --- drivers/fan.c;int fan;--- drivers/pump.c => --- drivers/pump.c");
    String commit = past.commit("restore", "--- README => --- drivers/fan.c;int fan;--- README");
    assertThat(blame("drivers/fan.c")).contains("since it was brought back in commit " + commit);
  }

  @Test
  void aRenameThatIsNotCommittedIsNotToBlame() throws IOException {
    past.edit("drivers/lost.c => drivers/found.c");
    assertThat(blame("drivers/found.c")).endsWith("so it has no history\n");
  }

  @Test
  void aPartialCloneSaysWhatItLacks(@TempDir Path clone) throws IOException {
    String commit = past.commit("kill", UNLIST);
    past.git("config uploadpack.allowFilter true");
    past.git("clone -q --filter=blob:none file://" + folder + " " + clone);
    assertThat(Run.on(clone, "why", "drivers/fan.c", "--blame").out())
        .contains(commit, "or earlier", "this partial clone lacks drivers/Makefile");
  }

  @Test
  void aFileThatOnlyAnotherGoalBuiltHasItsLineToo() throws IOException {
    past.commit(
        "aside",
        "obj-y += drivers/ => obj-$(CONFIG_PUMP) += drivers/ & obj-y += fan.o => targets += fan.o;obj-$(CONFIG_BROKEN) += fan.o");
    String commit = past.commit("kill", "bool \"pump\" => bool \"pump\";  depends on BROKEN");
    assertThat(blame("drivers/fan.c")).containsSubsequence(commit, "PUMP now depends on BROKEN");
  }

  @ParameterizedTest
  @ValueSource(strings = {"log.diffMerges remerge", "log.diffMerges off", "diff.orderFile absent"})
  void settingsOfGitLogDoNotChangeTheAnswer(String setting) throws IOException {
    String commit = past.commit("kill", UNLIST);
    past.git("checkout -qb side");
    past.commit("rename", "drivers/fan.c => drivers/blower.c");
    past.git("checkout -q main");
    past.git("merge -q --no-ff -m merge side");
    past.git("config " + setting);
    Repository repository = new Repository(new DiskTree(folder));

    assertThat(repository.addition("HEAD", "drivers/blower.c"))
        .contains(past.git("rev-parse HEAD"));
    assertThat(blame("drivers/blower.c")).contains("since commit " + commit);
  }

  @Test
  void aFolderMayStartWithABlank() {
    Commands.script(folder, "mkdir ' fw'");

    assertThat(new Repository(new DiskTree(folder.resolve(" fw"))).pathOf("a.c"))
        .isEqualTo(" fw/a.c");
  }

  @Test
  void aBranchWithoutACommitHasNothingToFetch() {
    past.git("checkout -q --orphan fresh");

    assertThat(Run.on(folder, "why", "drivers/lost.c", "--blame").err())
        .contains("the branch has no commit yet");
  }

  @Test
  void aFolderThatTheBuildDidNotYetEnterWasNotBuiltByItself() throws IOException {
    String commit =
        past.commit(
            "add",
            "--- README => --- leds/Makefile;obj-m += led.o;--- leds/led.c;int led;--- README");
    past.commit("enter", "obj-y += core.o => obj-y += core.o;obj-$(CONFIG_NONE) += leds/");

    assertThat(blame("leds/led.c")).contains("was never built", commit);
    assertThat(Run.on(folder.resolve("leds"), "why", "led.c", "--blame").out())
        .contains("was never built", commit);
  }
}
