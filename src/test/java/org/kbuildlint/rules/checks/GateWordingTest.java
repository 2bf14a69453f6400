package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Note;

class GateWordingTest {
  private static final String WHY = ": CONFIG_BROKEN cannot be enabled";
  private static final String RIVALS =
      """
      config PUMP
        tristate "pump"
        depends on !B
      config TAP
        bool "tap"
        depends on !B
      """;

  private static Finding findingIn(String files) {
    List<Finding> findings = Fixture.withKconfig(files).verify(UnselectableGate.KEY);
    assertThat(findings).hasSize(1);
    return findings.get(0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "obj-$(CONFIG_B) += hose.o\n--- hose.c",
        "lib-y += hose.o\n--- hose.c",
        "obj-y += yard/\n--- yard/Makefile\nobj-y += ../hose.o\n--- hose.c",
        "obj-m += hose.o\nhose-y := reel.o\n--- reel.c",
        "obj-y += reel.o\n--- reel.c\n#include \"hose.c\"\n--- hose.c"
      })
  void objectThatLivesElsewhereIsNeverBuiltOnlyFromHere(String rest) {
    Fixture fixture =
        Fixture.withKconfig(
            "--- well.c\n--- Makefile\nobj-$(CONFIG_BROKEN) += hose.o well.o\n" + rest + "\n");
    String sentence = "well.o is never built, and hose.o is never built from here" + WHY;
    assertThat(fixture.findings(UnselectableGate.KEY))
        .extracting(Finding::message)
        .containsExactly(sentence);
    Optional<String> reason = fixture.ask(analysis -> analysis.reasonFor("well.c"));
    assertThat(reason).contains("Makefile:1: " + sentence);
  }

  @ParameterizedTest
  @ValueSource(strings = {"yard/", "yard/hose.o"})
  void folderThatLivesElsewhereIsNeverBuiltOnlyFromHere(String other) {
    assertThat(
            findingIn(
                    """
                    --- Makefile
                    obj-$(CONFIG_BROKEN) += yard/ shed/ # Noncompliant
                    obj-$(CONFIG_B) += %s
                    --- yard/Makefile shed/Makefile
                    obj-y += hose.o
                    --- yard/hose.c shed/hose.c
                    """
                        .formatted(other))
                .message())
        .isEqualTo("shed/ is never built, and yard/ is never built from here" + WHY);
  }

  @Test
  void whyDoesNotCallAFolderWithALiveFileNeverBuilt() {
    List<Note> notes =
        Fixture.withKconfig(
                """
                --- Makefile
                obj-$(CONFIG_BROKEN) += yard/
                obj-y += yard/hose.o
                --- yard/Makefile
                obj-y += well.o
                --- yard/hose.c yard/well.c
                """)
            .ask(
                analysis ->
                    new Explainer(analysis, Optional.empty())
                        .explain("yard/well.c").reasons().stream()
                            .flatMap(reason -> reason.notes().stream())
                            .toList());
    assertThat(notes).extracting(Note::message).contains("yard/ is never built from here" + WHY);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pump.o\npump-$(CONFIG_B) += seal.o # Noncompliant\n--- seal.c",
        "pump/\n--- pump/Makefile\nobj-$(CONFIG_B) += seal.o # Noncompliant\n--- pump/seal.c"
      })
  void lineThatLeadsOnForYAndForMNeedsNeither(String rest) {
    assertThat(findingIn(RIVALS + "--- Makefile\nobj-$(CONFIG_PUMP) += " + rest + "\n").related())
        .extracting(Note::message)
        .filteredOn(note -> note.contains("reached"))
        .containsExactly("it is reached only if PUMP");
  }

  @Test
  void oneOfTwoWaysIsNotCalledTheOnlyOne() {
    assertThat(
            findingIn(
                    RIVALS
                        + """
                        --- Makefile
                        obj-$(CONFIG_TAP) += pump/
                        obj-$(CONFIG_PUMP) += pump/
                        --- pump/Makefile
                        obj-$(CONFIG_B) += seal.o # Noncompliant
                        --- pump/seal.c
                        """)
                .related())
        .extracting(Note::message)
        .filteredOn(note -> note.contains("reached"))
        .containsExactly("it is reached from here only if TAP");
  }

  @Test
  void includedFileSpellsItsOwnFolder() {
    assertThat(
            findingIn(
                    """
                    --- Makefile
                    include yard/Plot
                    obj-y += $(plots-y)
                    --- yard/Plot
                    plots-$(CONFIG_B) += yard/
                    plots-$(CONFIG_BROKEN) += yard/ # Noncompliant
                    --- yard/Makefile
                    obj-y += hose.o
                    --- yard/hose.c
                    """)
                .message())
        .isEqualTo("yard/ is never built from here" + WHY);
  }

  @Test
  void emptyVariableLeavesNoGapInAName() {
    assertThat(
            findingIn(
                    """
                    --- Makefile
                    ifdef CONFIG_B
                    SIDE := north
                    endif
                    obj-$(CONFIG_BROKEN) += yard/$(SIDE)/hose.o shed//rake.o # Noncompliant
                    --- yard/north/hose.c shed/rake.c
                    """)
                .message())
        .isEqualTo("yard/north/hose.o, shed/rake.o are never built" + WHY);
  }
}
