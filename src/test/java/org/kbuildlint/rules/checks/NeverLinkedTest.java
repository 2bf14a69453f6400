package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;

class NeverLinkedTest {
  @Test
  void builtInObjectOfAModularFolder() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-$(CONFIG_A) += bad/ good/
        obj-$(CONFIG_B) += good/
        --- bad/Makefile
        obj-$(CONFIG_A) += main.o
        obj-$(CONFIG_B) += quirk.o # Noncompliant
        --- good/Makefile
        obj-$(CONFIG_B) += quirk.o
        --- bad/main.c bad/quirk.c good/quirk.c
        """)
                .verify(NeverLinked.KEY)
                .get(0)
                .message())
        .contains("with A=m B=y MODULES=y");
  }

  @Test
  void aSubdirListThatAlsoFeedsTheObjectsIsMeant() {
    Fixture.withKconfig(
            """
        --- Makefile
        obj-y += dts/ plain/
        --- dts/Makefile
        subdir-y += board
        obj-$(CONFIG_B) := $(addsuffix /,$(subdir-y))
        --- dts/board/Makefile
        obj-y += x.o
        --- plain/Makefile
        subdir-y += board
        --- plain/board/Makefile
        obj-y += x.o # Noncompliant
        --- dts/board/x.c plain/board/x.c
        """)
        .verify(NeverLinked.KEY);
  }

  @Test
  void pointsAtTheLineFurtherUpThatMakesAModule() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-$(CONFIG_A) += bus/
        --- bus/Makefile
        obj-y += phy/
        --- bus/phy/Makefile
        obj-y += of.o # Noncompliant
        --- bus/phy/of.c
        """)
                .verify(NeverLinked.KEY)
                .get(0)
                .related())
        .extracting(note -> note.location().toString())
        .containsExactly("bus/Makefile:1", "Makefile:1");
  }

  @Test
  void builtInObjectBelowASubdirList() {
    Fixture.withKconfig(
            """
        --- Makefile
        obj-y += plain/ manual/
        --- plain/Makefile
        subdir-$(CONFIG_B) += lost both
        obj-y += both/
        --- plain/lost/Makefile
        obj-y += x.o deep/ # Noncompliant
        --- plain/lost/deep/Makefile
        obj-y += x.o # Noncompliant
        --- manual/Makefile
        subdir-y += sub
        obj-y += sub/built-in.o
        --- plain/both/Makefile manual/sub/Makefile
        obj-y += x.o
        --- plain/lost/x.c plain/lost/deep/x.c plain/both/x.c manual/sub/x.c
        """)
        .verify(NeverLinked.KEY);
  }
}
