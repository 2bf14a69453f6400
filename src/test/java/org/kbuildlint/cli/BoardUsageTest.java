package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** What {@code files}, {@code why}, {@code diff} and {@code history} say of all types of file. */
class BoardUsageTest {
  private static final String BOARD = "arch/moss/configs/shed_defconfig";
  private static final String TREE =
      """
      --- Kconfig
      mainmenu "t"
      config BUS
        bool "bus"
      config CONSOLE
        bool "console"
      --- Makefile
      KBUILD_CFLAGS += -I$(srctree)/arch/$(SRCARCH)/include -I$(srctree)/include
      core-y += core/
      --- arch/moss/Makefile arch/fern/Makefile arch/moss/Kconfig arch/fern/Kconfig
      --- arch/moss/configs/shed_defconfig
      CONFIG_BUS=y
      --- core/Makefile
      obj-y += host.o
      obj-$(CONFIG_CONSOLE) += shared.o
      obj-$(shell ./probe) += probed.o
      hostprogs-always-y += gen
      dtb-$(CONFIG_BUS) += shed.dtb
      dtb-$(CONFIG_CONSOLE) += tv.dtb
      --- core/host.c
      #include <asm/page.h>
      #include <asm/bits.h>
      #include "shared.c"
      #ifdef CONFIG_BUS
      #include "glue-bus.c"
      int bus;
      #endif
      #ifdef CONFIG_CONSOLE
      #include "glue-console.c"
      int console;
      #endif
      #ifdef DEBUG
      #include "debug.h"
      #endif
      --- core/glue-console.c
      #include "console.h"
      --- core/gen.c
      #include "gen.h"
      --- core/shed.dts
      #include "soc.dtsi"
      --- core/glue-bus.c core/shared.c core/probed.c core/console.h core/debug.h core/gen.h
      --- core/tv.dts core/soc.dtsi arch/moss/include/asm/page.h arch/fern/include/asm/page.h
      --- include/asm-generic/page.h include/asm-generic/bits.h arch/fern/include/asm/bits.h
      """;

  @TempDir Path folder;
  private Path tree;

  @BeforeEach
  void writeTree() throws IOException {
    tree = MemoryTree.of(TREE).writeTo(folder.resolve("tree"));
  }

  private Run onBoard(String... arguments) {
    return Run.on(
        tree,
        Stream.concat(Stream.of(arguments), Stream.of("--board", BOARD)).toArray(String[]::new));
  }

  private static Stream<JsonObject> rows(Run run, String list) {
    return run.json().getAsJsonObject().getAsJsonArray(list).asList().stream()
        .map(JsonElement::getAsJsonObject);
  }

  private static List<String> answers(Run run) {
    return rows(run, "answers")
        .map(
            row ->
                row.get("path").getAsString()
                    + ":"
                    + row.get("line")
                    + " "
                    + row.get("answer").getAsString())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "core/host.c, 1, 1",
    "core/glue-bus.c, 1, 1",
    "core/shared.c, 1, 1",
    "core/glue-console.c, 0, 0",
    "core/console.h, 0, 0",
    "core/probed.c, 1, 0",
    "core/debug.h, 1, 0",
    "core/gen.h, 1, 1",
    "core/soc.dtsi, 1, 1",
    "core/tv.dts, 0, 0",
    "arch/moss/include/asm/page.h, 1, 1",
    "arch/fern/include/asm/page.h, 0, 0",
    "include/asm-generic/page.h, 0, 0",
    "include/asm-generic/bits.h, 1, 1"
  })
  void tellsWhatABoardMayCompileFromWhatItDoes(String path, int boards, int certain) {
    JsonObject file =
        rows(onBoard("files", "--type", "all", "--format", "json"), "files")
            .filter(row -> row.get("path").getAsString().equals(path))
            .findFirst()
            .orElseThrow();

    assertThat(file.getAsJsonArray("boards")).hasSize(boards);
    assertThat(file.getAsJsonArray("certainBoards")).hasSize(certain);
    assertThat(answers(onBoard("why", path, "--format", "json")))
        .containsExactly(path + ":null " + List.of("no", "maybe", "yes").get(boards + certain));
  }

  @Test
  void listsSourcesUnlessAskedAndCanLeaveOutTheHosts() {
    assertThat(onBoard("files", "--format", "paths").out().lines())
        .containsExactly(
            "core/gen.c", "core/glue-bus.c", "core/host.c", "core/probed.c", "core/shared.c");
    assertThat(onBoard("files", "--format", "paths", "--type", "header,source", "--no-host").out())
        .contains("core/debug.h")
        .doesNotContain("core/gen.");
    assertThat(Run.on(tree, "files", "--format", "paths", "--type", "device-tree").out().lines())
        .containsExactly("core/shed.dts", "core/soc.dtsi", "core/tv.dts");
    assertThat(Run.on(tree, "files", "--type", "headers").err()).contains("did you mean header");
  }

  @Test
  void givesAHeaderTheArchitecturesThatComeToIt() {
    assertThat(Run.on(tree, "files", "--type", "header", "--format", "csv").out().lines())
        .contains("arch/fern/include/asm/page.h,included,fern", "core/debug.h,included,fern moss");
  }

  @Test
  void namesTheTestThatKeepsAnIncludedSourceOut() {
    Run run = onBoard("why", "core/glue-console.c");

    assertThat(run.status()).isEqualTo(Main.NO);
    assertThat(run.out())
        .contains("is not compiled for shed", "core/host.c:8: #ifdef CONFIG_CONSOLE");
    assertThat(onBoard("why", "core/glue-console.c", "core/glue-bus.c").status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"old, new", "new, old"})
  void answersForAPatchWhetherItIsAppliedOrNot(String from, String to) throws IOException {
    Path host = tree.resolve("core/host.c");
    Files.writeString(folder.resolve("old"), Files.readString(host));
    Files.writeString(folder.resolve("new"), Files.readString(host).replace("int ", "long "));
    Commands.script(
        folder,
        "diff -u --label a/core/host.c --label b/core/host.c %s %s >fix.patch || true"
            .formatted(from, to));

    assertThat(
            answers(
                onBoard(
                    "why", "--patch", folder.resolve("fix.patch").toString(), "--format", "json")))
        .containsExactly("core/host.c:6 yes", "core/host.c:10 no");
  }

  @Test
  void leavesOpenWhatAPatchDoesToBuildFilesAndNewFiles() throws IOException {
    Path patch =
        Files.writeString(
            folder.resolve("fix.patch"),
            """
            --- a/core/Makefile
            +++ b/core/Makefile
            @@ -1 +1,2 @@
             obj-y += host.o
            +obj-y += fresh.o
            --- /dev/null
            +++ b/core/fresh.c
            @@ -0,0 +1 @@
            +int fresh;
            --- a/README
            +++ b/README
            @@ -1 +1 @@
            -old
            +new
            """);

    assertThat(answers(onBoard("why", "--patch", patch.toString(), "--format", "json")))
        .containsExactly("core/Makefile:null maybe", "core/fresh.c:null maybe");
    assertThat(Run.on(tree, "why", "core/host.c", "--format", "json").err())
        .contains("needs boards");
  }

  @Test
  void aPatchThatChangesATestIsAnsweredForItsFileAndNamesNoNamesake() throws IOException {
    Path patch =
        Files.writeString(
            folder.resolve("fix.patch"),
            """
            --- a/core/host.c
            +++ b/core/host.c
            @@ -8,2 +8,2 @@
            -#ifdef CONFIG_CONSOLE
            +#ifdef CONFIG_BUS
             #include "glue-console.c"
            --- a/vendor/core/glue-console.c
            +++ b/vendor/core/glue-console.c
            @@ -1 +1 @@
            -int old;
            +int young;
            """);

    assertThat(answers(onBoard("why", "--patch", patch.toString(), "--format", "json")))
        .containsExactly(
            "core/host.c:null yes", "core/host.c:8 no", "vendor/core/glue-console.c:null maybe");
  }

  private Path edited() throws IOException {
    return MemoryTree.of(
            TREE.replace("#include \"debug.h\"\n", "")
                .replace("dtb-$(CONFIG_BUS)", "dtb-$(CONFIG_NONE)"))
        .writeTo(tree);
  }

  @Test
  void diffShowsOtherTypesOnlyOnRequest() throws IOException {
    String before = MemoryTree.of(TREE).writeTo(folder.resolve("before")).toString();
    edited();

    assertThat(onBoard("diff", "--against", before).status()).isZero();
    for (Run run :
        List.of(
            onBoard("diff", "--against", before, "--type", "all"),
            Run.on(tree, "diff", "--against", before, "--type", "all"))) {
      assertThat(run.out())
          .containsPattern("- core/debug.h +core/host.c no longer includes core/debug.h")
          .containsPattern("- core/shed.dts, and 1 more +core/Makefile:5 now needs")
          .contains("3 files left");
    }
  }

  @Test
  void historyFollowsOtherTypesOnRequest() throws IOException {
    Commands.commit(tree);
    Commands.commit(edited());

    assertThat(Run.on(tree, "history", "HEAD~1..HEAD", "--type", "header,device-tree").out())
        .contains("core/debug.h: nothing includes it", "core/shed.dts: ", "core/soc.dtsi: ");
    assertThat(Run.on(tree, "history", "HEAD~1..HEAD").out()).doesNotContain("debug.h");
  }

  /** Each row adds to the tree. With the flags of the Makefiles, gcc -MM lists the file or not. */
  static Stream<Arguments> additions() {
    String unit = "--- core/Kbuild\nobj-y += a.o\n";
    return Stream.of(
        Arguments.of(
            "core/old.c",
            "source",
            true,
            unit
                + "--- include/board.h\n#define CONFIG_OLD 1\n--- core/a.c\n#include <board.h>\n#ifdef CONFIG_OLD\n#include \"old.c\"\n#endif\n--- core/old.c"),
        Arguments.of(
            "core/m.h",
            "all",
            true,
            unit
                + "--- core/a.c\n#define MODULE\n#ifdef MODULE\n#include \"m.h\"\n#endif\n--- core/m.h"),
        Arguments.of(
            "core/b.c",
            "source",
            true,
            unit + "obj-y += $(shell ./pick)\nobj-$(CONFIG_CONSOLE) += b.o\n--- core/a.c core/b.c"),
        Arguments.of(
            "core/dts/src/far.dts",
            "all",
            false,
            unit
                + "dtb-y += dts/src/$(shell ./pick).dtb\n--- core/a.c core/dts/src/far.dts core/dts/Bindings/x"),
        Arguments.of(
            "core/on.h",
            "all",
            true,
            unit
                + "$(obj)/a.o: $(obj)/t.h\n$(obj)/t.h: $(src)/t.c\n\t$(CPP) $< >$@\n--- core/t.c\n#ifdef CONFIG_BUS\n#include \"on.h\"\n#endif\n--- core/a.c core/on.h"),
        Arguments.of(
            "lib/bus.h",
            "all",
            false,
            unit
                + "cmd_pack = ./pack -I $(dir)\n--- core/a.c\n#include <bus.h>\n--- include/bus.h lib/bus.h"),
        Arguments.of(
            "lib/bus.h",
            "all",
            false,
            unit
                + "flags = $(patsubst -I%,-idirafter%,$(c_flags))\n--- core/a.c\n#include <bus.h>\n--- include/bus.h lib/bus.h"),
        Arguments.of(
            "arch/fern/include/asm/page.h",
            "all",
            false,
            unit + "ccflags-y += -include asm/page.h\n--- core/a.c"),
        Arguments.of(
            "scripts/common.c",
            "source",
            true,
            unit
                + "all:\n\t$(MAKE) -f $(srctree)/scripts/Makefile.final\n--- core/a.c scripts/common.c\n--- scripts/Makefile.final\nfinal: $(file <order)\n%.ko: %.o common.o\n\t$(LD) $^\ncommon.o: scripts/common.c\n\t$(CC) -c $<"));
  }

  @ParameterizedTest
  @MethodSource("additions")
  void leavesAFileOutOnlyOnProof(String path, String type, boolean isListed, String added)
      throws IOException {
    MemoryTree.of(added + "\n").writeTo(tree);

    Run run = onBoard("files", "--type", type, "--format", "paths");

    assertThat(run.out().lines()).contains("core/a.c");
    assertThat(run.out().lines().anyMatch(path::equals)).isEqualTo(isListed);
  }

  @Test
  void aStringThatOnlyTheBoardSetsNamesAFile() throws IOException {
    MemoryTree.of(
            TREE.replace("config BUS", "config BOARD_H\n\tstring \"header\"\nconfig BUS")
                + "--- core/mine.h\n")
        .writeTo(tree);
    Path config = Files.writeString(folder.resolve("mine.config"), "CONFIG_BOARD_H=\"mine.h\"\n");

    assertThat(
            Run.on(tree, "why", "core/mine.h", "--arch", "moss", "--board", config.toString())
                .out())
        .contains("may be compiled");
  }

  /** The patch is not applied, and git itself lists the files that it touches. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "cp core/host.c core/copy.c",
        "cp core/host.c core/copy.c; echo 'int more;' >>core/copy.c",
        "printf '\\0' >>core/host.c",
        "touch core/empty.c",
        "git mv core/host.c core/moved.c; echo 'git rm -q core/host.c' >../later"
      })
  void answersForTheFilesThatOnlyGitsHeaderNames(String change) {
    String touched =
        Commands.script(
            tree,
            """
            git init -q .; commit; echo >../later
            %s; git add -A
            git diff --cached -C -C >../fix.patch; git diff --cached -C -C --name-only
            git reset -q --hard; . ../later
            """
                .formatted(change));

    Run run = onBoard("why", "--patch", folder.resolve("fix.patch").toString(), "--format", "json");

    assertThat(rows(run, "answers").map(row -> row.get("path").getAsString()))
        .containsExactly(touched.strip());
    assertThat(run.status()).isZero();
  }

  @Test
  void withoutBoardsAPatchOfABuildFileIsLeftOpenToo() {
    Commands.script(tree, "git init -q .; commit; echo >>core/Makefile; git diff >../fix.patch");

    Run run = Run.on(tree, "why", "--patch", folder.resolve("fix.patch").toString());

    assertThat(run.out()).startsWith("core/Makefile may matter to the build: ");
    assertThat(run.status()).isZero();
  }

  @ParameterizedTest
  @CsvSource({
    "arch/fern/include/asm/page.h, -I$(srctree)/arch/fern/include",
    "core/console.h, -include $(src)/$(shell ./pick).h"
  })
  void listsAHeaderThatAnOptionBringsIn(String header, String option) throws IOException {
    String[] listing = {"files", "--type", "header", "--format", "paths"};
    assertThat(onBoard(listing).out().lines()).contains("core/debug.h").doesNotContain(header);

    Files.writeString(
        tree.resolve("core/Makefile"), "ccflags-y += " + option + "\n", StandardOpenOption.APPEND);

    assertThat(onBoard(listing).out().lines()).contains(header);
  }
}
