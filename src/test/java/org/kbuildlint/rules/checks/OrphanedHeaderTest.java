package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class OrphanedHeaderTest {
  private static final String DEAD_DRIVER =
      """
      --- Makefile
      obj-y += main.o
      obj-$(CONFIG_BROKEN) += old.o
      --- main.c
      #include "shared.h"
      --- old.c
      #include "shared.h"
      #include "old.h"
      --- shared.h old.h
      """;

  @Test
  void saysWhoElseMayUseAHeader() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += main.o
                    --- main.c
                    #if 0
                    #include "debug.h"
                    #endif
                    --- debug.h
                    --- silenced.h
                    /* kbuildlint: ignore orphaned-header */
                    --- old.h
                    // Noncompliant file
                    #include "older.h"
                    --- older.h include/lamp.h
                    // Noncompliant file
                    """)
                .verify(OrphanedHeader.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "lamp.h is never used: nothing in this tree includes it",
            "old.h is never used: nothing includes it",
            "older.h is never used: only old.h includes it, which is not built either");
  }

  @Test
  void aGateListsTheHeadersThatDieWithItOnlyWhileTheRuleIsOn() {
    Fixture fixture = Fixture.withKconfig(DEAD_DRIVER);

    assertThat(fixture.report(List.of(UnselectableGate.KEY, OrphanedHeader.KEY)).findings())
        .singleElement()
        .satisfies(
            gate -> {
              assertThat(gate.units()).containsExactly("old.c", "old.h");
              assertThat(gate.ownUnits()).containsExactly("old.c");
            });
    assertThat(fixture.findings(UnselectableGate.KEY).get(0).units()).containsExactly("old.c");
  }

  @Test
  void aModulesHeaderMayStandInForOneOfTheKernel() {
    Fixture.of(
            """
            --- Makefile
            obj-m += lamp.o
            LINUXINCLUDE := -I$(src)/include $(LINUXINCLUDE)
            --- lamp.c include/linux/newer.h
            --- left.h
            // Noncompliant file
            """)
        .verify(OrphanedHeader.KEY);
  }
}
