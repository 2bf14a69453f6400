package org.kbuildlint.kconfig.model;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;

class DefaultsTest {
  /** In conf the negation of m is m, and a default applies if its condition is m. */
  @ParameterizedTest
  @CsvSource({"n, true", "m, true", "y, false"})
  void aDefaultBehindANegationAppliesUnlessTheSymbolIsY(String bus, boolean applies) {
    Project project =
        Fixture.of(
                """
        --- Kconfig
        mainmenu "t"
        config BUS
          tristate "bus"
        config BOARD
          string
          default "plain" if !BUS
          default "wired"
        --- Kbuild
        obj-y += a.o
        --- a.c
        """)
            .ask(Analysis::project);
    DotConfig config = DotConfig.parse(".config", "CONFIG_BUS=" + bus, "CONFIG_");

    Condition plain =
        Defaults.whenGiving(
            new SymbolAtom.HasValue("BOARD", "plain"),
            project.variants().get(0).model(),
            project.conditions());

    assertThat(plain.holds(atom -> config.holds((SymbolAtom) atom))).isEqualTo(applies);
  }
}
