package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** What the analysis says about the kind of tree, and about how much of it is checked. */
class RecognitionTest {
  @Test
  void closedTreeNamesItsTopFiles() {
    Fixture tree = Fixture.withKconfig("--- Kbuild\nobj-y += a.o\n--- a.c");
    assertThat(tree.ask(Analysis::recognition))
        .isEqualTo("recognized a whole Kbuild tree without Kbuild's scripts, from Kbuild, Kconfig");
    assertThat(tree.ask(Analysis::warnings)).isEmpty();
  }

  @Test
  void collectionNamesItsFirstMakefiles() {
    Fixture tree =
        Fixture.of("--- a/Kbuild b/Kbuild c/Kbuild d/Kbuild e/Kbuild f/Makefile\nobj-m += m.o");
    assertThat(tree.ask(Analysis::recognition))
        .isEqualTo(
            "recognized out-of-tree module code, from a/Kbuild, b/Kbuild, c/Kbuild, d/Kbuild and 2 more");
  }

  @Test
  void mostlyUncheckedTreeGetsAWarningWithTheCause() {
    Fixture tree =
        Fixture.of("--- Kbuild\nobj-m += m.o\n--- m.c app/CMakeLists.txt app/a.c app/b.c");
    assertThat(tree.ask(Analysis::warnings))
        .singleElement()
        .asString()
        .startsWith("2 of 3 sources are outside or unknown")
        .endsWith("app/ has a build system of its own");
  }
}
