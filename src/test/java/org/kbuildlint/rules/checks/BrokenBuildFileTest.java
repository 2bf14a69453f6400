package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Commands;

class BrokenBuildFileTest {
  private static List<String> placesIn(String files) {
    return Fixture.withKconfig(files).findings(BrokenBuildFile.KEY).stream()
        .map(finding -> finding.location().toString())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "endif",
        "else",
        "ifdef CONFIG_A",
        "define list",
        "ifeq (a)\nendif",
        "b.o",
        "\tcc -c b.c",
        "<<<<<<< HEAD\nx = 1\n=======\nx = 2\n>>>>>>> other",
        "obj-y += $(subst a,b)",
        "obj-y += $(list",
        "ifeq (a,a))\nendif",
        "ifdef NEVER\nb.o\nendif",
        "rule = x: y\n$(rule)\n\ttouch x\ny:",
        "$(nothing)",
        "unread = $(list",
      })
  void isRaisedWhereMakeStops(String lines, @TempDir Path folder) throws IOException {
    String makefile = "obj-y := a.o\n" + lines + "\nall:;@echo $(obj-y)\n";
    Files.writeString(folder.resolve("Makefile"), makefile);
    boolean stops = Commands.attempt(folder, Map.of(), List.of("make", "-n", "all")).status() != 0;

    assertThat(placesIn("--- a.c\n--- Kbuild\n" + makefile))
        .isEqualTo(stops ? List.of("Kbuild:2") : List.of());
  }

  @Test
  void sparesFilesThatAreNotReadAndLimitsOfOurs() {
    assertThat(
            placesIn(
                """
        --- Kbuild
        obj-y += a.o
        obj-$(CONFIG_BROKEN) += dead/
        loop = $(loop) $(call loop)
        obj-y += $(call loop)
        --- dead/Makefile unread/Makefile
        endif
        --- a.c
        """))
        .isEmpty();
  }

  @Test
  void isRaisedWhereConfStops() {
    assertThat(
            placesIn(
                """
        source "more/Kconfig"
        --- more/Kconfig
        config C
          bool "c"
          depends on A &&
        --- Kbuild
        obj-y += a.o
        --- a.c
        """))
        .containsExactly("more/Kconfig:3");
  }
}
