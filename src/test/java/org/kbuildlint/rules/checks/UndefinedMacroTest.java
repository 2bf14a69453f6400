package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.SourceTree;

class UndefinedMacroTest {
  @Test
  void typosAndLostPrefixes() {
    assertThat(
            Fixture.withKconfig(
                    """
        config FILTER
          bool "f"
        config ATH_DEBUG
          bool "d"
        --- Kbuild
        obj-y += a.o
        --- a.c
        #if defined(CONFIG_B) || \\
            defined(CONFIG_FILTRE) || defined(CONFIG_FILTRE_MODULE) // Noncompliant
        #elif FILTER // Noncompliant
        #endif
        int x = IS_ENABLED(CONFIG_CONFIG_FILTER); // Noncompliant
        int y = IS_ENABLED(CONFIG_MTK_DEBUG); // Noncompliant
        """)
                .verify(UndefinedMacro.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "CONFIG_FILTRE is never defined: no Kconfig file, #define or -D gives it; did you mean CONFIG_FILTER?",
            "FILTER is never defined: it is a Kconfig symbol without its prefix; did you mean CONFIG_FILTER?",
            "CONFIG_CONFIG_FILTER is never defined: no Kconfig file, #define or -D gives it; did you mean CONFIG_FILTER?",
            "CONFIG_MTK_DEBUG is never defined: no Kconfig file, #define or -D gives it");
  }

  @Test
  void namesThatSomethingGives() {
    Fixture.withKconfig(
            """
        config DEBUG
          bool "d"
        --- Kbuild
        obj-y += d/
        ccflags-y += -D CONFIG_SPACED -DCONFIG_CHIP_$(CHIP)
        --- d/Makefile
        obj-y += a.o
        names := CONFIG_LISTED
        parts := PART
        ccflags-y += $(addprefix -D,$(names)) $(foreach p,$(parts),-DCONFIG_$(p))
        ccflags-$(CONFIG_ONLY_READ) += -O2
        $(obj)/made.h:
        \techo "#define CONFIG_WRITTEN 1" > $@
        --- d/Kconfig.unread
        config UNREAD
          bool "u"
        --- d/a.c
        #include "table.def"
        /* #define CONFIG_OFFERED */
        #if CONFIG_SPACED + CONFIG_CHIP_7 + CONFIG_LISTED + CONFIG_PART + CONFIG_WRITTEN
        #elif CONFIG_UNREAD + CONFIG_OFFERED + CONFIG_IN_TABLE + CONFIG_A_MODULE + DEBUG
        #elif CONFIG_ONLY_READ // Noncompliant
        #endif
        --- d/table.def
        #define CONFIG_IN_TABLE 1
        """)
        .verify(UndefinedMacro.KEY);
  }

  @Test
  void testsThatAreMeantNeverToHold() {
    Fixture.withKconfig(
            """
        --- Kbuild
        obj-y += a.o
        --- a.c
        #if 0
        #ifdef CONFIG_PARKED
        #endif
        int x = IS_ENABLED(CONFIG_PARKED);
        #elif 0 && CONFIG_PARKED
        #elif defined(CONFIG_OLD)
        #error CONFIG_OLD is gone
        #elif defined(CONFIG_NEW) // Noncompliant
        #endif
        """)
        .verify(UndefinedMacro.KEY);
  }

  @Test
  void moduleNeedsItsKernel() {
    SourceTree module =
        MemoryTree.of(
            """
        --- Kbuild
        obj-m += a.o
        --- a.c
        #ifdef CONFIG_TYPO
        #elif CONFIG_B + CONFIG_IN_HEADER
        #endif
        """);
    SourceTree kernel =
        MemoryTree.of(
            Fixture.KCONFIG
                + "--- Kbuild\nobj-y += k.o\n--- k.c\n--- include/k.h\n#define CONFIG_IN_HEADER 1\n");
    assertThat(Fixture.of(module).findings(UndefinedMacro.KEY)).isEmpty();
    assertThat(new Fixture(module, Optional.of(kernel), Map.of()).findings(UndefinedMacro.KEY))
        .extracting(Finding::subject)
        .containsExactly("CONFIG_TYPO");
  }

  @Test
  void bareNameNeedsGroundsThatTheSymbolIsMeant() {
    Fixture.withKconfig(
            """
        source "yard/shed/Kconfig"
        --- yard/shed/Kconfig
        config RAKE
          bool "r"
        config RAKE_LOG
          bool "l"
        config RAKE_HAS_TEETH
          bool "t"
        --- Kbuild
        obj-y += pond/far.o pond/mixed.o yard/shed/beside.o yard/shed/loft/below.o yard/shed/both.o
        --- pond/far.c
        #if defined(RAKE) || RAKE_LOG
        #elif IS_ENABLED(RAKE) // Noncompliant
        #elif defined(RAKE_HAS_TEETH) // Noncompliant
        #endif
        --- pond/mixed.c
        #if CONFIG_RAKE || CONFIG_RAKE_LOG
        #endif
        #ifdef RAKE
        #elif RAKE_LOG // Noncompliant
        #endif
        --- yard/shed/beside.c
        #ifdef RAKE // Noncompliant
        #endif
        --- yard/shed/both.c
        #ifdef CONFIG_RAKE_HAS_TEETH
        #elif defined(RAKE_HAS_TEETH)
        #if RAKE_HAS_TEETH
        #endif
        #endif
        --- yard/shed/loft/below.c
        #ifdef RAKE
        #elif RAKE_LOG // Noncompliant
        #endif
        """)
        .verify(UndefinedMacro.KEY);
  }
}
