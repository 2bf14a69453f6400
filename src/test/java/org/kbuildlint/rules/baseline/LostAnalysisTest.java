package org.kbuildlint.rules.baseline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Progress;

class LostAnalysisTest {
  private static Inspection inspect(String files) {
    Scope scope =
        new Scope(
            Path.of("absent"),
            MemoryTree.of(files),
            Optional.empty(),
            ProjectSettings.NONE,
            List.of(LostAnalysis.KEY, Check.MISSING_SOURCE));
    return Inspection.ofAnyFolder(scope, Progress.SILENT);
  }

  private static List<Finding> news(String before, String after) {
    return DeepStack.call(
        () ->
            Comparison.of(Baseline.of("before", inspect(before)), inspect(after), Waivers.NONE)
                .news()
                .findings());
  }

  private static List<String> lost(String after) {
    return news(Edit.TREE, after).stream()
        .filter(finding -> finding.rule().equals(LostAnalysis.KEY))
        .map(finding -> finding.location() + " " + finding.units())
        .toList();
  }

  @Test
  void isRaisedOnTheLineThatHidesTheFiles() {
    assertThat(lost(Edit.LIST_FROM_A_COMMAND.tree()))
        .containsExactly("drivers/Makefile:2 [drivers/pump.c]");
    assertThat(lost(Edit.SOURCED_KCONFIG_DELETED.tree()))
        .containsExactly("Kconfig:5 [drivers/fan.c]");
  }

  @Test
  void newDoubtThatHidesOnlyAnOrphanOrANewFileCounts() {
    assertThat(lost(Edit.TREE.replace("wire.o", "wire.o $(shell ./more)")))
        .containsExactly("net/Makefile:1 [net/lost.c]");
    assertThat(
            lost(Edit.TREE.replace("pump.o", "pump.o $(shell ./more)") + "--- drivers/fresh.c\n"))
        .containsExactly("drivers/Makefile:2 [drivers/fresh.c]");
  }

  @Test
  void oldDoubtRaisesNothingUntilItTakesABuiltFile() {
    assertThat(
            lost(Edit.TREE.replace("./pick-lamps)", "./pick-lamps --all)") + "--- lamps/torch.c\n"))
        .isEmpty();
    String listed = Edit.TREE.replace("./pick-lamps)", "./pick-lamps) lamp.o");
    assertThat(news(listed, Edit.TREE))
        .extracting(Finding::units)
        .containsExactly(List.of("lamps/lamp.c"));
  }

  @Test
  void builtFileThatBecomesATemplateOrMovesOutside() {
    String unlisted = Edit.TREE.replace("obj-y += pump.o\n", "");
    assertThat(lost(unlisted.replace("int pump;", "/* A skeleton driver, to be copied. */")))
        .containsExactly("drivers/pump.c [drivers/pump.c]");
    String inTools = unlisted.replace("drivers/pump.c", "tools/pump.c");
    assertThat(lost(inTools)).containsExactly("tools/pump.c [tools/pump.c]");
    assertThat(lost(inTools.replace("int pump;", "int another_of_that_name;"))).isEmpty();
  }

  @Test
  void builtFileThatIsMovedIntoOldDoubtAndEdited() {
    assertThat(
            lost(
                Edit.TREE
                    .replace("obj-y += pump.o\n", "")
                    .replace("drivers/pump.c\nint", "lamps/pump.c\nlong")))
        .containsExactly("lamps/Makefile:1 [lamps/pump.c]");
  }

  @Test
  void builtFileThatALineNowMerelyNames() {
    String named = Edit.TREE.replace("obj-y += pump.o", "clean-files += pump.c");
    assertThat(lost(named)).containsExactly("drivers/Makefile:2 [drivers/pump.c]");
    assertThat(news(named, named + "--- README\n")).isEmpty();
  }

  @Test
  void builtFileThatIsLeftAsAPrerequisiteOfEverySource() {
    String indexed =
        Edit.TREE.replace(
            "obj-y += pump.o\n",
            "obj-y += pump.o\nalways-y += index\n$(obj)/index: $(wildcard $(src)/*.c)\n\tctags $^\n");
    assertThat(news(indexed, indexed.replace("obj-y += pump.o\n", "")))
        .extracting(Finding::units)
        .containsExactly(List.of("drivers/pump.c"));
    assertThat(news(Edit.TREE, indexed)).isEmpty();
  }

  @Test
  void folderThatBecomesASubmoduleWhichIsNotThere() {
    String without = Edit.TREE.substring(0, Edit.TREE.indexOf("--- net/"));
    assertThat(lost(without + "--- .gitmodules\n[submodule \"net\"]\n path = net\n"))
        .containsExactly("net/wire.c [net/wire.c]");
  }

  @Test
  void treeThatVanishesOrChangesItsKindIsOneFinding() {
    assertThat(news(Edit.TREE, "--- Makefile\napp: wire.o\n--- wire.c\n"))
        .extracting(Finding::message)
        .singleElement()
        .asString()
        .contains("no longer recognized");
    assertThat(lost(Edit.MAIN_MENU_REMOVED_AND_SYMBOL_MISSPELT.tree()))
        .containsExactly("Kconfig []");
    assertThat(news("--- README\n", Edit.TREE)).isEmpty();
  }

  @Test
  void commentOnTheLineAcceptsTheLoss() {
    assertThat(
            lost(
                Edit.LIST_FROM_A_COMMAND
                    .tree()
                    .replace("list)", "list) # kbuildlint: ignore lost-analysis")))
        .isEmpty();
  }

  @Test
  void sourceThatIsGoneWhileItsLineRemainsIsMissingWhateverElseIsInDoubt() {
    String before =
        Edit.TREE.replace("./pick-lamps)", "./pick-lamps)\nobj-y += bulb.o") + "--- lamps/bulb.c\n";
    assertThat(news(before, before.replace("--- lamps/bulb.c\n", "")))
        .extracting(finding -> finding.rule() + " " + finding.location())
        .containsExactly("missing-source lamps/Makefile:2");
    assertThat(news(Edit.TREE, Edit.TREE.replace("drivers/pump.c", "drivers/pump.o")))
        .extracting(finding -> finding.rule() + " " + finding.location())
        .containsExactly("missing-source drivers/Makefile:2");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- drivers/pump.S\n",
        "--- drivers/Kbuild\nobj-y += fan.o pump.o\npump-y := motor.o\n--- drivers/motor.c\n",
        "--- drivers/Kbuild\nobj-y += fan.o pump.o\n$(obj)/pump.o: FORCE\n\t./make-pump $@\n",
        "--- drivers/Kbuild\nobj-y += fan.o pump.o\n$(obj)/pump.c:\n\t./make-pump $@\n"
      })
  void sourceThatSomethingElseStandsInForIsNotMissing(String replacement) {
    assertThat(
            news(Edit.TREE, Edit.TREE.replace("--- drivers/pump.c\nint pump;\n", "") + replacement))
        .isEmpty();
  }
}
