package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.TreePaths;

class DiffTest {
  @TempDir Path folder;

  private Run diff(String before, String after, String... more) throws IOException {
    Path old = MemoryTree.of(before).writeTo(folder.resolve("old"));
    return Run.on(
        MemoryTree.of(after).writeTo(folder.resolve("new")),
        Stream.concat(Stream.of("diff", "--against", old.toString()), Stream.of(more))
            .toArray(String[]::new));
  }

  private Run diffOf(String edits, String... more) throws IOException {
    return diff(Greenhouse.TREE, Greenhouse.edited(Greenhouse.TREE, edits), more);
  }

  /** Each unit as "name before>after architectures: cause". */
  private static List<String> rowsOf(Run run) {
    assertThat(run.status()).as(run.err()).isEqualTo(1);
    JsonObject all = run.json().getAsJsonObject();
    return all.getAsJsonArray("units").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            row ->
                "%s %s>%s %s: %s"
                    .formatted(
                        TreePaths.nameOf(row.get("path").getAsString()),
                        row.get("before").getAsString(),
                        row.get("after").getAsString(),
                        row.get("architectures").toString().replace("\"", ""),
                        all.getAsJsonObject("causes")
                            .getAsJsonObject(row.get("cause").getAsString())
                            .get("message")
                            .getAsString()))
        .toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      default y => default y;  depends on HEATER | watchdog.c y>n [fern]: WATCHDOG now depends on HEATER, and HEATER is n (drivers/Kconfig:12)
      default y => depends on HEATER;  default LAMP | watchdog.c y>n [fern]: WATCHDOG now depends on HEATER, and HEATER is n (drivers/Kconfig:11)
      default y => default n | watchdog.c y>n [fern]: WATCHDOG now defaults to n (drivers/Kconfig:11)
      default y => default y if HEATER | watchdog.c y>n [fern]: WATCHDOG now defaults to y if HEATER, and HEATER is n (drivers/Kconfig:11)
      default y => default n if LAMP;  default y | watchdog.c y>n [fern]: WATCHDOG now defaults to n if LAMP (drivers/Kconfig:11)
      select CLOCK => | clock.c y>n [fern]: FERN no longer selects CLOCK (<before>/arch/fern/Kconfig:3)
      select CLOCK => select CLOCK;  select HEATER | heater.c n>y [fern]: FERN now selects HEATER (arch/fern/Kconfig:4)
      select CLOCK => select CLOCK;  imply HEATER | heater.c n>y [fern]: FERN now implies HEATER (arch/fern/Kconfig:4)
      tristate "lamp" => tristate | lamp.c y>n [fern]: LAMP no longer has a prompt (<before>/drivers/Kconfig:4)
      config LAMP => config LIGHT | lamp.c y>n [fern]: LAMP is no longer defined (<before>/drivers/Kconfig:3)
      "lamp" => "lamp";  depends on PUMP | lamp.c y>m [fern]: LAMP now depends on PUMP, and PUMP is m (drivers/Kconfig:5)
      CONFIG_LAMP=y => CONFIG_LAMP=m | lamp.c y>m [fern]: arch/fern/configs/shed_defconfig:2 now has CONFIG_LAMP=m
      CONFIG_LAMP=y => | lamp.c y>n [fern]: <before>/arch/fern/configs/shed_defconfig:2 no longer has CONFIG_LAMP=y
      $(CONFIG_LAMP) => $(CONFIG_HEATER) | lamp.c y>n [fern]: drivers/Makefile:4 now needs HEATER, which is n
      obj-$(CONFIG_HEATER) => obj-y | heater.c n>y [fern]: <before>/drivers/Makefile:5 no longer needs HEATER
      obj-y += core.o => obj-m += core.o | core.c y>m [fern]: drivers/Makefile:2 now lists core.o for a module
      pump_bus.o => | pump_bus.c m>n [fern]: <before>/drivers/Makefile:7 no longer lists pump_bus.o
      obj-$(CONFIG_HEATER) => obj-y := $(filter-out lamp.o,$(obj-y));obj-$(CONFIG_HEATER) | lamp.c y>n [fern]: drivers/Makefile:5 now has obj-y := $(filter-out lamp.o,$(obj-y))
      VERBOSE = y => VERBOSE = n | log.c y>n [fern]: drivers/Makefile:1 now has VERBOSE = n
      VERBOSE = y => VERBOSE = y;override CONFIG_LAMP := n | lamp.c y>n [fern]: drivers/Makefile:2 now has override CONFIG_LAMP := n
      obj-y += core.o => ifeq ($(SRCARCH),fren);obj-y += core.o;endif | core.c y>n [fern]: drivers/Makefile:2 now needs ifeq ($(SRCARCH),fren), which does not hold
      core.o => core.o fan.o & --- Kbuild => --- drivers/fan.c;--- Kbuild | fan.c absent>y [fern]: drivers/Makefile:2 now lists fan.o
      """)
  void namesTheLineThatDecidesOnABoard(String edits, String row) throws IOException {
    assertThat(rowsOf(diffOf(edits, "--board", Greenhouse.BOARD, "--format", "json")))
        .containsExactly(row);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "heater" => "heater";  depends on FERN | heater.c y>n [moss]: HEATER now depends on FERN (drivers/Kconfig:7)
      bool "clock" => bool | clock.c y>n [moss]: CLOCK no longer has a prompt (<before>/drivers/Kconfig:2)
      obj-y += core.o => obj-$(CONFIG_MOSS) += core.o | core.c y>n [fern]: drivers/Makefile:2 now needs MOSS, which no configuration gives it
      obj-y += core.o => targets += core.o | core.c y>n [fern,moss]: <before>/drivers/Makefile:2 no longer lists core.o
      """)
  void withoutBoardsItIsAboutEachArchitecture(String edits, String row) throws IOException {
    assertThat(rowsOf(diffOf(edits, "--format", "json"))).containsExactly(row);
  }

  @Test
  void aChangeFarUpIsTheCauseOfAllBelowIt() throws IOException {
    String tree = Greenhouse.edited(Greenhouse.TREE, "\"lamp\" => \"lamp\";  depends on CLOCK");
    Run run = diff(tree, Greenhouse.edited(tree, "select CLOCK =>"), "--board", Greenhouse.BOARD);
    assertThat(run.out().lines().limit(2))
        .containsExactly(
            "shed  - drivers/clock.c, and 1 more   FERN no longer selects CLOCK (<before>/arch/fern/Kconfig:3)",
            "        drivers/lamp.c");
    assertThat(run.out()).contains("2 sources left, 2 settings changed");
  }

  @Test
  void aKconfigFileThatIsNoLongerSourcedIsTheCause() throws IOException {
    assertThat(
            rowsOf(
                diffOf(
                    "source \"drivers/Kconfig\" =>",
                    "--board",
                    Greenhouse.BOARD,
                    "--format",
                    "json")))
        .hasSize(5)
        .allMatch(row -> row.endsWith("<before>/Kconfig:6 no longer sources drivers/Kconfig"));
  }

  @Test
  void aFolderThatIsOnlyVisitedLosesWhatIsBuiltIn() throws IOException {
    assertThat(
            rowsOf(
                diffOf(
                    "obj-y += drivers/ => subdir-y += drivers",
                    "--board",
                    Greenhouse.BOARD,
                    "--format",
                    "json")))
        .hasSize(5)
        .allMatch(row -> row.endsWith("<before>/Kbuild:1 no longer lists drivers/"));
  }

  @Test
  void aBoardOfANewArchitectureEntersWhole() throws IOException {
    Run run =
        diff(
            Greenhouse.TREE,
            Greenhouse.TREE
                + "--- arch/ivy/Kconfig arch/ivy/Makefile arch/ivy/configs/wall_defconfig\n",
            "--board",
            "arch/*/configs/*");
    assertThat(run.out())
        .startsWith("wall  + drivers/core.c, and 2 more   the architecture ivy is new");
  }

  @Test
  void aMoveIsOneRow() throws IOException {
    Run run =
        diffOf(
            "lamp.o => light/bulb.o & --- drivers/lamp.c => --- drivers/light/bulb.c",
            "--format",
            "json",
            "--board",
            Greenhouse.BOARD);
    assertThat(rowsOf(run))
        .containsExactly("bulb.c y>y [fern]: moved from drivers/lamp.c to drivers/light/bulb.c");
    assertThat(run.out()).contains("\"movedFrom\": \"drivers/lamp.c\"");
  }

  @Test
  void aCleanUpThatIsSafeIsOneLine() throws IOException {
    String dead =
        Greenhouse.edited(
                Greenhouse.TREE, "obj-y += core.o => obj-y += core.o;obj-$(CONFIG_GONE) += gone.o")
            + "--- drivers/gone.c drivers/left.c\n";
    for (Run run :
        List.of(
            diff(dead, Greenhouse.TREE),
            diff(dead, Greenhouse.TREE, "--board", Greenhouse.BOARD))) {
      assertThat(run.status()).isZero();
      assertThat(run.out()).startsWith("no change: ").hasLineCount(1);
    }
  }

  @Test
  void whatIsUnknownOnOneSideIsNoChange() throws IOException {
    Run run = diffOf("+= core.o => += $(shell ./pick)");
    assertThat(run.status()).isZero();
    assertThat(run.out()).contains("not compared, because one side cannot tell: 1 source");
  }

  @Test
  void aBoardThatOnlyOneTreeHasServesForBoth() throws IOException {
    String board = "--- arch/moss/configs/barn_defconfig\nCONFIG_LAMP=y\n";
    String after = Greenhouse.edited(Greenhouse.TREE, "\"lamp\" => \"lamp\";  depends on FERN");
    assertThat(
            diff(Greenhouse.TREE + board, after, "--board", "arch/moss/configs/barn_defconfig")
                .out())
        .startsWith("barn  - drivers/lamp.c ");
  }

  @Test
  void againstARevisionAndAsMarkdown() throws IOException {
    Commands.commit(
        MemoryTree.of(
                Greenhouse.TREE
                    + "--- sonar-project.properties\nsonar.kbuild.boards="
                    + Greenhouse.BOARD)
            .writeTo(folder));
    MemoryTree.of(
            Greenhouse.edited(
                Greenhouse.TREE, "default y => default y;  depends on HEATER || MOSS"))
        .writeTo(folder);
    assertThat(Run.on(folder, "diff", "--since", "HEAD", "--format", "markdown").out())
        .contains(
            "| `shed` | left | `drivers/watchdog.c` | `WATCHDOG now depends on HEATER \\|\\| MOSS, and HEATER is n, MOSS is not defined here (drivers/Kconfig:12)` |");
  }

  @Test
  void badInputGetsOneLine() throws IOException {
    Path tree = MemoryTree.of(Greenhouse.TREE).writeTo(folder.resolve("tree"));
    Commands.commit(tree);
    Path other =
        MemoryTree.of("--- Kbuild\nobj-m += tun.o\n--- tun.c\nint tun;\n")
            .writeTo(folder.resolve("other"));
    Map.of(
            List.of("diff"), "give either --since REF or --against TREE",
            List.of("diff", "--since", "nowhere"), "git has no revision 'nowhere'",
            List.of("diff", "--against", "nowhere"), "nowhere is not a folder",
            List.of("diff", "--against", other.toString()), "is no version of this tree",
            List.of("check", "--against", other.toString()), "is no version of this tree",
            List.of("check", "--since", "HEAD", "--ignore", "dropped-unit"),
                "--ignore takes RULE:GLOB",
            List.of("diff", "--since", "HEAD", "--board", "arch/fern/configs/none"),
                "is no file of either tree")
        .forEach(
            (arguments, message) -> {
              Run run = Run.on(tree, arguments.toArray(String[]::new));
              assertThat(run.status()).as(message).isEqualTo(2);
              assertThat(run.err()).contains(message).hasLineCount(1);
            });
  }
}
