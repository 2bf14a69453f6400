package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class RecursiveDependencyTest {
  private static final String MAKEFILE = "--- Makefile\nobj-y += x.o\n--- x.c\n";

  @Test
  void raisesOnTheSelectorWithTheCycleAsEvidence() {
    Finding finding =
        Fixture.withKconfig(
                """
                config BRIDGE
                  bool "bridge"
                  depends on B
                config CAMERA # Noncompliant
                  bool "camera"
                  depends on BRIDGE
                  select B
                """
                    + MAKEFILE)
            .verify(RecursiveDependency.KEY)
            .get(0);
    assertThat(finding.message()).endsWith("CAMERA depends on itself, by way of BRIDGE, B");
    assertThat(finding.related())
        .extracting(note -> note.location() + " " + note.message())
        .containsExactly(
            "Kconfig:16 CAMERA depends on BRIDGE",
            "Kconfig:13 BRIDGE depends on B",
            "Kconfig:17 CAMERA selects B");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "config X\n bool \"x\"\n depends on X\n",
        "config X\n bool \"x\" if Y\nconfig Y\n def_bool X\n",
        "if X\nconfig X\n bool \"x\"\nendif\n",
        "menu \"m\"\n visible if X\nconfig X\n bool \"x\"\nendmenu\n",
        "config X\n bool \"x\"\n depends on A\n imply A\n",
        "config X\n bool \"x\"\n select A if Y\nconfig Y\n bool \"y\"\n depends on A\n",
        "choice\n prompt \"c\"\n depends on X\nconfig X\n bool \"x\"\nendchoice\n"
      })
  void eachKindOfTieCloses(String kconfig) {
    assertThat(Fixture.withKconfig(kconfig + MAKEFILE).findings(RecursiveDependency.KEY))
        .hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "config X\n bool \"x\"\n depends on B\n select A\n",
        "config X\n bool \"x\"\n depends on X && n\n",
        "config X\n int \"x\"\n range 0 Y\nconfig Y\n int \"y\"\n range X 9\n"
      })
  void whatConfLetsPassIsNoCycle(String kconfig) {
    assertThat(Fixture.withKconfig(kconfig + MAKEFILE).findings(RecursiveDependency.KEY)).isEmpty();
  }

  @Test
  void architecturesAreNotMixed() {
    Fixture.of(
            """
            --- Kconfig
            mainmenu "Test"
            config BUS
              bool "b"
            source "arch/$(SRCARCH)/Kconfig"
            --- Kbuild arch/oak/Kbuild arch/elm/Kbuild arch/fir/Kbuild
            --- arch/oak/Kconfig
            config X
              bool "x"
              select BUS
            --- arch/elm/Kconfig
            config X
              bool "x"
              depends on BUS
            --- arch/fir/Kconfig
            config X # Noncompliant
              bool "x"
              depends on BUS
              select BUS
            """)
        .verify(RecursiveDependency.KEY);
  }

  @ParameterizedTest
  @ValueSource(strings = {"elm", "oak"})
  void blockOfOneArchitectureClosesACycleOfSharedLines(String faulty) {
    String other = faulty.equals("elm") ? "oak" : "elm";
    Fixture.of(
            """
            --- Kconfig
            mainmenu "Test"
            config BUS # Noncompliant
              def_bool LAMP
            source "arch/$(SRCARCH)/Kconfig"
            --- lamp/Kconfig
            config LAMP
              bool "l"
            --- Kbuild arch/oak/Kbuild arch/elm/Kbuild
            --- arch/%s/Kconfig
            source "lamp/Kconfig"
            --- arch/%s/Kconfig
            if BUS
            source "lamp/Kconfig"
            endif
            """
                .formatted(other, faulty))
        .verify(RecursiveDependency.KEY);
  }
}
