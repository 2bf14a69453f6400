package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class StaleFlagsTest {
  @Test
  void flagsForNoObject() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-$(CONFIG_A) += pack.o
        pack-y := NCR.o sub/x.o
        obj-$(CONFIG_BROKEN) += old.o
        hostprogs += gen
        CFLAGS_shared.o := -DSHARED
        CFLAGS_NCR.o := $(CFLAGS_shared.o)
        CFLAGS_sub/x.o := -O1
        CFLAGS_old.o := -O1
        HOSTCFLAGS_gen.o := -O1
        KCSAN_INSTRUMENT_BARRIERS_old.o := y
        CFLAGS_REMOVE_gone.o := -pg # Noncompliant
        KASAN_SANITIZE_lost.o := n # Noncompliant
        --- NCR.c sub/x.c old.c gen.c
        """)
                .verify(StaleFlags.KEY))
        .extracting(Finding::subject)
        .containsExactly("gone.o", "lost.o");
  }
}
