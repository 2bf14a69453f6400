package org.kbuildlint.rules.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.cli.Greenhouse;
import org.kbuildlint.cli.Run;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

class DroppedUnitTest {
  private static final String TREE =
      Greenhouse.TREE
          + "--- sonar-project.properties\nsonar.kbuild.boards="
          + Greenhouse.BOARD
          + "\n";
  private static final String NEW_DEPENDENCY = "default y => default y;  depends on HEATER";

  @TempDir Path folder;
  private String tree = TREE;

  @BeforeEach
  void commitTheBaseline() throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    Commands.run(folder, "git", "tag", "base");
  }

  private void commit(String edits, String message) throws IOException {
    tree = Greenhouse.edited(tree, edits);
    MemoryTree.of(tree).replace(folder);
    Commands.script(folder, "git add -A; git commit -q --allow-empty -m '" + message + "'");
  }

  private Run check(String... more) {
    return Run.on(
        folder,
        Stream.concat(Stream.of("check", "--since", "base"), Stream.of(more))
            .toArray(String[]::new));
  }

  private static List<String> findingsOf(Run run) {
    return run.out()
        .lines()
        .filter(line -> !line.startsWith(" ") && !line.matches("\\d+ findings?: .*"))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      default y => default y;  depends on HEATER | drivers/Kconfig:12: watchdog.c is no longer built for shed: WATCHDOG now depends
      select CLOCK => | arch/fern/Kconfig:3: clock.c is no longer built for shed: FERN no longer selects CLOCK
      $(CONFIG_PUMP) => $(CONFIG_HEATER) | drivers/Makefile:6: pump_bus.c and 1 more are no longer built for shed:
      obj-y += core.o => targets += core.o | drivers/Makefile:2: core.c is no longer built:
      obj-y += core.o => $(obj)/core.o: $(src)/core.c;\t$(CC) -c $< | drivers/Makefile:2: core.c is no longer built:
      obj-y += core.o; => & --- Kbuild => --- drivers/unused.h;#include "core.c";--- Kbuild | drivers/Makefile:2: core.c is no longer built:
      obj-y += core.o => ifeq ($(SRCARCH),fren);obj-y += core.o;endif | drivers/Makefile:2: core.c is no longer built:
      obj-y += core.o => ifneq ($(wildcard $(src)/none),);obj-y += core.o;endif | drivers/Makefile:2: core.c is no longer built:
      VERBOSE = y => VERBOSE = $(CONFIG_HEATER) | drivers/Makefile:1: log.c is no longer built for shed:
      VERBOSE = y => VERBOSE = n & obj-y += drivers/ => VERBOSE = n;obj-y += drivers/ & obj-y += core.o => OLD = n;obj-$(OLD) += core.o | drivers/Makefile:3: core.c is no longer built:
      arch/fern => arch/ivy & default y => default y;  depends on HEATER | drivers/Kconfig:12: watchdog.c is no longer built for shed:
      obj-y += core.o => OLD = n;obj-$(OLD) += core.o | drivers/Makefile:3: core.c is no longer built:
      VERBOSE = y => VERBOSE = y;override CONFIG_LAMP := n | drivers/Makefile:2: lamp.c is no longer built:
      obj-y += core.o; => & --- drivers/core.c => --- drivers/.old/core.c | drivers/.old/core.c: core.c is no longer built:
      $(CONFIG_LAMP) += lamp.o => $(CONFIG_HEATER) += bulb.o & --- drivers/lamp.c => --- drivers/bulb.c | drivers/Makefile:4: bulb.c is no longer built for shed:
      """)
  void isRaisedOnceOnTheChangedLine(String edits, String start) throws IOException {
    commit(edits, "change");
    Run run = check();
    assertThat(findingsOf(run))
        .singleElement()
        .asString()
        .startsWith(start)
        .endsWith("[dropped-unit]");
    assertThat(run.status()).isEqualTo(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CONFIG_LAMP=y => # CONFIG_LAMP is not set",
        "CONFIG_LAMP=y => CONFIG_LAMP=m",
        "LAMP => LIGHT",
        "VERBOSE = y => VERBOSE = n",
        "default y => & CONFIG_LAMP=y => CONFIG_LAMP=y;# CONFIG_WATCHDOG is not set",
        "obj-y += core.o; => & --- drivers/core.c => --- drivers/core.txt",
        "obj-y += core.o; => & int log => #include \"core.c\";int log",
        "obj-y += core.o; => & int log => #include \"all.h\";int log & --- Kbuild => --- drivers/all.h;#include \"core.c\";--- Kbuild",
        "obj-y += core.o => obj-y += link.o;$(obj)/link.c: $(src)/core.c;\tln -s $< $@",
        "obj-y += core.o => obj-y += core.o;$(obj)/%.c: $(srctree)/shared/%.c;\tcp $< $@ & --- drivers/core.c => --- shared/core.c",
        "lamp.o => light/lamp.o & --- drivers/lamp.c => --- drivers/light/lamp.c",
        "obj-y += core.o => ifeq ($(shell ./probe),y);obj-y += core.o;endif",
        "select CLOCK => & CONFIG_LAMP=y => CONFIG_LAMP=y;CONFIG_CLOCK=y"
      })
  void whatIsPlainlyMeantPasses(String edits) throws IOException {
    commit(edits, "change");
    Run run = check();
    assertThat(run.out()).isEmpty();
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void nobodyMissesWhatABoardBuiltOnlyWithAPoorToolchain() throws IOException {
    commit("default y => default !$(success,cc -fwatch)", "fall back");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit("default !$(success,cc -fwatch) => default n", "change");
    assertThat(check().status()).isZero();

    commit("default n => default $(success,cc -fwatch)", "use the compiler");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit("default $(success,cc -fwatch) => default n", "change");
    assertThat(check().status()).isEqualTo(1);
  }

  @Test
  void aLinkThatNothingCompilesKeepsNoSourceInTheBuild() throws IOException {
    commit("obj-y += core.o => $(obj)/link.c: $(src)/core.c;\tln -s $< $@", "change");
    assertThat(findingsOf(check())).singleElement().asString().contains("nothing compiles it");
  }

  @Test
  void sparesWhatAnotherFindingCovers() throws IOException {
    commit("obj-y += core.o; =>", "change");
    assertThat(findingsOf(check())).singleElement().asString().endsWith("[orphaned-source]");
    assertThat(findingsOf(check("--rules", "dropped-unit")))
        .singleElement()
        .asString()
        .contains("core.c is no longer built");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      sonar.kbuild.boards => sonar.kbuild.ignore=drivers/watchdog.c;sonar.kbuild.boards | sonar.kbuild.ignore
      sonar.kbuild.boards => sonar.kbuild.ignoreSymbols=WATCHDOG;sonar.kbuild.boards | sonar.kbuild.ignoreSymbols
      sonar.kbuild.boards => #sonar.kbuild.boards | sonar.kbuild.boards
      depends on HEATER => depends on HEATER # kbuildlint: ignore dropped-unit | the comment in drivers/Kconfig:12
      """)
  void aDropThatIsSilencedCountsAsNewlySilenced(String edits, String by) throws IOException {
    commit(NEW_DEPENDENCY + " & " + edits, "change");
    Run run = check();
    assertThat(run.status()).as(run.out()).isZero();
    assertThat(run.err())
        .containsPattern("watchdog.c is no longer built for shed.*silenced by " + by + "\\n");
  }

  @Test
  void aBoardThatTheChangeListsCountsIfTheBaselineHasItsFiles() throws IOException {
    commit("sonar.kbuild.boards => #sonar.kbuild.boards", "unlist");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit(NEW_DEPENDENCY + " & #sonar => sonar", "list again");
    assertThat(check().status()).isEqualTo(1);
  }

  @Test
  void aCommitsMessageSilencesWhatHadBeenDroppedByThen() throws IOException {
    commit(
        NEW_DEPENDENCY, "Squashed\n\n    kbuildlint-ignore: dropped-unit drivers/**\n\nMore text.");
    Run accepted = check();
    assertThat(accepted.status()).isZero();
    assertThat(accepted.err())
        .contains("silenced by the message of commit ", "1 silenced, 1 of them new");

    commit("+= watchdog.o => += dog.o & drivers/watchdog.c => drivers/dog.c", "Rename it");
    assertThat(check().status()).as("the same source under another name").isZero();

    commit("select CLOCK =>", "Later");
    assertThat(findingsOf(check())).singleElement().asString().contains("clock.c");
    commit(
        "Greenhouse => Greenhouse",
        "Kbuildlint-Ignore: dropped-unit drivers/lamp.c\nKbuildlint-Ignore: lost-analysis **");
    assertThat(check().status()).as("another glob, and another rule").isEqualTo(1);
    commit("Greenhouse => Greenhouse", "Kbuildlint-Ignore: dropped-unit drivers/clock.c");
    assertThat(check().status()).isZero();
  }

  @Test
  void aMessageFromBeforeTheBaselineSilencesNothing() throws IOException {
    commit("Greenhouse => Hothouse", "Kbuildlint-Ignore: dropped-unit **");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit(NEW_DEPENDENCY, "change");
    assertThat(check().status()).isEqualTo(1);
  }

  @Test
  void aHookOnlyWarns() throws IOException {
    commit(NEW_DEPENDENCY, "change");
    Run run = check("--warn", "dropped-unit");
    assertThat(run.out()).contains("[dropped-unit]");
    assertThat(run.status()).isZero();
    commit("obj-y += core.o; =>", "orphan");
    assertThat(check("--warn", "dropped-unit").status()).isEqualTo(1);
  }

  @Test
  void aVendorsDropIsCheckedAgainstAFolder(@TempDir Path drops) throws IOException {
    String old =
        MemoryTree.of(Greenhouse.TREE + "--- drivers/left.c\n")
            .writeTo(drops.resolve("old"))
            .toString();
    Path now =
        MemoryTree.of(Greenhouse.edited(TREE, NEW_DEPENDENCY) + "--- drivers/left.c\n")
            .writeTo(drops.resolve("new"));
    assertThat(findingsOf(Run.on(now, "check", "--against", old)))
        .singleElement()
        .asString()
        .contains("watchdog.c");
    assertThat(
            Run.on(now, "check", "--against", old, "--ignore", "dropped-unit:drivers/w*").status())
        .isZero();
  }

  @Test
  void aHostProgramThatHasLostItsLineIsAnOrphan() throws IOException {
    commit(
        "VERBOSE = y => hostprogs-always-y += stamp;VERBOSE = y & --- Kbuild => --- drivers/stamp.c;#include <stdio.h>;int main(void) {};--- Kbuild",
        "add");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit("hostprogs-always-y += stamp; =>", "drop");
    assertThat(findingsOf(check()))
        .containsExactly(
            "drivers/stamp.c: stamp.c is never built: no Makefile lists this program any more [orphaned-source]");
  }

  @Test
  void aListThatTheTreesOwnScriptsReadMayBuildIt() throws IOException {
    commit("--- Kbuild => --- scripts/Makefile.lib;obj-y += $(obj-pbl-y);--- Kbuild", "scripts");
    Commands.run(folder, "git", "tag", "-f", "base");
    commit("obj-y += core.o => obj-pbl-y += core.o", "build it for the loader too");
    assertThat(check().out()).isEmpty();
    commit("obj-pbl-y += core.o => targets += core.o", "drop it");
    assertThat(check().out()).contains("core.c is no longer built");
  }
}
