package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

class DeadBlockTest {
  private static final String SYMBOLS =
      """
      config C
        bool "c"
        depends on !B
      config N
        int "n"
        depends on B
        range 2 8
      config H
        hex
        default 0x10 if C
        default 0x20
      """;

  private static Fixture unit(String gate, String code) {
    return Fixture.withKconfig(SYMBOLS + "--- Kbuild\nobj-" + gate + " += a.o\n--- a.c\n" + code);
  }

  private static List<String> evidenceOf(Finding finding) {
    return finding.related().stream()
        .map(note -> note.location().path() + ": " + note.message())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "defined CONFIG_B && defined(CONFIG_C)",
        "CONFIG_B + CONFIG_C == 2",
        "(CONFIG_B ? CONFIG_C : 0) << 1",
        "IS_BUILTIN(CONFIG_A) && IS_MODULE(CONFIG_A)",
        "IS_REACHABLE(CONFIG_A) && !IS_ENABLED(CONFIG_A)",
        "defined(CONFIG_A_MODULE) && !defined(CONFIG_MODULES)",
        "CONFIG_N > 8",
        "CONFIG_N == 1",
        "010 < CONFIG_N",
        "CONFIG_N && CONFIG_C",
        "CONFIG_N > 5 && CONFIG_N <= 5",
        "CONFIG_H != 16 && CONFIG_H != (1UL << 5)",
        "CONFIG_BROKEN && OTHER(1, (2)) && __has_include(<x.h>)",
        "CONFIG_BROKEN * -1 % 'a' & ~0"
      })
  void testThatNeverHolds(String test) {
    unit("y", "#if " + test + " // Noncompliant\nint x;\n#endif\n").verify(DeadBlock.KEY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CONFIG_N >= 8",
        "CONFIG_N == 5",
        "CONFIG_N < 2",
        "CONFIG_N * 2 > 8",
        "CONFIG_H == 0x10",
        "CONFIG_BROKEN || CONFIG_B && !CONFIG_C",
        "CONFIG_BROKEN || OTHER",
        "CONFIG_B && OTHER && !OTHER",
        "CONFIG_BROKEN OTHER 1",
        "CONFIG_BROKEN - 1 > 0U",
        "IS_REACHABLE(CONFIG_A) && !IS_BUILTIN(CONFIG_A)",
        "0 && CONFIG_BROKEN",
        "CONFIG_BROKEN && CONFIG_TYPO"
      })
  void testThatMayHoldOrIsMeantNotTo(String test) {
    assertThat(unit("y", "#if " + test + "\nint x;\n#endif\n").verify(DeadBlock.KEY)).isEmpty();
  }

  @Test
  void evidenceIsTheFewestLinesOfTheOutermostBlock() {
    List<Finding> findings =
        unit(
                "$(CONFIG_B)",
                """
        #ifdef CONFIG_A
        #ifdef CONFIG_C // Noncompliant
        #ifdef CONFIG_BROKEN
        int x;
        #endif
        #endif
        #ifdef CONFIG_A
        int y;
        #else // Noncompliant
        int z;
        #endif
        #endif
        """)
            .verify(DeadBlock.KEY);
    assertThat(findings)
        .extracting(Finding::message)
        .containsExactly(
            "this block is never compiled: CONFIG_C is never enabled where this file is built",
            "this block is never compiled: CONFIG_A never has the value that it needs inside the"
                + " conditional at line 1");
    assertThat(evidenceOf(findings.get(0)))
        .containsExactly("Kbuild: obj-$(CONFIG_B) += a.o", "Kconfig: C depends on !B");
    assertThat(evidenceOf(findings.get(1)))
        .containsExactly("a.c: #ifdef CONFIG_A", "a.c: else, after #ifdef CONFIG_A");
  }

  @Test
  void guardsAndFallbacks() {
    unit(
            "$(CONFIG_B)",
            """
        #ifdef CONFIG_N
        #define SIZE CONFIG_N
        #else
        #define SIZE 4
        #endif
        #if CONFIG_N > 8
        #define SIZE 8
        #endif
        #ifdef CONFIG_C
        # ifndef CONFIG_A
        #  warning odd
        # endif
        #endif
        #ifndef CONFIG_B
          BUILD_BUG();
        #elif 1 || CONFIG_A
        int x;
        #elif CONFIG_A
        int y;
        #endif
        #ifndef CONFIG_B // Noncompliant
          BUILD_BUG_ON(SIZE > 2);
        #endif
        """)
        .verify(DeadBlock.KEY);
  }

  @Test
  void whatChangesASymbolReachesOnlyItsOwnUnits() {
    Fixture.withKconfig(
            """
        --- Kbuild
        obj-$(CONFIG_B) += flag/ forced/ plain.o
        --- flag/Makefile
        obj-y += a.o
        ccflags-y += -UCONFIG_B
        --- flag/a.c forced/a.c
        #ifndef CONFIG_B
        int x;
        #endif
        --- forced/Makefile
        obj-y += a.o
        ccflags-y += -include $(src)/fake.h
        --- forced/fake.h
        #undef CONFIG_B
        --- plain.c
        #ifndef CONFIG_B // Noncompliant
        int x;
        #endif
        """)
        .verify(DeadBlock.KEY);
  }

  @Test
  void selectOverridesADependency() {
    assertThat(
            Fixture.withKconfig(
                    """
        config FORCED
          bool
          depends on BROKEN
        config FORCER
          bool "f"
          select FORCED
        --- Kbuild
        obj-y += a.o
        --- a.c
        #ifdef CONFIG_FORCED
        int x;
        #endif
        """)
                .verify(DeadBlock.KEY))
        .isEmpty();
  }

  @Test
  void onlyFilesThatSeeTheConfigurationAreChecked() {
    Fixture.withKconfig(
            """
        --- Kbuild
        obj-y += a.o
        obj-$(CONFIG_BROKEN) += dead.o
        hostprogs := host
        always-y := host
        --- a.c
        #include "a.h"
        #include <uapi/user.h>
        --- a.h
        #ifdef CONFIG_BROKEN // Noncompliant
        int x;
        #endif
        --- dead.c host.c orphan.c tools/t.c
        #include "their.h"
        #ifdef CONFIG_BROKEN
        int x;
        #endif
        --- their.h include/uapi/user.h tools/t.h
        #ifdef CONFIG_BROKEN
        int x;
        #endif
        """)
        .verify(DeadBlock.KEY);
  }

  @Test
  void headerServesItsArchitectureUnlessAnotherReachesForIt() {
    Fixture.withKconfig(
            """
        source "arch/$(SRCARCH)/Kconfig"
        --- Kbuild
        obj-y += a.o
        --- a.c
        #include <asm/own.h>
        #include "arch/fern/lent.h"
        --- arch/fern/Kconfig arch/fern/Makefile arch/moss/Makefile
        --- arch/fern/include/asm/own.h
        #ifdef CONFIG_DAMP // Noncompliant
        int x;
        #endif
        --- arch/fern/lent.h include/any.h
        #ifdef CONFIG_DAMP
        int x;
        #endif
        --- arch/moss/Kconfig
        config DAMP
          bool "d"
        """)
        .verify(DeadBlock.KEY);
  }

  @Test
  void commentSilencesItsOwnTestOrElseTheFile() {
    String blocks =
        """
        /* kbuildlint: ignore dead-block */
        #ifdef CONFIG_BROKEN
        int x;
        #elif CONFIG_BROKEN && \\
          CONFIG_B // kbuildlint: ignore dead-block
        int y;
        #endif
        #ifdef CONFIG_BROKEN // Noncompliant
        int z;
        #endif
        """;
    unit("y", blocks).verify(DeadBlock.KEY);
    assertThat(unit("y", "// kbuildlint: ignore dead-block\n\n" + blocks).findings(DeadBlock.KEY))
        .isEmpty();
  }

  @Test
  void malformedFileGetsOneNoteAndTheRestIsChecked() {
    Report report =
        unit("y", "#ifdef CONFIG_BROKEN\nint x;\n--- b.h\n#ifdef CONFIG_BROKEN\nint x;\n#endif\n")
            .report(List.of(DeadBlock.KEY, UndefinedMacro.KEY));
    assertThat(report.findings())
        .extracting(Finding::location)
        .containsExactly(Location.ofLine("b.h", 1));
    assertThat(report.incomplete())
        .extracting(Problem::location)
        .containsExactly(Location.ofLine("a.c", 1));
  }

  @Test
  void gateOfAModuleMayBeGivenToMakeAlone() {
    Fixture.of(
            """
        --- Kbuild
        obj-$(CONFIG_OWN) += a.o
        --- a.c
        #if !IS_ENABLED(CONFIG_OWN)
        int x;
        #ifdef CONFIG_OWN // Noncompliant
        int y;
        #endif
        #endif
        """)
        .verify(DeadBlock.KEY);
  }

  @Test
  void namesBothSymbolsWhereOnlyTheirCombinationIsImpossible() {
    assertThat(
            unit(
                    "y",
                    """
        #if defined(CONFIG_B) && defined(CONFIG_C) // Noncompliant
        int x;
        #endif
        """)
                .verify(DeadBlock.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "this block is never compiled: CONFIG_B and CONFIG_C never have the values that it needs at the same time");
  }
}
