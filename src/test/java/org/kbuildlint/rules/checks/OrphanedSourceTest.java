package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.FileClass;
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
            "main.c is never built: main.o is listed in sub/Makefile:1, but the build never reads this Makefile");
    assertThat(findings.get(2).related())
        .extracting(note -> note.location().toString())
        .containsExactly("Makefile:3");
  }

  @Test
  void fragmentOfAnotherBuildSystemLeavesItsFilesUnknown() {
    Fixture fixture =
        Fixture.withKconfig(
            """
            --- Makefile
            obj-y += main.o
            --- kiln/Makefile.desktop
            KILN_FILES = $(KILN)/fire.c
            # KILN_FILES += $(KILN)/ash.c
            --- kiln/parts.mk
            PIECES += glaze.o
            --- kiln/Makefile.pots
            pots-y += pot.o
            --- main.c kiln/fire.c kiln/glaze.c kiln/ash.c kiln/pot.c
            """);
    assertThat(fixture.filesOf(FileClass.UNKNOWN)).containsExactly("kiln/fire.c", "kiln/glaze.c");
    assertThat(fixture.filesOf(FileClass.ORPHAN)).containsExactly("kiln/ash.c", "kiln/pot.c");
  }

  @Test
  void findsListingsOutsideTheFoldersAboveTheFile() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += kiln/ shop/
                    --- kiln/Makefile
                    obj-y += main.o
                    --- kiln/fuel/gas/Kbuild
                    main-y += valve.o flue.o $(TOP)/door.o
                    --- shop/Makefile
                    crate-y := ../kiln/shelf.o
                    --- kiln/main.c
                    --- kiln/door.c kiln/flue.c kiln/fuel/gas/flue.c kiln/shelf.c kiln/valve.c
                    // Noncompliant file
                    """)
                .verify(OrphanedSource.KEY))
        .extracting(finding -> finding.message().replaceFirst(".* is never built: ", ""))
        .containsExactly(
            "door.o is listed in kiln/fuel/gas/Kbuild:1, but the build never reads this Makefile",
            "no Makefile lists it, and nothing includes it",
            "flue.o is listed in kiln/fuel/gas/Kbuild:1, but the build never reads this Makefile",
            "../kiln/shelf.o is listed in shop/Makefile:1, but as a part of crate.o, which nothing lists",
            "valve.o is listed in kiln/fuel/gas/Kbuild:1, but the build never reads this Makefile");
  }
}
