package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.blocks.Configurator;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.kconfig.model.DotConfig;

/** Variables that people give to make, or edit. */
class SwitchesTest {
  private static Fixture driver(String makefile) {
    return Fixture.withKconfig(
        "--- Makefile\nobj-y += d/\n--- d/Makefile\n"
            + makefile
            + "\n--- d/usb.c d/sdio.c d/lost.c");
  }

  /** Make builds usb.o from each of these, and sdio.o if it is given {@code BUS=sdio}. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "BUS = usb\nobj-y += m.o\nifeq ($(BUS),sdio)\nm-y := sdio.o\nelse\nm-y := usb.o\nendif",
        "BUS = usb\nifeq ($(BUS),sdio)\nobj-y := sdio.o\nendif\nifeq ($(BUS),usb)\nobj-y := usb.o\nendif",
        "BUS = usb\nF := sdio.o\nifeq ($(BUS),usb)\nF := usb.o\nendif\nobj-y += $(F)",
        "BUS = usb\nifeq ($(BUS),usb)\nF ?= usb.o\nendif\nF ?= sdio.o\nobj-y += $(F)",
        "BUS = usb\nobj-y := usb.o sdio.o\nifeq ($(BUS),usb)\nobj-y := $(filter-out sdio.o,$(obj-y))\nendif",
        "BUS = usb\nobj-y += $(if $(filter usb,$(BUS)),usb.o,sdio.o)"
      })
  void theOtherValueKeepsItsFile(String makefile) {
    Fixture tree = driver(makefile);
    assertThat(tree.faults()).containsExactly("orphaned-source d/lost.c");
    assertThat(tree.findings("overwritten-list")).isEmpty();
    assertThat(tree.compiled("", "")).containsExactly("d/usb.c");
  }

  @Test
  void aSourceThatManyBoardsShareBehindSwitchesIsStillDecided() {
    StringBuilder kconfig = new StringBuilder();
    StringBuilder top = new StringBuilder("--- Makefile\n");
    StringBuilder boards = new StringBuilder();
    for (int i = 0; i < 40; i++) {
      kconfig.append("config B%d\n bool \"b\"\n".formatted(i));
      top.append("obj-$(CONFIG_B%d) += b%d/\n".formatted(i, i));
      boards.append(
          "--- b%d/Makefile\nBUS = usb\nifeq ($(BUS),sdio)\nobj-y := ../sdio.o\nelse\nobj-y := ../usb.o\nendif\n"
              .formatted(i));
    }
    Fixture tree =
        Fixture.withKconfig(kconfig.toString() + top + boards + "--- usb.c sdio.c lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
    assertThat(tree.compiled("", "B7=y")).containsExactly("usb.c");
    assertThat(tree.compiled("", "")).isEmpty();
  }

  @Test
  void aDefaultInANameMayBeReplaced() {
    Fixture tree =
        Fixture.withKconfig(
            "--- Makefile\nBUS ?= usb\nobj-y += bus_$(BUS).o\n--- bus_usb.c bus_sdio.c lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
    assertThat(tree.compiled("", "")).containsExactly("bus_usb.c");
  }

  @Test
  void aGateThatNothingSetsIsBlamedThoughItsElseAssignsToo() {
    assertThat(driver("ifdef NEVER\nobj-y := sdio.o\nelse\nobj-y := usb.o\nendif").faults())
        .containsExactly("non-feature-gate d/Makefile:1 NEVER", "orphaned-source d/lost.c");
  }

  @Test
  void whatTheTopMakefileLeavesOpenIsForPeopleToGive() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- scripts/Makefile.build
        --- Makefile
        build := -f scripts/Makefile.build obj
        CC = $(if $(LLVM),clang,$(CROSS_COMPILE)gcc)
        ifeq ($(CONFIG_BROKEN),y)
        -include cross.mk
        endif
        all:
        \t$(MAKE) $(build)=d need-builtin=1
        --- cross.mk
        export CROSS_COMPILE := android-
        --- d/Makefile
        ifdef LLVM
        obj-y += llvm.o
        endif
        ifneq ($(findstring android,$(CROSS_COMPILE)),)
        obj-y += android.o
        endif
        ifdef LLVN
        obj-y += typo.o
        endif
        --- d/llvm.c d/android.c d/typo.c
        """);
    assertThat(tree.faults()).containsExactly("non-feature-gate d/Makefile:7 LLVN");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- AndroidKernel.mk\nkernel:\n\t$(MAKE) -C kernel \\\n\t\tFLAVOUR=$(FLAVOUR)",
        "--- AndroidKernel.mk\nKERNEL_MAKE_OPTION += FLAVOUR=eng",
        "--- build.sh\nexport FLAVOUR=eng\nmake",
        "--- build.sh\nFLAVOUR=eng make -j8"
      })
  void whatAScriptAroundTheTreeGivesToMakeIsASwitch(String caller) {
    Fixture tree =
        Fixture.withKconfig(
            """
            --- Kbuild
            ifeq ($(FLAVOUR),eng)
            obj-y += trace.o
            endif
            ifdef FLAVOR
            obj-y += typo.o
            endif
            obj-y += log$(FLAVOUR).o
            --- trace.c typo.c log.c logeng.c lost.c
            """
                + caller);
    assertThat(tree.faults())
        .containsExactly("non-feature-gate Kbuild:4 FLAVOR", "orphaned-source lost.c");
  }

  @Test
  void whyAndConfigSayThatAFileNeedsASwitch() {
    Fixture tree =
        driver(
            "BUS = usb\nobj-y += $(BUS).o\nifeq ($(BUS),sdio)\nobj-$(CONFIG_B) += sdio.o\nendif");
    assertThat(
            tree.ask(analysis -> new Explainer(analysis, Optional.empty()).explain("d/sdio.c"))
                .reasons())
        .extracting(Explanation.Reason::summary)
        .containsExactly("if B, and make is given other variables than the Makefiles set");
    assertThat(
            tree.ask(
                    analysis ->
                        Configurator.configure(
                            analysis,
                            List.of("d/sdio.c", "d/usb.c"),
                            Optional.empty(),
                            DotConfig.EMPTY))
                .changes())
        .singleElement()
        .asString()
        .startsWith("d/sdio.c is built only if make is given other variables");
  }
}
