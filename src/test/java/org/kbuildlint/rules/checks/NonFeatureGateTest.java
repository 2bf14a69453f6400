package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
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

  @ParameterizedTest
  @CsvSource({
    "obj-(CONFIG_B), fire.o, obj-$(CONFIG_B)",
    "obj-CONFIG_B, fire.o, obj-$(CONFIG_B)",
    "kiln-{CONFIG_B}, fire.o, kiln-$(CONFIG_B)",
    "0obj-y, fire.o, obj-y",
    "ojb-$(CONFIG_B), fire.o, obj-$(CONFIG_B)",
    "obj_$(CONFIG_B), fire.o, obj-$(CONFIG_B)",
    "objs-m, fire.o, obj-m",
    "obj-Y, fire.o, obj-y",
    "hostporgs, fire, hostprogs",
    "hostprog-y, fire, hostprogs-y"
  })
  void aMisspeltListIsNamedByItsFindingAndByItsOrphan(String name, String word, String meant) {
    Fixture fixture =
        Fixture.withKconfig(
            "--- Kbuild\nobj-y += a.o\n%s += %s # Noncompliant\n--- a.c fire.c\n"
                .formatted(name, word));
    String fault = "nothing reads the list " + name + "; did you mean " + meant + "?";
    assertThat(fixture.verify(NonFeatureGate.KEY))
        .extracting(Finding::message)
        .containsExactly(fault);
    assertThat(fixture.findings(OrphanedSource.KEY))
        .extracting(Finding::message)
        .containsExactly("fire.c is never built: " + word + " is listed in Kbuild:2, but " + fault);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "objs-y += fire.o;obj-y += $(objs-y)",
        "obj2-y += fire.o;obj-y += obj2.o",
        "obj2-$(CONFIG_B) += fire.o;obj-y += $(foreach n,1 2,$(obj$(n)-y))",
        "objs-y += fire.o;export objs-y",
        "obj-y$(CONFIG_B) += fire.o",
        "obj-n += fire.o",
        "obj- += fire.o",
        "objs-y := -O2"
      })
  void aListOfTheMakefilesOwnIsNotMisspelt(String lines) {
    assertThat(
            Fixture.withKconfig("--- fire.c\n--- Kbuild\n" + lines.replace(";", "\n") + "\n")
                .findings(NonFeatureGate.KEY))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "AUTOFS_FS | AUTOFS4_FS | ; did you mean CONFIG_AUTOFS_FS?",
        "KILN_FAN | KILN_FANS | ; did you mean CONFIG_KILN_FAN?",
        "CONFIG_KILN | KILN | ; drv/Kconfig:1 says config CONFIG_KILN, and should leave out the prefix"
      })
  void suggestions(String defined, String used, String hint) {
    assertThat(
            Fixture.withKconfig(
                    """
        source "drv/Kconfig"
        --- Kbuild
        obj-y += drv/
        --- drv/Kconfig
        config %s
          bool "x"
        --- drv/Makefile
        obj-$(CONFIG_%s) += a.o
        --- drv/a.c
        """
                        .formatted(defined, used))
                .findings(NonFeatureGate.KEY))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .endsWith(hint);
  }
}
