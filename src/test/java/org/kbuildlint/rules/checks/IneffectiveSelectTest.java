package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class IneffectiveSelectTest {

  @Test
  void linesThatConfPassesOver() {
    assertThat(
            Fixture.withKconfig(
                    """
        config BOARD
          bool "board"
          select GLOSS # Noncompliant
          imply GLOSS if B # Noncompliant
          select SIZE # Noncompliant
          select EXTRA_SHINE
          select B
          select NOWHERE
        config SIZE
          int "size"
        choice
          prompt "glaze"
          default B if A # Noncompliant
          default y if B # Noncompliant
          default GLOSS
        config MATT
          bool "matt"
        config GLOSS
          bool "gloss"
        config EXTRA_SHINE
          bool "extra"
          depends on GLOSS
        endchoice
        --- Kbuild
        """)
                .verify(IneffectiveSelect.KEY))
        .extracting(Finding::message)
        .contains(
            "\"select SIZE\" has no effect: SIZE is no bool or tristate",
            "\"default B\" picks no member: B is no member of this choice");
  }

  @Test
  void oneArchitectureOnWhichItWorksIsEnough() {
    Fixture.withKconfig(
            """
        source "arch/$(SRCARCH)/Kconfig"
        config BOARD
          bool "board"
          select BIG
        --- arch/fern/Kconfig
        config BIG
          bool
        --- arch/moss/Kconfig
        choice
          prompt "order"
        config BIG
          bool "big"
        endchoice
        config PEAT
          bool "peat"
          select BIG # Noncompliant
        --- Kbuild arch/fern/Kbuild arch/moss/Kbuild
        """)
        .verify(IneffectiveSelect.KEY);
  }
}
