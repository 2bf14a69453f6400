package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.MemoryTree;

class SuppressionTest {
  @Test
  void commentsAndGlobsSilenceFindingsButNotClasses() {
    Fixture tree =
        new Fixture(
            MemoryTree.of(
                Fixture.KCONFIG
                    + """
        --- Makefile
        obj-y += one.o # kbuildlint: ignore missing-source
        # kbuildlint: ignore stale-flags, missing-source
        obj-y += two.o
        obj-y += three.o # kbuildlint: ignore stale-flags
        --- quiet.c
        /* kbuildlint: ignore orphaned-source */
        --- loud.c
        char *text = "kbuildlint: ignore orphaned-source";
        --- staging/deep/x.c
        """),
            Optional.empty(),
            Map.of(ProjectSettings.IGNORE, "other/*, staging/**"));
    assertThat(tree.faults())
        .containsExactly("missing-source Makefile:4 three.o", "orphaned-source loud.c");
    assertThat(tree.filesOf(FileClass.ORPHAN)).hasSize(3);
  }
}
