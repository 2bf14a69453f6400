package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;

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
}
