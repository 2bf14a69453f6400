package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class UndefinedSymbolTest {
  @Test
  void usesInKconfigAndBesideLists() {
    assertThat(
            Fixture.withKconfig(
                    """
        config X
          bool "x"
          default Y # Noncompliant
          depends on A || MODULE # Noncompliant
          select GONE # Noncompliant
        config N
          hex "n"
          default ff if A = m
          range 0 0x100
        --- Makefile
        ccflags-$(CONFIG_LOST) += -g # Noncompliant
        obj-$(CONFIG_TYPO) += x.o
        CONFIG_OWN := y
        ccflags-$(CONFIG_OWN) += -g # not $(CONFIG_COMMENT)
        --- x.c
        """)
                .verify(UndefinedSymbol.KEY))
        .extracting(Finding::message)
        .startsWith(
            "Y is always n: no Kconfig file defines it; did you mean y?",
            "MODULE is always n: no Kconfig file defines it; did you mean MODULES?");
  }

  @Test
  void conditionalsThatNoGateFindingCovers() {
    Fixture.withKconfig(
            """
            --- Makefile
            ifndef CONFIG_NO_CACHE # Noncompliant
            obj-y += cache.o
            endif
            ifneq ($(CONFIG_A)$(CONFIG_GONE),) # Noncompliant
            obj-y += either.o
            endif
            ifdef CONFIG_TYPO
            obj-y += dead.o
            endif
            --- cache.c either.c dead.c
            """)
        .verify(UndefinedSymbol.KEY);
  }

  @Test
  void selectOfWhatOnlyOtherArchitecturesDefine() {
    assertThat(
            Fixture.withKconfig(
                    """
                    config SHARED
                      bool "shared"
                      select NO_PORTS
                    source "arch/$(SRCARCH)/Kconfig"
                    --- arch/elm/Kconfig
                    config NO_PORTS
                      bool
                    --- arch/oak/Kconfig
                    config OAK
                      def_bool y
                      depends on !NO_PORTS
                      select NO_PORTS # Noncompliant
                    --- Kbuild arch/oak/Kbuild arch/elm/Kbuild
                    """)
                .verify(UndefinedSymbol.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "NO_PORTS is no Kconfig symbol on oak, where this line is read, so the line has no"
                + " effect; it is one on elm");
  }

  @Test
  void lineThatCannotBeReadSparesOnlyWhatItNames() {
    assertThat(
            Fixture.withKconfig(
                    """
                    conifg MAYBE
                    config X
                      bool "x"
                      depends on MAYBE || GONE
                    --- Makefile
                    obj-y += x.o
                    --- x.c
                    """)
                .findings(UndefinedSymbol.KEY))
        .extracting(Finding::subject)
        .containsExactly("GONE");
  }
}
