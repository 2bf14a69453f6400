package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

/** A gate's finding holds the line that decides, and blames the right symbol. */
class GateEvidenceTest {
  private static List<String> notesOf(Finding finding) {
    return finding.related().stream().map(note -> note.location() + " " + note.message()).toList();
  }

  @Test
  void conditionalAroundTheLineIsEvidenceAndOneCause() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
                config OAK
                  bool "oak"
                  select B
                config ELM
                  bool "elm"
                  select B
                --- Makefile
                ifdef CONFIG_MODULES
                ifeq ($(CONFIG_B),)
                obj-y += clock.o
                obj-$(CONFIG_OAK) += oak.o # Noncompliant
                obj-$(CONFIG_ELM) += elm.o # Noncompliant
                endif
                endif
                --- clock.c oak.c elm.c
                """)
            .verify(UnselectableGate.KEY);
    assertThat(findings.get(0).message()).endsWith("needs while the build comes to it");
    assertThat(notesOf(findings.get(0)))
        .filteredOn(note -> note.startsWith("Makefile"))
        .containsExactly("Makefile:2 it is reached only if !B");
    assertThat(notesOf(findings.get(0))).contains("Kconfig:13 OAK selects B");
    assertThat(findings.get(0).cause()).isEqualTo(findings.get(1).cause());
  }

  @Test
  void conditionalOnTheSameSymbolIsEvidence() {
    Finding finding =
        Fixture.withKconfig(
                """
                --- Makefile
                ifndef CONFIG_B
                obj-y += plain.o
                obj-$(CONFIG_B) += b.o # Noncompliant
                endif
                --- plain.c b.c
                """)
            .verify(UnselectableGate.KEY)
            .get(0);
    assertThat(notesOf(finding)).contains("Makefile:1 it is reached only if !B");
  }

  @Test
  void architectureThatHasTheSymbolIsKeptOutByAnother() {
    Finding finding =
        Fixture.withKconfig(
                """
                source "arch/$(SRCARCH)/Kconfig"
                config FAST
                  bool
                  default y if ELM
                  default y if OAK && BROKEN
                --- arch/oak/Kconfig
                config OAK
                  def_bool y
                --- arch/elm/Kconfig
                config ELM
                  def_bool y
                --- Kbuild
                ifeq ($(CONFIG_FAST),y)
                obj-$(CONFIG_ELM) += elm.o
                obj-$(CONFIG_OAK) += oak.o # Noncompliant
                endif
                --- arch/oak/Kbuild arch/elm/Kbuild elm.c oak.c
                """)
            .verify(UnselectableGate.KEY)
            .get(0);
    assertThat(finding.message()).contains("a symbol only on oak");
    assertThat(notesOf(finding))
        .contains(
            "Kbuild:1 it is reached only if FAST",
            "Kconfig:15 FAST defaults to y if OAK && BROKEN",
            "Kconfig:5 BROKEN has no prompt and no default, and nothing selects it");
  }

  @Test
  void nameThatLostItsDollar() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    ifeq (CONFIG_B,y) # Noncompliant
                    obj-$(CONFIG_B) += b.o
                    endif
                    --- b.c
                    """)
                .verify(UnselectableGate.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "b.o is never built: this test compares fixed text; did you mean $(CONFIG_B)?");
  }

  @Test
  void variableThatIsSetTooLateOrOutOfSight() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
                --- Makefile
                obj-y += one/ two/
                obj-$(CONFIG_LATE) += late.o # Noncompliant
                obj-$(LATER) += later.o # Noncompliant
                CONFIG_LATE := y
                include more.mk
                --- more.mk
                LATER := y
                --- one/Makefile
                export ASIDE := y
                --- two/Makefile
                obj-$(ASIDE) += aside.o # Noncompliant
                --- late.c later.c two/aside.c
                """)
            .verify(NonFeatureGate.KEY);
    assertThat(findings)
        .extracting(finding -> finding.message().replaceFirst(".*, and ", ""))
        .containsExactly(
            "is set only after this line is read",
            "is set only after this line is read",
            "no line that sets it takes effect here");
    assertThat(findings)
        .extracting(finding -> finding.related().get(0).location().toString())
        .containsExactly("Makefile:4", "more.mk:1", "one/Makefile:1");
  }

  @Test
  void elseBranchIsNamedAndTheOwnFolderIsNot() {
    assertThat(
            Fixture.withKconfig(
                    """
                    config CHIP
                      string
                      default "fir" if MODULES
                      default ""
                    --- Makefile
                    obj-$(CONFIG_B) += b/
                    --- b/Makefile
                    ifeq ($(CONFIG_B),y) # Noncompliant
                    obj-y += b.o
                    else
                    obj-y += $(subst ",,$(CONFIG_CHIP))/
                    endif
                    --- b/fir/Makefile b/b.c
                    """)
                .verify(UnselectableGate.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "fir/ is never built from the else branch: CONFIG_B never has the value that the"
                + " else branch needs while the build comes to it");
  }

  @Test
  void gatesThatOneChangeWouldOpenShareTheirCause() {
    Fixture fixture =
        Fixture.withKconfig(
            """
            config SOUND
              bool "sound"
              depends on BROKEN
            if SOUND
            config HORN
              bool "horn"
              select REED
            endif
            config REED
              bool
            config PUMP
              bool "pump"
              depends on B && BROKEN
            config VALVE
              bool "valve"
              depends on SOC_GONE
            config BOTH
              bool "both"
              depends on SOC_GONE && SOUND
            --- Makefile
            obj-$(CONFIG_HORN) += horn.o
            obj-$(CONFIG_REED) += reed.o
            obj-$(CONFIG_PUMP) += pump.o
            obj-$(CONFIG_VALVE) += valve.o
            obj-$(CONFIG_SOC_GONE) += soc.o
            obj-$(CONFIG_BOTH) += both.o
            --- horn.c reed.c pump.c valve.c soc.c both.c
            """);
    assertThat(fixture.report(List.of(UnselectableGate.KEY, NonFeatureGate.KEY)).findings())
        .extracting(Finding::cause)
        .containsExactly(
            "CONFIG_SOUND cannot be enabled",
            "CONFIG_SOUND cannot be enabled",
            "CONFIG_PUMP cannot be enabled",
            "CONFIG_SOC_GONE is no Kconfig symbol",
            "CONFIG_SOC_GONE is no Kconfig symbol",
            "CONFIG_BOTH cannot be enabled");
  }

  @Test
  void anotherChipsNumberIsNoSlip() {
    assertThat(
            Fixture.withKconfig(
                    """
                    config SOC_FIR5420
                      bool "fir"
                    --- Makefile
                    obj-$(CONFIG_SOC_FIR9820) += other.o # Noncompliant
                    obj-$(CONFIG_SOC_FIR4520) += slip.o # Noncompliant
                    --- other.c slip.c
                    """)
                .verify(NonFeatureGate.KEY))
        .extracting(finding -> finding.message().contains("did you mean"))
        .containsExactly(false, true);
  }

  @Test
  void lineThatNamesTheFolderByAStringIsEvidence() {
    Finding finding =
        Fixture.withKconfig(
                """
                config CPU
                  string
                  default "fir" if !B
                  default "elm"
                --- Makefile
                obj-y += $(subst ",,$(CONFIG_CPU))/
                --- fir/Makefile
                obj-$(CONFIG_B) += b.o # Noncompliant
                --- elm/Makefile fir/b.c
                """)
            .verify(UnselectableGate.KEY)
            .get(0);
    assertThat(notesOf(finding)).contains("Makefile:1 it is reached only if CPU=\"fir\"");
  }
}
