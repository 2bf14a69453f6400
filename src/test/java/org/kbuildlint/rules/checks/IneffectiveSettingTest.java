package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.MemoryTree;

class IneffectiveSettingTest {
  private static final String TREE =
      """
      --- Kconfig
      mainmenu "Garden"
      config MODULES
        bool "Modules"
        modules
      source "arch/$(SRCARCH)/Kconfig"
      config CC_HAS_VECTORS
        def_bool $(shell,probe)
      config BUS
        tristate "Bus"
      config GAUGE
        tristate "Gauge"
        depends on BUS
      config DIAL
        tristate "Dial"
        depends on GAUGE
      config LAMP
        bool "Lamp"
      config HELPER
        bool
      config TIMER
        bool "Timer"
        select LAMP
        select HELPER
      config FAST
        bool "Fast"
        depends on CC_HAS_VECTORS
      config PUMP_DRIVER_I2C
        bool "Pump"
      config DEPTH
        int "Depth"
        range 1 8
        default 4
      config LABEL
        string "Label"
      choice
        prompt "Hose"
      config THIN
        bool "Thin"
      config THICK
        bool "Thick"
      endchoice
      --- Kbuild
      --- arch/fern/Kconfig
      --- arch/moss/Kconfig
      config DAMP
        bool "Damp"
      """;
  private static final String BOARD = "arch/fern/configs/a_defconfig";

  private static List<Finding> findings(String files, String boards) {
    return new Fixture(
            MemoryTree.of(TREE + files), Optional.empty(), Map.of(ProjectSettings.BOARDS, boards))
        .findings(IneffectiveSetting.KEY);
  }

  private static List<Finding> inDefconfig(String lines) {
    return findings("--- " + BOARD + "\n" + lines.replace(";", "\n") + "\n", "");
  }

  private static List<String> places(String files, String boards) {
    return findings(files, boards).stream().map(finding -> finding.location().toString()).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          CONFIG_LANTERN=y | no Kconfig file defines LANTERN
          CONFIG_GUAGE=y | no Kconfig file defines GUAGE; did you mean GAUGE?
          CONFIG_GAUGES=y | no Kconfig file defines GAUGES; did you mean GAUGE?
          CONFIG_PUMP_I2C=y | no Kconfig file defines PUMP_I2C; did you mean PUMP_DRIVER_I2C?
          `# CONFIG_LAMB is not set` | no Kconfig file defines LAMB
          CONFIG_DAMP=y | only the Kconfig of moss defines DAMP (arch/moss/Kconfig:1)
          CONFIG_GAUGE=y | GAUGE depends on BUS, and BUS is n (Kconfig:12)
          CONFIG_HELPER=y | HELPER has no prompt, so only its defaults and selects give its value (Kconfig:18)
          CONFIG_LAMP=m | LAMP is a bool, so it cannot be m (Kconfig:16)
          CONFIG_BUS=m | becomes y: BUS cannot be m, since modules are not enabled (Kconfig:2)
          CONFIG_GAUGE=y;CONFIG_MODULES=y;CONFIG_BUS=m | becomes m: GAUGE is capped at m; GAUGE depends on BUS, and BUS is m (Kconfig:12)
          CONFIG_LAMP=n;CONFIG_TIMER=y | TIMER selects LAMP, and TIMER is y (Kconfig:22)
          CONFIG_THIN=y;CONFIG_THICK=y | a choice takes just one member, and that is THICK (Kconfig:35)
          CONFIG_THICK=y;CONFIG_THIN=y | a choice takes just one member, and that is THIN (Kconfig:35)
          CONFIG_THIN=n;CONFIG_THICK=n | a choice must take one member, and falls back on THIN (Kconfig:35)
          CONFIG_DEPTH=9 | becomes 8: the value is out of range; DEPTH lies between 1 and 8 (Kconfig:31)
          CONFIG_DEPTH=0x2 | DEPTH takes a decimal number, with nothing after it (Kconfig:29)
          CONFIG_LABEL=rose | LABEL takes a string in double quotes (Kconfig:33)
          CONFIG_LAMP=y;# CONFIG_LAMP is not set | LAMP is set again later, to n (arch/fern/configs/a_defconfig:2)
          CONFIG_LAMP = y | conf does not read the line, because of a stray or missing blank, or stray text
          """)
  void eachCauseIsNamedWithItsLine(String lines, String reason) {
    assertThat(inDefconfig(lines))
        .singleElement()
        .satisfies(
            finding -> {
              assertThat(finding.location()).isEqualTo(Location.ofLine(BOARD, 1));
              assertThat(finding.message())
                  .endsWith(
                      reason.startsWith("becomes") ? " " + reason : " has no effect: " + reason);
            });
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CONFIG_GAUGE=m;;CONFIG_BUS=y\r;CONFIG_MODULES=y \r",
        "CONFIG_HELPER=y;CONFIG_TIMER=y",
        "CONFIG_GAUGE=n;# CONFIG_DIAL is not set;# CONFIG_DAMP is not set",
        "CONFIG_FAST=y;CONFIG_CC_HAS_VECTORS=y",
        "CONFIG_LAMP=y;CONFIG_LAMP=y",
        "# CONFIG_THIN is not set",
        "CONFIG_DEPTH=8;CONFIG_LABEL=\"a \\\"b\\\"\"",
        "#CONFIG_LANTERN=y;# CONFIG_LANTERN=y"
      })
  void silentWhereTheValueHoldsOrHangsOnTheToolchain(String lines) {
    assertThat(inDefconfig(lines)).isEmpty();
  }

  /** Without modules conf makes y of the m, and without the line the symbol would be n. */
  @Test
  void aLineThatGivesAnotherValueIsNotSaidToHaveNoEffect() {
    assertThat(inDefconfig("CONFIG_BUS=m"))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .startsWith("CONFIG_BUS=m ")
        .doesNotContain("has no effect");
  }

  @Test
  void evidenceLeadsToTheRootAndLinesShareIt() {
    List<Finding> findings = inDefconfig("CONFIG_DIAL=y;CONFIG_GAUGE=y");
    assertThat(findings.get(0).related())
        .extracting(note -> note.location() + " " + note.message())
        .containsExactly(
            "Kconfig:15 DIAL depends on GAUGE",
            "Kconfig:12 GAUGE depends on BUS",
            "Kconfig:8 BUS is n: no line turns it on");
    assertThat(findings.get(0).cause()).isEqualTo(findings.get(1).cause());
  }

  @Test
  void aFragmentAloneIsAtFaultOnlyWhereNoBaseHelps() {
    String files =
        """
        --- kernel/configs/any.config
        CONFIG_GAUGE=m
        CONFIG_DAMP=y
        CONFIG_HELPER=y
        CONFIG_THIN=n
        --- kernel/configs/self.config
        CONFIG_BUS=n
        CONFIG_GAUGE=y
        --- arch/fern/configs/vendor/own.config
        CONFIG_DAMP=y
        """;
    assertThat(places(files, ""))
        .containsExactly("arch/fern/configs/vendor/own.config:1", "kernel/configs/self.config:2");
  }

  @Test
  void onlyTheTeamsBoardsCountAndAFragmentMayOverrule() {
    String files =
        """
        --- arch/fern/configs/a_defconfig
        CONFIG_LAMP=y
        CONFIG_THIN=y
        CONFIG_DIAL=y
        --- arch/fern/configs/b_defconfig
        CONFIG_BUS=y
        --- arch/fern/configs/unshipped_defconfig
        CONFIG_LANTERN=y
        --- kernel/configs/more.config
        CONFIG_LAMP=n
        CONFIG_THICK=y
        CONFIG_GAUGE=y
        """;
    assertThat(findings(files, "arch/fern/configs/?_defconfig+kernel/configs/more.config"))
        .extracting(finding -> finding.location() + " " + finding.message().replaceFirst(":.*", ""))
        .containsExactly(
            BOARD + ":3 CONFIG_DIAL=y has no effect",
            "kernel/configs/more.config:3 CONFIG_GAUGE=y has no effect on a");
  }

  @Test
  void aDefconfigGetsTheValueOfArchThatSuitsIt() {
    String files =
        """
        --- Makefile
        ifeq ($(ARCH),wide)
        SRCARCH := reed
        endif
        --- arch/reed/Kconfig
        config WIDE
          def_bool "$(ARCH)" = "wide"
        config LONG
          bool "Long"
          depends on WIDE
        --- arch/reed/configs/a_defconfig
        CONFIG_LONG=y
        """;
    assertThat(places(files, "")).isEmpty();
  }

  @Test
  void aKconfigFileThatIsLackingMayDefineAnything() {
    String board = "--- arch/reed/configs/a_defconfig\nCONFIG_LANTERN=y\n--- arch/reed/Kconfig\n";
    assertThat(places(board, "")).hasSize(1);
    assertThat(places(board + "source \"vendor/Kconfig\"\n", "")).isEmpty();
  }

  @Test
  void anIncludedFileIsAtFaultOnlyWhereItServesNoDefconfig() {
    String files =
        """
        --- scripts/kconfig/Makefile
        %_defconfig:
        \t$(CPP) -x assembler-with-cpp $@
        --- arch/fern/configs/a_defconfig
        #include "common.config"
        CONFIG_BUS=y
        CONFIG_DIAL=y
        CONFIG_LAMP=n
        --- arch/fern/configs/b_defconfig
        #include <arch/fern/configs/common.config>
        --- arch/fern/configs/c_defconfig
        #include "c_defconfig"
        #include "absent.config"
        CONFIG_DIAL=y
        --- arch/fern/configs/common.config
        CONFIG_GAUGE=y
        CONFIG_LAMP=y
        CONFIG_HELPER=y
        """;
    assertThat(places(files, "")).containsExactly("arch/fern/configs/common.config:3");
  }

  @Test
  void aCommentAboveSilencesTheLine() {
    assertThat(
            inDefconfig(
                "# kbuildlint: ignore ineffective-setting;# CONFIG_LANTERN is not"
                    + " set;CONFIG_GAUGE=y"))
        .extracting(Finding::subject)
        .containsExactly("CONFIG_GAUGE");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fern | 40 |                                              | false | false
          fern | 40 |                                              | true  | true
          moss | 40 |                                              | false | true
          fern | 39 |                                              | false | true
          fern | 40 | CONFIG_LAMP=y;CONFIG_THIN=y;CONFIG_DEPTH=2   | false | true
          """)
  void overlayThatIsNamedLikeADefconfigIsAFragment(
      String architecture, int length, String more, boolean isNamed, boolean isWhole) {
    String overlay = "CONFIG_GAUGE=y;CONFIG_LANTERN=y;" + Objects.toString(more, "");
    String base =
        IntStream.range(0, length)
            .mapToObj("CONFIG_S%d=y\n"::formatted)
            .collect(Collectors.joining());
    String files =
        String.join(
            "\n",
            "--- " + BOARD,
            overlay.replace(";", "\n"),
            "--- arch/" + architecture + "/configs/base_defconfig",
            base);
    assertThat(places(files, isNamed ? BOARD : ""))
        .filteredOn(place -> place.startsWith(BOARD))
        .isEqualTo(isWhole ? List.of(BOARD + ":1", BOARD + ":2") : List.of(BOARD + ":2"));
  }

  @Test
  void symbolOfAnUnreadFileIsShownThere() {
    Fixture fixture =
        Fixture.of(
            TREE.replace("--- Kbuild\n", "config TAP\n  bool\n  depends on WELL\n--- Kbuild\n")
                + "--- well/Kconfig\n# A well.\nconfig WELL\n  bool \"w\"\n--- "
                + BOARD
                + "\nCONFIG_WELL=y\n");
    assertThat(fixture.findings(IneffectiveSetting.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "CONFIG_WELL=y has no effect: WELL is defined in a Kconfig file that is never read"
                + " (well/Kconfig:2)");
    assertThat(fixture.findings("undefined-symbol"))
        .extracting(Finding::message)
        .containsExactly("WELL is always n: it is defined in well/Kconfig, which is never read");
  }

  private static List<Finding> withPump(String pump, String conf, String lines) {
    String board = "--- " + BOARD + "\nCONFIG_MODULES=y;CONFIG_PUMP=y;" + lines + "\n";
    String kconfig = "--- arch/fern/Kconfig\nconfig PUMP;bool \"p\";" + pump + "\n";
    return new Fixture(
            MemoryTree.of(
                TREE.replace("--- arch/fern/Kconfig\n", "")
                    + (board + kconfig).replace(";", "\n")
                    + conf),
            Optional.empty(),
            Map.of())
        .findings(IneffectiveSetting.KEY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"depends on BUS != n;select GAUGE", "select GAUGE if !(BUS = n || LAMP)"})
  void olderConfReadsUnequalToNAsTheSymbol(String pump) {
    String lines = "CONFIG_BUS=m;CONFIG_GAUGE=m";
    String older = "--- scripts/kconfig/menu.c\ndep = expr_trans_bool(dep);\n";
    assertThat(withPump(pump, older, lines)).isEmpty();
    assertThat(withPump(pump, "", lines))
        .extracting(Finding::subject)
        .containsExactly("CONFIG_GAUGE");
  }

  @Test
  void olderConfLeavesNoMToWhatYImplies() {
    String older = "--- scripts/kconfig/symbol.c\nif (sym->implied.tri == yes)\n";
    assertThat(withPump("imply BUS", "", "CONFIG_BUS=m")).isEmpty();
    assertThat(withPump("imply BUS", older, "CONFIG_BUS=m;CONFIG_GAUGE=y"))
        .extracting(Finding::message)
        .containsExactly(
            "CONFIG_BUS=m becomes y: PUMP implies BUS, and PUMP is y (arch/fern/Kconfig:3)");
  }

  private static List<Finding> onLine(String line) {
    return Fixture.withKconfig(
            """
        config LAMP
          bool "lamp"
          default y
        config LABEL
          string "label"
        config AUTOFS_FS
          bool "autofs"
        --- Kbuild
        --- configs/shed_defconfig
        """
                + line
                + "\n")
        .findings(IneffectiveSetting.KEY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      `#CONFIG_LAMP is not set`            | missing blank
      `#  CONFIG_LAMP is not set`          | missing blank
      `#\tCONFIG_LAMP is not set`          | missing blank
      CONFIG_LAMP is not set               | missing blank
      `# LAMP is not set`                  | prefix is missing or misspelt
      B=y                                  | prefix is missing or misspelt
      CONFG_B=y                            | prefix is missing or misspelt
      config_B=y                           | prefix is missing or misspelt
      CONFIG_A=yCONFIG_B=y                 | this is the second
      CONFIG_A=y CONFIG_B=y                | this is the second
      CONFIG_LABEL="x"CONFIG_B=y           | this is the second
      CONFIG_A=y# CONFIG_LAMP is not set   | this is the second
      `# CONFIG_A is not setCONFIG_B=y`    | this is the second
      CONFIG_AUTOFS4_FS=y                  | did you mean AUTOFS_FS?
      """)
  void linesThatConfDrops(String line, String reason) {
    assertThat(onLine(line))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .contains(reason);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "#CONFIG_B=y",
        "#CONFIG_B is not set",
        "#CONFIG_GONE is not set",
        "# this is not set",
        "# LAMP is not set up by the boot loader",
        "#CONFIG_LAMP is not set\nCONFIG_LAMP=y",
        "CONFIG_A=y /* needs CONFIG_B=y */",
        "CONFIG_A=y //CONFIG_B=y",
        "CONFIG_LABEL=\"x\" unless CONFIG_B=y",
        "#\tCONFIG_LAMP is not set\n--- scripts/kconfig/confdata.c\nmemcmp(line + 2, CONFIG_, 7)",
        "ARCH=arm",
        "LAMP=y",
        "CONFIG_A=y # CONFIG_B=y",
        "CONFIG_LABEL=\"CONFIG_B=y\"",
        "CONFIG_LABEL=\"a\\\" CONFIG_B=y\""
      })
  void linesThatLoseNothing(String line) {
    assertThat(onLine(line)).isEmpty();
  }
}
