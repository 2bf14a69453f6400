package org.kbuildlint.analysis.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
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

  private static final String INCLUDERS =
      """
      config X
       bool "x"
      config Y
       bool "y"
      config Z
       bool "z"
      --- Makefile
      obj-$(CONFIG_X) += host.o lamp.o
      --- host.c
      #ifdef CONFIG_Y
      #include "glue.c"
      #endif
      #ifdef VENDOR
      #include "vendor.c"
      #endif
      #if 0
      #include "parked.c"
      #endif
      --- lamp.rs
      #[cfg(CONFIG_Z)]
      use core::fmt;
      mod plain;
      #[cfg(all(CONFIG_Y = "y", not(any(CONFIG_Z, CONFIG_BROKEN,))))]
      #[allow(dead_code, unused)]
      pub(crate) mod bus;
      #[cfg(CONFIG_Y)]
      mod outer {
          fn f() {}
          #[cfg(CONFIG_Z)]
          mod inner;
      }
      #[cfg_attr(CONFIG_Z, allow(unused))]
      mod last;
      --- glue.c vendor.c parked.c plain.rs bus.rs outer/inner.rs last.rs
      """;

  @ParameterizedTest
  @CsvSource({"glue.c, X Y", "plain.rs, X", "bus.rs, X Y", "outer/inner.rs, X Y Z", "last.rs, X"})
  void turnsOnWhatTheInclusionStandsUnder(String file, String symbols) {
    Configuration answer = configure(INCLUDERS, file, "");
    assertThat(answer.text().orElseThrow().lines().filter(line -> line.matches("CONFIG_[XYZ]=y")))
        .containsExactly(
            Stream.of(symbols.split(" ")).map("CONFIG_%s=y"::formatted).toArray(String[]::new));
    assertThat(answer.changes()).noneMatch(remark -> remark.contains("may not"));
  }

  @Test
  void turnsOffWhatKeepsARustModuleOut() {
    assertThat(configure(INCLUDERS, "bus.rs", "CONFIG_X=y\nCONFIG_Y=y\nCONFIG_Z=y\n").changes())
        .containsExactly("CONFIG_Z: y -> n");
  }

  @Test
  void saysWhenAnIncludedSourceMayBeLeftOut() {
    assertThat(configure(INCLUDERS, "vendor.c", "").changes())
        .contains(
            "vendor.c may not be compiled; it also depends on VENDOR, which Kconfig does not decide");
    assertThat(configure(INCLUDERS, "parked.c", "").changes())
        .contains(
            "parked.c may not be compiled; no configuration is known to reach a line that includes it");
  }
}
