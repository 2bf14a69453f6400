package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.git.Hunk;
import org.kbuildlint.source.git.RevisionTree;

/** {@code check --since} on real git repositories. */
class SinceTest {
  private static final String PROPERTIES = "--- sonar-project.properties\n";
  private static final String BROKEN =
      Edit.TREE.replace(
          "tristate \"fan\"", "tristate \"fan\"\n  depends on BROKEN\nconfig BROKEN\n  bool");

  @TempDir Path folder;

  private record Result(int status, String out, String err) {}

  private Result check(String below, String... more) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(
                Stream.of("check", "--since", "main", "-C", folder.resolve(below).toString()),
                Stream.of(more))
            .toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Result(status, out.toString(), err.toString());
  }

  private void branchFrom(String files) throws IOException {
    Commands.commit(MemoryTree.of(files).replace(folder));
    Commands.run(folder, "git", "checkout", "-qb", "topic");
  }

  private Result change(String before, String after, String... more) throws IOException {
    branchFrom(before);
    Commands.commit(MemoryTree.of(after).replace(folder));
    return check("", more);
  }

  private static String below(String subfolder, String files) {
    return files.replace("--- ", "--- " + subfolder + "/");
  }

  @ParameterizedTest
  @EnumSource
  void onlyHarmlessEditsPass(Edit edit) throws IOException {
    Result result = change(Edit.TREE, edit.tree());
    assertThat(result.status).as(result.toString()).isEqualTo(edit.isHarmless ? 0 : 1);
  }

  @ParameterizedTest
  @CsvSource({"dead-block,CONFIG_BROKEN", "undefined-macro,CONFIG_TYPO"})
  void aFaultInACFileFailsOnlyIfItIsNew(String rule, String macro) throws IOException {
    String tree = Fixture.KCONFIG + "--- Kbuild\nobj-y += a.o\n--- a.c\n";
    String old = "#ifdef " + macro + "\nint old;\n#endif\n";
    Result moved = change(tree + old, tree + "int above;\n" + old, "--rules", rule);
    assertThat(moved.status).as(moved.toString()).isZero();
    assertThat(Run.on(folder, "check", "--rules", rule).out()).startsWith("a.c:2: ");

    MemoryTree.of(tree + "#if defined(" + macro + ")\nint fresh;\n#endif\n" + old).replace(folder);
    Result added = check("", "--rules", rule);
    assertThat(added.status).isEqualTo(1);
    assertThat(added.out).startsWith("a.c:1: ").containsOnlyOnce("[" + rule + "]");
  }

  @ParameterizedTest
  @CsvSource({"dead-block,config LATE\\n bool", "undefined-macro,''"})
  void aChangeOfKconfigMakesAnOldBlockANewFault(String rule, String definition) throws IOException {
    String rest = "\n--- Kbuild\nobj-y += a.o\n--- a.c\n#ifdef CONFIG_LATE\nint late;\n#endif\n";
    Result result =
        change(
            Fixture.KCONFIG + "config LATE\n bool \"late\"" + rest,
            Fixture.KCONFIG + definition.translateEscapes() + rest,
            "--rules",
            rule);
    assertThat(result.status).isEqualTo(1);
    assertThat(result.out).startsWith("a.c:1: ").containsOnlyOnce("[" + rule + "]");
  }

  @Test
  void aNewIncludeOfAnAbsentMakefileFails() throws IOException {
    String tree = Fixture.KCONFIG + "--- a.c\n--- Kbuild\nobj-y += a.o\n";
    Result result = change(tree, tree + "include $(src)/parts.mk\n");
    assertThat(result.status).as(result.toString()).isEqualTo(1);
    assertThat(result.out).startsWith("Kbuild:2: ").contains("parts.mk");
  }

  @Test
  void aNewSourceLineForAnAbsentKconfigFileFailsAndHidesNoUndefinedMacro() throws IOException {
    String rest = "--- Kbuild\nobj-y += a.o\n--- a.c\n";
    Result result =
        change(
            Fixture.KCONFIG + rest,
            Fixture.KCONFIG
                + "source \"kiln/Kconfig\"\n"
                + rest
                + "#ifdef CONFIG_MODUELS\nint loaded;\n#endif\n",
            "--rules",
            "all");
    assertThat(result.status).as(result.toString()).isEqualTo(1);
    assertThat(result.out).contains("kiln/Kconfig", "[undefined-macro]");
  }

  @Test
  void aRevisionMayBeNamedByItsMessage() throws IOException {
    branchFrom(Edit.TREE);
    Run run = Run.on(folder, "check", "--since", ":/change");
    assertThat(run.status()).as(run.err()).isZero();
  }

  @Test
  void aFileThatGitIsToldNotToCompareHasHunks() throws IOException {
    String files = "--- .gitattributes\nMakefile -diff\n--- Makefile\nobj-m += a.o\n";
    branchFrom(files);
    Files.writeString(folder.resolve("Makefile"), "obj-m += b.o\n");
    try (RevisionTree base = RevisionTree.atMergeBase(new DiskTree(folder), "main")) {
      assertThat(base.hunks("Makefile")).flatMap(Hunk::added).containsExactly("obj-m += b.o");
    }
  }

  @Test
  void treeThatVanishesFails() throws IOException {
    Result result = change(Edit.TREE, "--- README\n");
    assertThat(result.status).isEqualTo(1);
    assertThat(result.out).contains("no longer recognized", "[lost-analysis]");
  }

  @ParameterizedTest
  @CsvSource({".,os/kernel", "kernel,.", "kernel,linux", ".,net"})
  void movingTheWholeTreeIsNoFaultAndHidesNone(String from, String to) throws IOException {
    String root = PROPERTIES + "sonar.kbuild.root=";
    String moved = below(to, Edit.TREE) + root + to;
    assertThat(change(below(from, Edit.TREE) + root + from, moved).status).isZero();
    MemoryTree.of(moved.replace("obj-y += pump.o\n", "")).replace(folder);
    assertThat(check("").out)
        .startsWith("drivers/pump.c: ")
        .hasLineCount(2)
        .endsWith("\n1 finding: 1 orphaned-source\n");
  }

  @Test
  void settingsMoveWithTheirTree() throws IOException {
    String tree = Edit.TREE + PROPERTIES + "sonar.kbuild.ignore=net/lost.c\n";
    change(tree, below("linux", tree));
    Result result = check("linux");
    assertThat(result.status).isZero();
    assertThat(result.err).contains("1 silenced, 0 of them new");
  }

  @Test
  void folderOfAClosedTreeIsComparedWithinThatTree() throws IOException {
    change(Edit.TREE, Edit.SOURCED_KCONFIG_DELETED.tree().replace("net/", "network/"));
    assertThat(check("drivers").out).startsWith("../Kconfig:5: fan.c can no longer be checked");
    assertThat(check("network").out).isEmpty();
  }

  @Test
  void copyOfATreeIsNew() throws IOException {
    change(below("one", Edit.TREE), below("one", Edit.TREE) + below("two", Edit.TREE));
    assertThat(check("two").out).contains("net/lost.c: ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"drivers", "docs"})
  void rootThatLeavesBuiltFilesOutFails(String root) throws IOException {
    String tree = Edit.TREE + "--- docs/README\n";
    assertThat(change(tree, tree + PROPERTIES + "sonar.kbuild.root=" + root).out)
        .contains(
            "../sonar-project.properties: ",
            "sonar.kbuild.root now names " + root,
            "[lost-analysis]");
  }

  @ParameterizedTest
  @ValueSource(strings = {"ignore=drivers/**", "ignoreSymbols=BROKEN", "variables=CONFIG_FAN=y"})
  void whatAnEditedSettingSilencesIsCounted(String setting) throws IOException {
    Result result = change(Edit.TREE, BROKEN + PROPERTIES + "sonar.kbuild." + setting);
    assertThat(result.status).isZero();
    assertThat(result.err)
        .contains(
            "fan.o is never built",
            "silenced by sonar.kbuild." + setting.split("=")[0],
            "1 silenced, 1 of them new");
  }

  @Test
  void settingThatWasThereSilencesNothingNewAndMayBeDropped() throws IOException {
    String settings = PROPERTIES + "sonar.kbuild.ignoreSymbols=BROKEN\nsonar.kbuild.ignore=net/\n";
    assertThat(change(BROKEN + settings, BROKEN + settings + "--- README\n").err)
        .contains("2 silenced, 0 of them new");
    MemoryTree.of(BROKEN).replace(folder);
    assertThat(check("").status).isZero();
  }

  @Test
  void variableCannotMakeANewFaultLookOld() throws IOException {
    String before = Edit.TREE.replace("obj-y += pump.o", "WITH = y\nobj-$(WITH) += pump.o");
    String after =
        before.replace("obj-$(WITH) += pump.o\n", "")
            + PROPERTIES
            + "sonar.kbuild.variables=WITH=n";
    assertThat(change(before, after).out).startsWith("drivers/pump.c: ");
  }

  @Test
  void silencedFindingsAndIdleCommentsAreInTheJson() throws IOException {
    String after =
        Edit.TREE
            .replace("int lost;", "/* kbuildlint: ignore orphaned-source */")
            .replace("int wire;", "/* kbuildlint: ignore orphaned-source */")
            .replace("+= pump.o", "+= pump.o # kbuildlint: ignore mising-source")
            .replace("+= fan.o", "+= fan.o # kbuildlint: ignore stale-flags");
    Result result = change(Edit.TREE, after, "--format", "json");
    JsonObject json = JsonParser.parseString(result.out).getAsJsonObject();
    assertThat(json.getAsJsonArray("silenced").asList())
        .extracting(one -> one.getAsJsonObject().get("by").getAsString())
        .containsExactly("the comment in net/lost.c:1");
    assertThat(json.getAsJsonArray("idleComments").asList())
        .extracting(one -> one.getAsJsonObject().get("path").getAsString())
        .containsExactly("drivers/Makefile", "net/wire.c");
    assertThat(result.err)
        .contains("drivers/Makefile:2: warning: this comment silences nothing: it names no rule");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--assume-unchanged", "--skip-worktree"})
  void editThatGitIsToldToOverlookIsSeen(String mark) throws IOException {
    branchFrom(Edit.TREE);
    Commands.run(folder, "git", "update-index", mark, "net/Makefile");
    Files.writeString(folder.resolve("net/Makefile"), "obj-y +=\n");
    assertThat(check("").out).startsWith("net/wire.c: ");
  }

  @Test
  void treeThatGitIgnoresHasNoBaseline() throws IOException {
    branchFrom(below("vendor", Edit.TREE) + "--- .gitignore\nvendor/\n");
    Result result = check("vendor");
    assertThat(result.status).isEqualTo(2);
    assertThat(result.err).contains("git ignores all of").hasLineCount(1);
  }

  @Test
  void trackedFilesThatMatchGitignoreHaveOne() throws IOException {
    branchFrom(Edit.TREE);
    Files.writeString(folder.resolve(".gitignore"), "/*\n");
    assertThat(check("").status).isZero();
    Files.writeString(folder.resolve("net/Makefile"), "obj-y +=\n");
    assertThat(check("").out)
        .startsWith("net/wire.c: ")
        .hasLineCount(2)
        .endsWith("\n1 finding: 1 orphaned-source\n");
  }

  @Test
  void deletingADeadFileWithoutItsLineIsNoNews() throws IOException {
    Path tree =
        MemoryTree.of(
                "--- Kconfig\nmainmenu \"t\"\nconfig OLD\n  bool\n--- Kbuild\nobj-y += a.o\nobj-$(CONFIG_OLD) += old.o\n--- a.c old.c")
            .writeTo(folder.resolve("dead"));
    Commands.commit(tree);
    Files.delete(tree.resolve("old.c"));

    assertThat(Run.on(tree, "check").out()).contains("[unselectable-gate]");
    assertThat(Run.on(tree, "check", "--since", "HEAD").status()).isZero();
  }
}
