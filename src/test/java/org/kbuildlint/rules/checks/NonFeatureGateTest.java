package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.SourceTree;

class NonFeatureGateTest {
  @Test
  void raisesWhereNothingSetsTheVariable() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
                config SERIAL_PORT
                  bool "s"
                --- Makefile
                obj-$(CONFIG_SERAIL_PORT) += serial.o # Noncompliant
                ifdef FUTURE # Noncompliant
                obj-y += one.o
                obj-$(CONFIG_TYPO) += two.o
                endif
                LOCAL := n
                obj-$(LOCAL) += local.o
                ifndef CONFIG_NOTHING
                obj-y += always.o
                endif
                ccflags-$(CONFIG_NOTHING) += -g
                --- serial.c one.c two.c local.c always.c
                """)
            .verify(NonFeatureGate.KEY);
    assertThat(findings.get(0).message()).endsWith("did you mean CONFIG_SERIAL_PORT?");
    assertThat(findings.get(1).units()).containsExactly("one.c", "two.c");
  }

  @Test
  void namesTheKconfigFileThatDefinesTheSymbolButIsNotSourced() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += kiln/
                    --- kiln/Kconfig
                    config KILN
                      bool "kiln"
                    --- kiln/Makefile
                    obj-$(CONFIG_KILN) += kiln.o # Noncompliant
                    --- kiln/kiln.c
                    """)
                .verify(NonFeatureGate.KEY))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .contains("kiln/Kconfig");
  }

  @Test
  void symbolOfAnotherArchitecture() {
    assertThat(
            Fixture.of(
                    """
                    --- Kconfig
                    mainmenu "Test"
                    source "arch/$(SRCARCH)/Kconfig"
                    --- Kbuild
                    obj-y += arch/$(SRCARCH)/
                    --- arch/oak/Kconfig
                    config FPU
                      bool "f"
                    --- arch/elm/Kconfig arch/oak/Kbuild arch/elm/fpu.c
                    --- arch/elm/Kbuild
                    obj-$(CONFIG_FPU) += fpu.o # Noncompliant
                    """)
                .verify(NonFeatureGate.KEY)
                .get(0)
                .message())
        .endsWith("no Kconfig symbol on elm, where this line is read; it is one on oak");
  }

  @Test
  void variablesThatTheTeamPassesAreSet() {
    SourceTree tree = MemoryTree.of(Fixture.KCONFIG + "--- Makefile\nobj-$(EXTRA) += x.o\n--- x.c");
    assertThat(
            new Fixture(tree, Optional.empty(), Map.of(ProjectSettings.VARIABLES, "EXTRA=y"))
                .faults())
        .isEmpty();
  }

  @Test
  void variablesThatAnOuterBuildGivesAreSwitches() {
    Fixture.withKconfig(
            """
            --- Makefile
            obj-$(TRACING) += trace.o
            obj-$(CONFIG_ADDON) += addon.o
            ifeq ($(strip $(MODE)),factory)
            obj-y += factory.o
            endif
            ifneq ($(filter eng userdebug,$(VARIANT)),)
            obj-y += debug.o
            endif
            ifeq ($(strip $(NOBODYS)),y) # Noncompliant
            obj-y += nobodys.o
            endif
            ifeq ($(CONFG_BOARD),"fir") # Noncompliant
            obj-y += fir.o
            endif
            --- AndroidKernel.mk
            kernel:
            \t$(MAKE) -C kernel TRACING=$(TRACING) CONFIG_ADDON=m
            --- trace.c addon.c factory.c debug.c nobodys.c fir.c
            """)
        .verify(NonFeatureGate.KEY);
  }
}
