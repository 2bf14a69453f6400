package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;

class UnreachableBuildFileTest {
  @Test
  void filesThatNothingReads() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-$(CONFIG_BROKEN) += old/
        --- old/Makefile tools/Makefile
        obj-y += x.o
        --- lost/Makefile
        obj-y += x.o # Noncompliant file
        --- lost/Kconfig
        config LOST # Noncompliant file
          bool
        """)
                .verify(UnreachableBuildFile.KEY))
        .hasSize(2);
  }
}
