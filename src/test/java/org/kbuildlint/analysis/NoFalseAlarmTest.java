package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Trees in which a file or a line only looks at fault. */
class NoFalseAlarmTest {
  @Test
  void generatedMakefileMayListAnything() {
    Fixture tree =
        Fixture.withKconfig(
            """
            --- Makefile
            obj-y += d/ e/
            --- d/Makefile
            -include $(obj)/parts.mk
            $(obj)/parts.mk: $(src)/parts.txt
            \t$(AWK) $<
            --- e/Makefile
            -include $(obj)/local.mk
            --- d/part.c e/lost.c
            """);
    assertThat(tree.faults())
        .containsExactly("orphaned-source e/lost.c", "incomplete d/Makefile:1");
  }

  @Test
  void errorInASimpleAssignmentEndsTheConfiguration() {
    Fixture tree =
        Fixture.withKconfig(
            "--- Makefile\nguard := $(if $(CONFIG_B),$(error not yet))\nobj-$(CONFIG_B) += later.o\nobj-$(CONFIG_A) += gone.o\n");
    assertThat(tree.faults()).containsExactly("missing-source Makefile:3 gone.o");
  }

  @Test
  void defaultOfAnotherArchitectureIsOnlyWhatAUserMayType() {
    Fixture tree =
        Fixture.withKconfig(
            """
            source "arch/$(SRCARCH)/Kconfig"
            --- Makefile
            --- arch/oak/Kconfig
            config BOARD
              string "board"
              default "red"
            --- arch/elm/Kconfig
            config BOARD
              string "board"
              default "blue"
            --- arch/oak/Makefile arch/elm/Makefile
            obj-y += $(CONFIG_BOARD).o
            --- arch/oak/red.c
            """);
    assertThat(tree.faults()).containsExactly("missing-source arch/elm/Makefile:1 blue.o");
  }

  @Test
  void listOfTheProjectsOwnScripts() {
    Fixture tree =
        Fixture.withKconfig(
            """
            --- scripts/Makefile.lib
            loader-objects := $(addprefix $(obj)/,$(loader-y))
            --- Makefile
            obj-y += d/
            --- d/Makefile
            loader-$(CONFIG_B) += early.o
            other-y += lost.o
            --- d/early.c d/lost.c
            """);
    assertThat(tree.faults()).containsExactly("orphaned-source d/lost.c");
  }

  @Test
  void examplesAndLibrariesThatACommandNames() {
    Fixture tree =
        Fixture.withKconfig(
            """
            config OLD
              bool "old"
              --help--
                A text.
            --- Makefile
            obj-y += d/
            --- d/Makefile
            library := $(shell $(RUSTC) --print file-names)
            always-y += $(library)
            obj-$(CONFIG_OLD) += main.o
            --- d/main.c e/examples/usage.c
            """);
    assertThat(tree.faults()).isEmpty();
  }

  @Test
  void countOfALongList() {
    String options =
        IntStream.range(0, 600)
            .mapToObj("config S%d\n  bool \"s\"\n"::formatted)
            .collect(Collectors.joining());
    String images =
        IntStream.range(0, 600)
            .mapToObj("image-$(CONFIG_S%d) += i%1$d\n"::formatted)
            .collect(Collectors.joining());
    Fixture tree =
        Fixture.withKconfig(
            options
                + "--- Makefile\n"
                + images
                + "obj-y += $(if $(filter 1,$(words $(image-y))),one.o) $(if $(filter 50,$(words $(image-y))),many.o)\n--- one.c many.c lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
    assertThat(tree.compiled("", "S7=y")).containsExactly("one.c");
  }
}
