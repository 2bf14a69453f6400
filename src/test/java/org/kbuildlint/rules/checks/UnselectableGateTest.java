package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Note;

class UnselectableGateTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
      config OLD
        tristate "old"
        depends on BROKEN
      config NOT_B
        def_bool !B
      --- Makefile
      obj-$(CONFIG_OLD) += old/ # Noncompliant
      obj-$(CONFIG_B) += b/
      --- old/Makefile
      obj-$(CONFIG_OLD) += one.o
      obj-$(CONFIG_TYPO) += two.o
      --- b/Makefile
      obj-$(CONFIG_NOT_B) += never.o # Noncompliant
      ifeq ($(CONFIG_B),m) # Noncompliant
      obj-y += modular.o
      endif
      blobs-$(CONFIG_A) += shared.o
      obj-y += shared.o
      ifndef CONFIG_A
      obj-y += $(blobs-y)
      endif
      --- old/one.c old/two.c b/never.c b/modular.c b/shared.c
      """;

  @Test
  void oneFindingForEachCause() {
    List<Finding> findings = Fixture.of(TREE).verify(UnselectableGate.KEY);
    assertThat(findings.get(0).message())
        .isEqualTo("old/ is never built: CONFIG_OLD cannot be enabled");
    assertThat(findings.get(0).related())
        .extracting(Note::message)
        .containsExactly(
            "OLD depends on BROKEN",
            "BROKEN has no prompt and no default, and nothing selects it",
            "old/one.c is dead",
            "old/two.c is dead");
    assertThat(findings.get(1).related())
        .extracting(note -> note.location() + " " + note.message())
        .contains("Makefile:2 it is reached only if B", "Kconfig:15 NOT_B defaults to !B");
    assertThat(Fixture.of(TREE).findings(NonFeatureGate.KEY)).isEmpty();
  }

  @Test
  void freeSymbolsOpenTheirGates() {
    assertThat(
            new Fixture(
                    MemoryTree.of(TREE),
                    Optional.empty(),
                    Map.of(ProjectSettings.IGNORE_SYMBOLS, "CONFIG_BROKEN"))
                .findings(UnselectableGate.KEY))
        .extracting(Finding::subject)
        .containsExactly("CONFIG_NOT_B", "CONFIG_B");
  }

  @Test
  void lineIsInUseIfAnyValueOfItsStringComesToIt() {
    Fixture fixture =
        Fixture.withKconfig(
            """
            config CHIP
              string "chip"
            --- Makefile
            ifeq ($(CONFIG_CHIP),fir)
            obj-y += gpu/
            endif
            ifneq ($(wildcard $(srctree)/lamp/$(CONFIG_CHIP)/lamp.c),)
            obj-y += lamp/lamp.o
            endif
            --- gpu/Makefile
            obj-y += $(CONFIG_CHIP)/setup.o
            --- gpu/fir/setup.c gpu/elm/setup.c lamp/lamp.c
            """);
    assertThat(fixture.findings(UnselectableGate.KEY)).isEmpty();
    assertThat(fixture.filesOf(FileClass.DEAD)).containsExactly("gpu/elm/setup.c");
  }

  @Test
  void ofTwoSymbolsTheOneThatDecidesIsBlamed() {
    assertThat(
            Fixture.withKconfig(
                    """
                    config ALWAYS
                      def_bool y
                    --- Makefile
                    ifeq ($(CONFIG_B)$(CONFIG_ALWAYS),) # Noncompliant
                    obj-y += x.o
                    endif
                    --- x.c
                    """)
                .verify(UnselectableGate.KEY))
        .extracting(Finding::subject)
        .containsExactly("CONFIG_ALWAYS");
  }
}
