package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

/** The constructs of Figures 3 and 4 of Gazzillo's Kmax paper, each on a tree of our own. */
class PaperFiguresTest {
  @Test
  void compositeInAGatedFolder() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-$(CONFIG_A) += bus/
        --- bus/Makefile
        buscore-y := hub.o
        buscore-$(CONFIG_B) += power.o
        obj-$(CONFIG_A) += buscore.o
        --- bus/hub.c bus/power.c
        """);
    assertThat(tree.conditions()).isEqualTo(Map.of("bus/hub.c", "A", "bus/power.c", "A && B"));
  }

  @Test
  void bothBranchesOfAConditional() {
    Fixture tree =
        Fixture.withKconfig(
            "--- Makefile\nifdef CONFIG_B\nobj-y += new.o\nelse\nobj-y += old.o\nendif\n--- new.c old.c");
    assertThat(tree.conditions()).isEqualTo(Map.of("new.c", "B", "old.c", "!B"));
  }

  @Test
  void variableThatIsNoFeature() {
    assertThat(Fixture.withKconfig("--- Makefile\nobj-$(B) += cores.o\n--- cores.c").faults())
        .containsExactly("non-feature-gate Makefile:1 B");
  }

  @Test
  void laterAssignmentReplacesAnEarlierOne() {
    Fixture tree =
        Fixture.withKconfig(
            "--- Makefile\nops-$(CONFIG_B) := first.o\nops-$(CONFIG_A) := second.o\nobj-y += $(ops-y)\n--- first.c second.c");
    assertThat(tree.conditions()).isEqualTo(Map.of("first.c", "A!=y && B", "second.c", "A=y"));
  }

  @Test
  void nameSpeltFromAVariableOfTheArchitecture() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        include arch/$(SRCARCH)/Makefile
        --- arch/wide/Makefile
        export WIDTH := $(if $(CONFIG_B),64,32)
        core-y += arch/wide/cpu/
        --- arch/wide/cpu/Makefile
        obj-y += scan_$(WIDTH).o
        --- arch/wide/cpu/scan_32.c arch/wide/cpu/scan_64.c
        """);
    assertThat(tree.conditions())
        .isEqualTo(Map.of("arch/wide/cpu/scan_32.c", "!B", "arch/wide/cpu/scan_64.c", "B"));
  }

  @Test
  void functionsInNamesAndValues() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-$(subst m,y,$(CONFIG_A)) += glue.o
        obj-y += $(if $(CONFIG_B),start.o,start-flat.o)
        chip-$(CONFIG_B) += oak
        obj-y += $(patsubst %,chip-%/,$(chip-y))
        --- chip-oak/Makefile
        obj-y += io.o
        --- glue.c start.c start-flat.c chip-oak/io.c
        """);
    assertThat(tree.conditions())
        .isEqualTo(
            Map.of("glue.c", "A", "start.c", "B", "start-flat.c", "!B", "chip-oak/io.c", "B"));
  }

  @Test
  void sharedDriverThatOneArchitectureCanSelect() {
    Fixture tree =
        Fixture.of(
            """
        --- Kconfig
        mainmenu "Test"
        source "arch/$(SRCARCH)/Kconfig"
        config PODULE
          bool "podule"
          depends on OAK
        --- arch/oak/Kconfig
        config OAK
          def_bool y
        --- arch/elm/Kconfig
        --- Makefile
        obj-$(CONFIG_PODULE) += podule.o
        obj-y += main.o
        --- podule.c main.c
        """);
    assertThat(tree.architecturesOf("podule.c")).containsExactly("oak");
    assertThat(tree.architecturesOf("main.c")).containsExactly("elm", "oak");
  }
}
