package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class OptionBuildsNothingTest {

  @Test
  void onlyAnOptionWithNoOtherEffect() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
        config COMPILE_TEST
          bool "test"
        config CLAY
          bool "clay"
        config SAND
          bool "sand"
          depends on B
        config SILT
          bool "silt"
          depends on B || COMPILE_TEST
        config LOAM
          bool "loam"
        config PEAT
          bool "peat"
        config MOSS
          def_bool PEAT
        config GRIT
          bool "grit"
        config FAST
          bool "fast"
        --- Kbuild
        obj-y += main.o port/deep/grit.o
        obj-$(CONFIG_B) += port/
        --- main.c
        #ifdef CONFIG_LOAM
        #endif
        --- port/Makefile
        obj-y += deep/
        --- port/deep/Makefile
        obj-$(CONFIG_CLAY) += clay.o # Noncompliant
        obj-$(CONFIG_SAND) += sand.o
        obj-$(CONFIG_SILT) += silt.o
        obj-$(CONFIG_LOAM) += loam.o
        obj-$(CONFIG_PEAT) += peat.o
        obj-$(CONFIG_MOSS) += moss.o
        obj-$(CONFIG_GRIT) += grit.o
        obj-y += mill.o
        mill-y := wheel.o
        mill-$(CONFIG_FAST) += fast.o
        --- port/deep/clay.c
        #ifdef CONFIG_CLAY
        #endif
        --- port/deep/sand.c port/deep/silt.c port/deep/loam.c port/deep/peat.c port/deep/moss.c
        --- port/deep/grit.c port/deep/wheel.c port/deep/fast.c
        """)
            .verify(OptionBuildsNothing.KEY);
    assertThat(findings.get(0).message())
        .isEqualTo(
            "CLAY can be on while nothing that it lists is built (with CLAY=y): the build then does not enter port/");
    assertThat(findings.get(0).related().get(0).location()).hasToString("Kbuild:2");
  }
}
