package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Note;

class DeadSymbolTest {
  @Test
  void promptThatCanNeverBeAnsweredYes() {
    assertThat(
            Fixture.withKconfig(
                    """
        config CLASH # Noncompliant
          bool "c"
          depends on B && !B
        config FORCED
          bool "f"
          depends on BROKEN
        config FORCER
          bool "s"
          select FORCED
        --- Kbuild
        """)
                .verify(DeadSymbol.KEY)
                .get(0)
                .related())
        .extracting(Note::message)
        .containsExactly("CLASH depends on B && !B");
  }
}
