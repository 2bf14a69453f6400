package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;

class BlockEvidenceTest {
  /** Moss has more symbols, so it is asked first. */
  private static final String ARCHITECTURES =
      """
      --- arch/fern/Makefile
      core-y += arch/fern/
      --- arch/fern/Kconfig
      config FERN
        def_bool y
      --- arch/moss/Makefile
      --- arch/moss/Kconfig
      config MOSS
        def_bool y
        select DAMP
      config SPORES
        int "s"
      config SHADE
        bool "s"
      """;

  private static List<String> evidence(String kconfig, String files) {
    String symbols = "source \"arch/$(SRCARCH)/Kconfig\"\nconfig DAMP\n  bool\n";
    return Fixture.withKconfig(symbols + kconfig + ARCHITECTURES + files)
        .verify(DeadBlock.KEY)
        .get(0)
        .related()
        .stream()
        .map(note -> note.message())
        .toList();
  }

  private static String block(String path, String test) {
    return "--- " + path + "\n#if " + test + " // Noncompliant\nint x;\n#endif\n";
  }

  private static List<String> everywhere(String kconfig, String test) {
    return evidence(kconfig, "--- Kbuild\nobj-y += a.o\n" + block("a.c", test));
  }

  private static List<String> onFern(String lines, String test) {
    return evidence(
        "",
        "--- Kbuild\nobj-y += arch/$(SRCARCH)/\n--- arch/moss/Kbuild\n--- arch/fern/Kbuild\n"
            + lines
            + block("arch/fern/a.c", test));
  }

  @Test
  void reasonThatHoldsEverywhereBeatsAMissingArchitecture() {
    assertThat(
            everywhere(
                "config FROND\n  tristate \"f\"\n  depends on m\n  depends on FERN\n",
                "CONFIG_FROND"))
        .containsExactly("FROND depends on m");
  }

  @Test
  void reasonsThatDifferNameTheirArchitectures() {
    assertThat(everywhere("config CROSS\n  def_bool FERN && MOSS\n", "CONFIG_CROSS"))
        .contains("FERN is not defined (on moss)", "MOSS is not defined (on fern)");
  }

  @Test
  void factOfTheOnlyArchitectureThatBuildsTheFileNamesIt() {
    assertThat(onFern("obj-y += a.o\n", "CONFIG_DAMP"))
        .contains(
            "obj-y += a.o", "DAMP has no prompt and no default, and nothing selects it (on fern)");
  }

  @Test
  void conditionalThatBuildsTheFileEitherWayIsNoGate() {
    assertThat(onFern("ifdef CONFIG_B\nobj-y += a.o\nelse\nobj-y += a.o\nendif\n", "CONFIG_DAMP"))
        .isNotEmpty()
        .noneMatch(note -> note.contains("CONFIG_B"));
  }

  @Test
  void symbolThatTheArchitectureLacks() {
    assertThat(onFern("obj-y += a.o\n", "CONFIG_SHADE")).contains("SHADE is not defined (on fern)");
    assertThat(onFern("obj-y += a.o\n", "CONFIG_SPORES > 3"))
        .contains("SPORES is not defined, and counts as 0 (on fern)");
  }

  @Test
  void testThatNeedsNoLineOfKconfigToFail() {
    for (String test : List.of("defined(CONFIG_B_MODULE)", "IS_MODULE(CONFIG_B)")) {
      assertThat(everywhere("", test))
          .containsExactly("B is a bool, so Kconfig never defines CONFIG_B_MODULE");
    }
    assertThat(everywhere("", "CONFIG_A && CONFIG_A_MODULE"))
        .containsExactly("this test contradicts itself");
  }

  @Test
  void headerThatProgramsMayIncludeIsExplainedOnItsOwnArchitecture() {
    String header = block("arch/fern/own.h", "CONFIG_SHADE") + "#ifdef __KERNEL__\n#endif\n";
    assertThat(evidence("", "--- Kbuild\nobj-y += a.o\n--- a.c\n" + header))
        .containsExactly("SHADE is not defined (on fern)");
  }
}
