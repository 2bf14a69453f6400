package org.kbuildlint.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.kconfig.model.DotConfig;

class ConfiguratorTest {
  private static Configuration configure(String files, String source, String from) {
    return Fixture.withKconfig(files)
        .ask(
            analysis ->
                Configurator.configure(
                    analysis,
                    List.of(source),
                    Optional.empty(),
                    DotConfig.parse("", from, "CONFIG_")));
  }

  @Test
  void picksTheBoardThatKeepsTheMost() {
    Configuration answer =
        configure(
            """
        config WIDE
         bool
         select LONG_WORDS
        config LONG_WORDS
         bool
        choice
         prompt "family"
        config EMULATED
         bool "emulated"
         select WIDE
        config BERRY
         bool "berry"
        endchoice
        choice
         prompt "board"
         optional
         depends on BERRY
        config BERRY_32
         bool "32"
        config BERRY_64
         bool "64"
         select WIDE
        endchoice
        config BOARD
         string "board" if EMULATED
         default "berry" if BERRY
         default "emulated"
        --- Makefile
        obj-y += $(CONFIG_BOARD).o
        --- berry.c emulated.c
        """,
            "berry.c",
            "CONFIG_WIDE=y\nCONFIG_LONG_WORDS=y\nCONFIG_EMULATED=y\nCONFIG_BOARD=\"emulated\"\n");
    assertThat(answer.changes())
        .containsExactly(
            "CONFIG_EMULATED: y -> n",
            "CONFIG_BERRY: n -> y",
            "CONFIG_BERRY_64: n -> y",
            "CONFIG_BOARD: \"emulated\" -> \"berry\"");
  }

  @Test
  void listsOnlyRealChangesOfNumbers() {
    Configuration answer =
        configure(
            """
        config HIDDEN
         int "h"
         depends on A
        config SIZE
         hex "s"
         depends on B
        --- scripts/kconfig/symbol.c scripts/kconfig/confdata.c
        --- Makefile
        obj-$(CONFIG_B) += b.o
        --- b.c
        """,
            "b.c",
            "CONFIG_HIDDEN=0\n");
    assertThat(answer.text().orElseThrow()).contains("CONFIG_SIZE=0x0\n");
    assertThat(answer.changes()).containsExactly("CONFIG_B: n -> y", "CONFIG_SIZE: unset -> 0x0");
  }
}
