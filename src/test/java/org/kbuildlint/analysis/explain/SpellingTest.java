package org.kbuildlint.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.Fixture;

class SpellingTest {
  private static Optional<String> meantBy(String name, String symbol) {
    return Fixture.withKconfig("config " + symbol + "\n  bool\n--- Kbuild\n")
        .ask(analysis -> Spelling.nearest(name, analysis.project()));
  }

  @ParameterizedTest
  @CsvSource({
    "POND_PUPM, POND_PUMP",
    "POND_PUMMP, POND_PUMP",
    "POND_BARREL, POND_BAREL",
    "SPRINKER, SPRINKLER",
    "SPRINKLE, SPRINKLER",
    "SPRINCLER, SPRINKLER",
    "SPINRKLER, SPRINKLER",
    "POND_PUMPS, POND_PUMP",
    "PONDPUMP, POND_PUMP",
    "PUMP_40x, PUMP_40X"
  })
  void typo(String name, String symbol) {
    assertThat(meantBy(name, symbol)).contains(symbol);
  }

  @ParameterizedTest
  @CsvSource({
    "OAK, OAT",
    "ELM, HELM",
    "ELM, LEM",
    "POND_PUMP2, POND_PUMP1",
    "POND_PUMP2, POND_PUMP",
    "POND_ZIP4, POND_ZIPO",
    "POND_HOSE, POND_HOLE",
    "POND_SPRUNE, POND_PRUNE",
    "POND_TAP, POND_TAPE",
    "PUMP1HOSE2, PUMP2HOSE1",
    "SEEDBED_COVER, REEDBED_COVER",
    "PNOD_PUPM, POND_PUMP",
    "X_POND, POND"
  })
  void anotherName(String name, String symbol) {
    assertThat(meantBy(name, symbol)).isEmpty();
  }

  @Test
  void lineThatHasBothNamesMeansBoth() {
    Fixture fixture =
        Fixture.withKconfig(
            """
            config TROWEL
              bool "t"
            config SHED
              bool "s"
              depends on TROWEL || TROWELS
              depends on TROWELL
            --- Kbuild
            obj-y += a.o
            --- a.c
            #if defined(CONFIG_TROWEL) || defined(CONFIG_TROWELS)
            #elif defined(CONFIG_TROWELS)
            #endif
            """);
    for (String rule : List.of("undefined-symbol", "undefined-macro")) {
      assertThat(fixture.findings(rule))
          .extracting(finding -> finding.message().contains("did you mean"))
          .containsExactly(false, true);
    }
  }
}
