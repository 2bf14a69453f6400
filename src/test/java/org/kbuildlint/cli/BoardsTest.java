package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.MemoryTree;

/** The commands, asked about boards. */
class BoardsTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
          source "arch/$(SRCARCH)/Kconfig"
          config CC_HAS_VECTORS
            def_bool $(shell,probe)
          config CORE
            bool "Core"
            default y
          config BUS
            bool "Bus"
          config GAUGE
            bool "Gauge"
            depends on BUS
          config SMALL
            bool "Small"
          config TRACE
            bool "Trace"
            depends on !SMALL
          choice
            prompt "Hose"
          config THIN
            bool "Thin"
          config THICK
            bool "Thick"
          endchoice
          --- Makefile
          obj-$(CONFIG_CORE) += core.o
          obj-$(CONFIG_CC_HAS_VECTORS) += vectors.o
          obj-$(CONFIG_BUS) += bus/
          obj-$(CONFIG_TRACE) += trace.o
          obj-$(CONFIG_THICK) += thick.o
          obj-$(CONFIG_BROKEN) += old.o
          obj-$(CONFIG_B) += gone.o
          --- bus/Makefile
          obj-$(CONFIG_GAUGE) += gauge.o
          --- bus/gauge.c
          #include "table.c"
          --- core.c vectors.c trace.c thick.c old.c bus/table.c bus/lost.c arch/moss/boot.c arch/moss/lost.c
          int x;
          --- arch/fern/Kconfig arch/moss/Kconfig arch/fern/Kbuild
          --- arch/moss/Kbuild
          obj-y += boot.o
          --- arch/fern/configs/big_defconfig
          CONFIG_BUS=y
          CONFIG_GAUGE=y
          CONFIG_B=y
          --- arch/fern/configs/vendor/small_defconfig
          CONFIG_SMALL=y
          CONFIG_GAUGE=y
          CONFIG_THIN=y
          --- arch/moss/configs/big_defconfig
          --- kernel/configs/lean.config
          CONFIG_CORE=n
          --- README
          Not a defconfig.
          """;
  private static final String BIG = "arch/fern/configs/big_defconfig";
  private static final String SMALL = "arch/fern/configs/vendor/small_defconfig";

  @TempDir Path folder;
  private Path tree;

  private record Result(int status, String out, String err) {
    /** Each item of a JSON list, as its path and its boards. */
    List<String> boardsIn(String list) {
      return JsonParser.parseString(out).getAsJsonObject().getAsJsonArray(list).asList().stream()
          .map(JsonElement::getAsJsonObject)
          .map(
              item ->
                  item.get("path").getAsString()
                      + (item.has("boards")
                          ? " " + item.get("boards").toString().replace("\"", "")
                          : ""))
          .toList();
    }
  }

  @BeforeEach
  void writeTree() throws IOException {
    tree = MemoryTree.of(TREE).writeTo(folder.resolve("tree"));
  }

  private Result run(String command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.concat(Stream.of(command.split(" ")), Stream.of("-C", tree.toString()))
                .toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  private Stream<String> unitsOf(String board) {
    return run("units --format paths --board " + board).out.lines();
  }

  @Test
  void unitsFollowDefaultsFragmentsAndAnyToolchain() {
    assertThat(unitsOf(BIG)).containsExactly("bus/gauge.c", "core.c", "vectors.c");
    assertThat(unitsOf(BIG + "+kernel/configs/lean.config"))
        .containsExactly("bus/gauge.c", "vectors.c");
    assertThat(run("units --board " + BIG).out).startsWith("bus/gauge.c\tunit\tBUS && GAUGE\n");
  }

  @Test
  void twoPlusSignsRunConfBeforeTheFragmentIsMerged() throws IOException {
    String small = "arch/fern/configs/vendor/small_defconfig";
    Files.writeString(
        tree.resolve("kernel/configs/bus.config"), "CONFIG_BUS=y\n# CONFIG_SMALL is not set\n");
    assertThat(unitsOf(small + "+kernel/configs/bus.config")).contains("bus/gauge.c", "core.c");
    // Without BUS, the first run of conf drops GAUGE.
    assertThat(unitsOf(small + "++kernel/configs/bus.config"))
        .contains("core.c")
        .doesNotContain("bus/gauge.c");
  }

  @Test
  void whyLeavesOutWhatIsIncompleteOnOtherArchitectures() throws IOException {
    Files.writeString(tree.resolve("arch/moss/Kbuild"), "obj-y += boot.o\nendif\n");
    assertThat(run("why old.c").err).contains("arch/moss/Kbuild:2: incomplete");
    assertThat(run("why old.c --board " + BIG).err).doesNotContain("incomplete");
  }

  @Test
  void aLineIsTakenToHoldUnlessItNeedsSomethingOfTheToolchain() throws IOException {
    Files.writeString(
        tree.resolve("arch/fern/Kconfig"),
        """
        config PLAIN
          bool "Plain"
          depends on !CC_HAS_VECTORS
        config FAST
          bool "Fast"
          depends on CC_HAS_VECTORS
        config TRACE
          default !PLAIN
        config A
          default !FAST
        """);
    Files.writeString(tree.resolve("arch/fern/Kbuild"), "obj-$(CONFIG_A) += ../../thick.o\n");
    Files.writeString(tree.resolve(BIG), "CONFIG_PLAIN=y\nCONFIG_FAST=y\n");
    assertThat(unitsOf(BIG)).contains("thick.c").doesNotContain("trace.c");
  }

  @Test
  void aBoardOfUBootPicksItsArchitectureAndHasOnlyItsOwnHeaders() throws IOException {
    tree =
        MemoryTree.of(
                """
        --- Kconfig
        mainmenu "Boot"
        config REED
          bool "Reed"
        config SYS_ARCH
          string
          default "reed" if REED
          default "fern"
        config SYS_CONFIG_NAME
          string
          default "two" if REED
          default "one"
        --- Makefile
        all:
        \t$(MAKE) -f scripts/Makefile.build obj=lib
        --- scripts/Makefile.spl scripts/Makefile.build configs/one_defconfig include/configs/one.h
        --- lib/Makefile
        obj-y += core.o
        obj-$(CONFIG_CLOCK) += clock.o
        --- lib/core.c lib/clock.c
        --- configs/two_defconfig
        CONFIG_REED=y
        --- include/configs/two.h
        #include <asm/family.h>
        --- arch/reed/include/asm/family.h
        #define CONFIG_CLOCK
        """)
            .writeTo(folder.resolve("boot"));
    Result result = run("units --format json --board configs/*");
    assertThat(result.boardsIn("units"))
        .containsExactly("lib/clock.c [two]", "lib/core.c [one,two]");
    assertThat(run("units --format json --board configs/two_defconfig").out)
        .contains("reed")
        .doesNotContain("fern");
  }

  @Test
  void aGlobNamesEachMatchAndNamesakesAreToldApart() {
    assertThat(run("units --format json --board arch/*/configs/**/*_defconfig").boardsIn("units"))
        .contains(
            "arch/moss/boot.c [moss/big]",
            "bus/gauge.c [fern/big]",
            "core.c [fern/big,small,moss/big]");
    assertThat(run("units --format json --arch moss --board arch/*/configs/*").boardsIn("units"))
        .contains("core.c [big]");
    assertThat(
            run("units --format json --board %s --board %s+kernel/configs/lean.config"
                    .formatted(BIG, BIG))
                .boardsIn("units"))
        .contains("core.c [big]", "vectors.c [big,big+lean]");
  }

  @Test
  void aFileOutsideTheTreeNeedsItsArchitecture() throws IOException {
    Path file = Files.writeString(folder.resolve("mine"), "CONFIG_THICK=y\r\n");
    assertThat(run("units --board " + file).err)
        .contains("its path does not tell its architecture; name one with --arch");
    assertThat(unitsOf(file + " --arch fern")).containsExactly("core.c", "thick.c", "vectors.c");
    Files.writeString(
        file, "#\n# Linux/moss 1.0 Kernel Configuration\n#\n# CONFIG_CORE is not set\n");
    assertThat(unitsOf(file.toString())).containsExactly("arch/moss/boot.c", "vectors.c");
    assertThat(unitsOf(tree.resolve(BIG).toString())).contains("bus/gauge.c");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          units --board big | big is no file of the tree; did you mean arch/fern/configs/big_defconfig?
          check --board arch/fern/configs/x* | no file matches arch/fern/configs/x*
          files --board arch/fern/configs | arch/fern/configs is a folder
          why core.c --board arch/fern/configs/big_defconfig+absent | absent is no file of the tree
          units --board arch/fern/configs/big_defconfig+ | a path is empty
          units --board README | README is no defconfig
          units --arch moss --board arch/fern/configs/big_defconfig | is not one of moss
          units --config README --board README | not both
          check --arch reed | there is no architecture
          why absent.c --board arch/fern/configs/big_defconfig | absent.c is no source, header or device tree
          """)
  void whatIsNoBoardIsRefused(String command, String complaint) {
    Result result = run(command);
    assertThat(result.status).isEqualTo(2);
    assertThat(result.out).isEmpty();
    assertThat(result.err).contains(complaint).hasLineCount(1);
  }

  @Test
  void filesKeepTheirClassesAndGainBoards() throws IOException {
    assertThat(run("files --format json").out).doesNotContain("\"boards\"");
    assertThat(run("files --format csv --board " + BIG).out)
        .startsWith("path,class,architectures,boards\n")
        .contains("trace.c,unit,fern moss,\n", "core.c,unit,fern moss,big\n");
    assertThat(run("files --format paths --board " + BIG).out.lines())
        .containsExactly("bus/gauge.c", "bus/table.c", "core.c", "vectors.c");
    assertThat(run("files --board " + BIG).out).endsWith("board big: 3 units\n");
    Files.writeString(
        tree.resolve("sonar-project.properties"), "sonar.kbuild.boards=" + BIG + ", " + SMALL);
    assertThat(run("files --format json").boardsIn("files"))
        .contains("bus/table.c [big]", "core.c [big,small]", "old.c []", "trace.c []");
    assertThat(run("files --format csv").out).startsWith("path,class,architectures\n");
  }

  @Test
  void findingsNameTheBoardsThatComeToThem() {
    String rules = "--rules orphaned-source,missing-source,unselectable-gate,ineffective-setting";
    assertThat(
            run("check --format json %s --board %s --board %s".formatted(rules, BIG, SMALL))
                .boardsIn("findings"))
        .containsExactly(
            "Makefile [big,small]",
            "Makefile [big]",
            SMALL + " [small]",
            "arch/moss/lost.c []",
            "bus/lost.c [big]");
    assertThat(run("check --board " + SMALL).out).contains("  boards: none\n", "  boards: small\n");
  }

  @Test
  void anArchitectureGetsOnlyItsFindings() {
    String check = "check --format json --rules orphaned-source,ineffective-setting --arch ";
    assertThat(run(check + "fern").boardsIn("findings")).containsExactly(SMALL, "bus/lost.c");
    assertThat(run(check + "moss").boardsIn("findings"))
        .containsExactly("arch/moss/lost.c", "bus/lost.c");
  }

  @Test
  void whyNamesTheSettingAndTheLeastChange() {
    Result gauge = run("why bus/gauge.c --board " + SMALL);
    assertThat(gauge.status).isEqualTo(1);
    assertThat(gauge.out)
        .startsWith("bus/gauge.c is not compiled for small: CONFIG_BUS is n, CONFIG_GAUGE is n\n")
        .contains(
            "  Makefile:3: obj-$(CONFIG_BUS) += bus/\n", SMALL + ":2: CONFIG_GAUGE=y has no effect")
        .endsWith("the least change that brings it in:\n  " + SMALL + ": add CONFIG_BUS=y\n");
    assertThat(run("why trace.c --board " + SMALL).out)
        .contains(SMALL + ":1: SMALL is y by this line")
        .endsWith(
            ":\n  "
                + SMALL
                + ":1: change to # CONFIG_SMALL is not set\n  "
                + SMALL
                + ": add CONFIG_TRACE=y\n");
    assertThat(run("why thick.o --board " + SMALL).out)
        .endsWith("in:\n  " + SMALL + ": add CONFIG_THICK=y\n");
    assertThat(run("why bus/table.c --board " + SMALL).out).endsWith("add CONFIG_BUS=y\n");
    assertThat(run("why CONFIG_GAUGE --board " + SMALL).out)
        .startsWith("CONFIG_GAUGE is n on small\n")
        .endsWith("add CONFIG_BUS=y\n");
  }

  @Test
  void whySaysYesOrGivesTheProof() {
    Result gauge = run("why bus/gauge.c --board " + BIG);
    assertThat(gauge.status).isZero();
    assertThat(gauge.out)
        .startsWith("bus/gauge.c is compiled for big\n")
        .contains(BIG + ":2: GAUGE is y by this line");
    assertThat(run("why vectors.c --board " + BIG).out).contains("if the toolchain");
    Result old = run("why old.c --board " + BIG);
    assertThat(old.status).isEqualTo(1);
    assertThat(old.out).contains("BROKEN", "no change of settings");
    assertThat(run("why arch/moss/boot.c --board " + BIG).out).contains("only for ARCH=moss");
  }

  @Test
  void aDefconfigGivenAsAWholeConfigurationGetsAWarning() throws IOException {
    Result partial = run("units --arch fern --format paths --config " + BIG);
    assertThat(partial.out).isEqualTo("bus/gauge.c\n");
    assertThat(partial.err).contains("is no complete .config", "use --board");
    Path whole = Files.writeString(folder.resolve("whole"), run("config core.c --arch fern").out);
    assertThat(run("units --arch fern --config " + whole).err).isEmpty();
  }
}
