package org.kbuildlint.rules;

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
}
