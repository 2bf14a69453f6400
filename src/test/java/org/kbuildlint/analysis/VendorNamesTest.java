package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.rules.Finding;

/** Names that vendors compute, and sources that come from odd places. */
class VendorNamesTest {
  private static final String STRINGS =
      """
      config CHIP
        string "chip"
      config FIXED
        string
        default "oak"
      --- configs/one_defconfig
      CONFIG_CHIP="gpu mali r2"
      CONFIG_FIXED="elm"
      --- configs/two_defconfig
      CONFIG_CHIP="soc/fir"
      """;

  @Test
  void theWordsOfADefconfigsStringNameFolders() {
    Fixture tree =
        Fixture.withKconfig(
            STRINGS
                + """
        --- Kbuild
        obj-y += $(word 2,$(subst ",,$(CONFIG_CHIP)))/
        --- mali/Makefile
        obj-y += rev_$(word 3,$(subst ",,$(CONFIG_CHIP))).o
        --- mali/rev_r2.c mali/rev_r3.c mali/left.c
        """);

    assertThat(tree.faults()).containsExactly("orphaned-source mali/left.c");
    List<Unit> compiled =
        tree.ask(
            analysis ->
                new Units(analysis)
                    .under(
                        analysis.variantsOf(Optional.empty()),
                        DotConfig.parse("", "CONFIG_CHIP=\"gpu mali r2\"", "CONFIG_")));
    assertThat(compiled).extracting(Unit::path).containsExactly("mali/rev_r2.c");
  }

  @Test
  void onlyAStringWithAPromptTakesADefconfigsValue() {
    assertThat(
            Fixture.withKconfig(
                    STRINGS
                        + """
        --- Kbuild
        obj-y += board/$(shell echo $(CONFIG_CHIP))/ fixed/$(shell echo $(CONFIG_FIXED)).o
        --- board/soc/fir/Makefile
        obj-y += a.o
        --- board/soc/fir/a.c fixed/oak.c fixed/elm.c
        """)
                .faults())
        .containsExactly("orphaned-source fixed/elm.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"radio_$(name).o", "radio_zx9.o"})
  void anUnknownPieceMaySpellACompositesParts(String unit) {
    Fixture tree =
        Fixture.withKconfig(
            "--- Kbuild\nname = $(shell cat name)\nparts := mac/tx.o\nobj-y += "
                + unit
                + "\nradio_$(name)-objs += $(parts)\n--- mac/tx.c mac/left.c\n");

    assertThat(tree.faults()).containsExactly("orphaned-source mac/left.c");
  }

  @Test
  void siblingsThatIncludeEachOtherByAnUnknownNameComeToAnEnd() {
    String siblings =
        IntStream.range(0, 12)
            .mapToObj(i -> "gfx/r" + i + "/Kbuild")
            .collect(Collectors.joining(" "));
    Fixture tree =
        Fixture.withKconfig(
            "--- Kbuild\nobj-y += gfx/r0/\n--- "
                + siblings
                + "\nsrc := ./$(src)\nobj-y += core.o\n"
                + "-include $(src)/../$(shell cat which)/Kbuild\n".repeat(4)
                + "--- gfx/soc/Kbuild\nobj-y += ../soc/power.o\n--- gfx/r0/core.c gfx/soc/power.c\n");

    assertThat(tree.faults()).isEmpty();
    assertThat(tree.filesOf(FileClass.UNIT)).contains("gfx/soc/power.c");
  }

  @Test
  void doubtReachesWhatTheTextOfTheMakefileCanMatch() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Kbuild
        obj-y += gfx/core/
        --- gfx/core/Makefile
        include $(src)/../$(shell cat which)/Kbuild
        --- gfx/soc/power.c other/left.c
        """);

    assertThat(tree.filesOf(FileClass.UNKNOWN)).containsExactly("gfx/soc/power.c");
    assertThat(tree.filesOf(FileClass.ORPHAN)).containsExactly("other/left.c");
  }

  @Test
  void recipesUseSourcesThroughGlobsLoopsAndCd() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        obj-y += fw/
        --- fw/Makefile
        always-y += one two three
        suffix := .c
        cmd_all = $(CC) -o $@ $(src)/all/*$(suffix)
        $(obj)/one:
        \t$(call if_changed,all)
        $(obj)/two:
        \tfor f in a b; do $(CC) -c $(src)/loop/$$f.c; done
        $(obj)/three:
        \tcd $(src)/deep && $(CC) main.c
        --- fw/all/x.c fw/loop/a.c fw/loop/b.c fw/loop/c.c fw/deep/main.c
        """)
                .faults())
        .containsExactly("orphaned-source fw/loop/c.c");
  }

  @Test
  void aScriptThatNamesAnOrphanLeavesItUnknown() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        obj-y += a.o
        --- ci/build.sh
        cc -c drv/probe.c other/left.c
        # cc -c drv/old.c
        --- drv/Makefile.win
        all: tool.o
        --- a.c drv/probe.c drv/old.c drv/left.c drv/tool.c
        """)
                .faults())
        .containsExactly(
            "orphaned-source drv/left.c",
            "orphaned-source drv/old.c",
            "incomplete ci/build.sh:1",
            "incomplete drv/Makefile.win:1");
  }

  @Test
  void aNameWithAGapOrFromACommandIsNotMissing() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        bits := $(if $(CONFIG_B),32)
        obj-y += start_$(bits).o
        obj-y += end_$(unset).o
        $(shell cp /vendor/glue.c $(src)/glue.c)
        obj-y += glue.o
        --- start_32.c
        """)
                .faults())
        .containsExactly("missing-source Kbuild:3 end_.o");
  }

  @Test
  void oneBoardsDefaultIsNotMissingForAnother() {
    assertThat(
            Fixture.withKconfig(
                    "config TREE\n  string \"tree\"\n"
                        + IntStream.range(0, 6)
                            .mapToObj(i -> "  default \"t" + i + "\" if B\n")
                            .collect(Collectors.joining())
                        + "--- Kbuild\nobj-y += b/\n--- b/Makefile\nobj-y += $(shell echo $(CONFIG_TREE))/board.o\n--- b/t0/board.c\n")
                .faults())
        .isEmpty();
  }

  @Test
  void aReadmeHidesNoKernelCode() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        obj-y += a.o
        --- a.c drv/README ref/README ref/blob.S
        --- drv/lost.c
        #include <linux/module.h>
        """)
                .faults())
        .containsExactly("orphaned-source drv/lost.c");
  }

  @Test
  void orphansThatOneChangeWouldBringBackShareACause() {
    List<Finding> orphans =
        Fixture.withKconfig(
                """
        --- Kbuild
        obj-$CONFIG_A += a.o
        --- drv/Makefile
        obj-y += b.o net/
        --- drv/net/Makefile
        obj-y += c.o
        --- a.c drv/b.c drv/net/c.c
        """)
            .findings("orphaned-source");

    assertThat(orphans.get(0).message()).contains("$CONFIG_A lacks its brackets");
    assertThat(orphans.subList(1, 3))
        .extracting(Finding::cause)
        .containsOnly("the build never reads drv/Makefile");
  }
}
