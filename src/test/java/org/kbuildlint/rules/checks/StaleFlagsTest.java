package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.MemoryTree;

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

  private static List<Finding> ofModule(String scripts, String makefile) {
    return new Fixture(
            MemoryTree.of(
                "--- a.c\n--- Kbuild\nobj-m += a.o\n" + makefile.replace(";", "\n") + "\n"),
            Optional.of(
                MemoryTree.of(
                    Fixture.KCONFIG
                        + "--- Kbuild\n--- scripts/Makefile.lib\nc_flags = "
                        + scripts
                        + "\n")),
            Map.of())
        .findings(StaleFlags.KEY);
  }

  @Test
  void aVariableThatTheKernelNoLongerReads() {
    String flags = "EXTRA_CFLAGS += -DA;EXTRA_CFLAGS := $(EXTRA_CFLAGS) -DB;EXTRA_AFLAGS += -DC";
    assertThat(ofModule("$(ccflags-y) $(asflags-y)", flags))
        .extracting(finding -> finding.location() + " " + finding.subject())
        .containsExactly("Kbuild:2 EXTRA_CFLAGS", "Kbuild:4 EXTRA_AFLAGS");
    assertThat(ofModule("$(ccflags-y)", "ccflags-y += -I$(src);EXTRA_CFLAGS += -DA")).hasSize(1);
    assertThat(ofModule("$(ccflags-y)", "ifdef CONFIG_A;EXTRA_CFLAGS += $(FLAGS);endif"))
        .hasSize(1);
    assertThat(ofModule("$(ccflags-y) $(EXTRA_CFLAGS)", flags)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "EXTRA_CFLAGS += -DA;ccflags-y += $(EXTRA_CFLAGS)",
        "EXTRA_CFLAGS += -DA;ccflags-y += -DB -DA",
        "ccflags-y += -DA;EXTRA_CFLAGS += $(ccflags-y)",
        "EXTRA_CFLAGS += -DA;export EXTRA_CFLAGS",
        "ifeq ($(KERNELRELEASE),);EXTRA_CFLAGS += -DA;endif",
        "FLAGS := -DA;EXTRA_CFLAGS += -DA;ccflags-y += $(FLAGS)",
        "FLAGS := -DA;EXTRA_CFLAGS += $(FLAGS);ccflags-y += -DA",
        "ifeq ($(VERSION),2);EXTRA_CFLAGS += -DA;endif",
        "ifeq ($(shell test $(VERSION) -lt 3 && echo old),old);EXTRA_CFLAGS += -DA;endif",
        "EXTRA_CFLAGS += $(ccflags-y)",
        "EXTRA_CFLAGS :="
      })
  void flagsThatAreNotLost(String makefile) {
    assertThat(ofModule("$(ccflags-y)", makefile)).isEmpty();
  }
}
