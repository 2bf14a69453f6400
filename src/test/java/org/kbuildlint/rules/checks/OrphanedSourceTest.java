package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class OrphanedSourceTest {
  @Test
  void pointsAtTheLineThatNamesTheFileInVain() {
    List<Finding> findings =
        Fixture.withKconfig(
                """
        --- Makefile
        obj-y += main.o
        #obj-y += hidden.o
        pack-y := part.o
        --- sub/Makefile
        obj-y += main.o
        --- main.c
        --- hidden.c main.S part.c plain.c sub/main.c
        // Noncompliant file
        """)
            .verify(OrphanedSource.KEY);
    assertThat(findings)
        .extracting(Finding::message)
        .containsExactly(
            "hidden.c is never built: hidden.o is commented out in Makefile:2",
            "main.S is never built: main.o is listed in Makefile:1, but is made from something else",
            "part.c is never built: part.o is listed in Makefile:3, but as a part of pack.o, which nothing lists",
            "plain.c is never built: no Makefile lists it, and nothing includes it",
            "main.c is never built: main.o is listed in sub/Makefile:1, but nothing enters or includes this Makefile");
    assertThat(findings.get(2).related())
        .extracting(note -> note.location().toString())
        .containsExactly("Makefile:3");
  }
}
