package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class SharedPartTest {

  @Test
  void twoModulesOrAModuleAndTheKernel() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        common := fire.o
        obj-$(CONFIG_A) += gas.o
        obj-m += coal.o
        gas-y := pipe.o $(common)
        coal-y := lump.o $(common) # Noncompliant
        obj-$(CONFIG_B) += ash.o
        coal-y += ash.o # Noncompliant
        obj-y += sub/
        --- sub/Makefile
        obj-m += peat.o
        peat-y := ../lump.o # Noncompliant
        --- fire.c pipe.c lump.c ash.c
        """)
                .verify(SharedPart.KEY))
        .extracting(Finding::message)
        .anyMatch(
            text ->
                text.startsWith(
                    "ash.o is compiled once, but linked into both the kernel and coal.ko"));
  }

  @Test
  void whatNoConfigurationSharesWithAModule() {
    assertThat(
            Fixture.withKconfig(
                    """
        config C
          tristate "c"
          depends on A = n
        config D
          bool "d"
        --- Kbuild
        obj-$(CONFIG_A) += gas.o
        obj-$(CONFIG_C) += coal.o
        gas-y := fire.o
        coal-y := fire.o
        obj-$(CONFIG_B) += left.o
        obj-$(CONFIG_D) += right.o
        left-y := wall.o
        right-y := wall.o
        obj-$(CONFIG_A) += both.o
        obj-$(CONFIG_B) += both.o
        both-y := twice.o
        both-$(CONFIG_D) += twice.o
        --- fire.c wall.c twice.c
        """)
                .findings(SharedPart.KEY))
        .isEmpty();
  }
}
