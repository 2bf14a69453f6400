package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class UnmetDependencyTest {
  @Test
  void selectAboveTheDependencies() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
        config LIB
          tristate
          depends on A
        config CARELESS
          bool "c"
          select LIB # Noncompliant
        config BUILT_IN
          bool "b"
          depends on A != n
          select LIB # Noncompliant
        config CAREFUL
          tristate "c"
          depends on A
          select LIB
        --- Kbuild
        """)
            .verify(UnmetDependency.KEY);
    assertThat(findings.get(1).message()).endsWith("(with A=m BUILT_IN=y MODULES=y)");
  }
}
