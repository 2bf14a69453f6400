package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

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

  @Test
  void filesThatOnlyUnreadOnesName() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += main.o
                    --- attic/Kconfig
                    source "attic/trunk/Kconfig"
                    --- attic/Makefile
                    obj-y += trunk/ # Noncompliant file
                    --- attic/trunk/Kconfig
                    config TRUNK # Noncompliant file
                      bool
                    --- attic/trunk/Makefile
                    obj-y += hat.o # Noncompliant file
                    """)
                .verify(UnreachableBuildFile.KEY))
        .extracting(Finding::message)
        .endsWith(
            "attic/trunk/Kconfig is never read: no Kconfig file that is read sources it",
            "attic/trunk/Makefile is never read: no Makefile that is read enters its folder or includes it");
  }
}
