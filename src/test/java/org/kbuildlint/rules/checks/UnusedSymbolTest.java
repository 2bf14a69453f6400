package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class UnusedSymbolTest {

  private static final String UNUSED =
      "--- Kconfig\nmainmenu \"t\"\nconfig UART_2_BASE\n\thex \"base\"\n--- Kbuild\nobj-y += a.o\n--- a.c\n";

  @Test
  void whatKconfigUsesIsUsed() {
    List<Finding> findings =
        Fixture.of(
                """
        --- Kconfig
        mainmenu "t"
        config MODULES
          bool "modules"
          modules
        config BUS
          bool
        config BOARD
          bool "board"
          select HAVE_PUMP if FAST
          depends on BUS
        config FAST
          bool "fast"
        config HAVE_PUMP # Noncompliant
          bool
        config SIZE # Noncompliant
          int "size"
          range 1 LIMIT
        config LIMIT
          int
          default 9
        config OLD_NAME
          bool
          transitional
        config FROM_OUTSIDE
          string
          option env="FROM_OUTSIDE"
        choice
          prompt "glaze"
        config MATT
          bool "matt"
        endchoice
        --- Kbuild
        obj-y += a.o
        --- a.c
        """)
            .verify(UnusedSymbol.KEY);
    assertThat(findings.get(0).related())
        .extracting(note -> note.location().line())
        .containsExactly(9);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      b.c             | int base = CONFIG_UART_2_BASE;
      b.h             | `#define BASE(n) CONFIG_UART_##n##_BASE`
      b.h             | `#define BASE(n) CONFIG_UART_ ## n ## _BASE`
      b.h             | `#define BASE(n) PASTE(CONFIG_UART_, n)`
      b.c             | int base = SETTING(UART_2_BASE);
      b.c             | char *url = "http://x"; int base = CONFIG_UART_2_BASE;
      b.c             | asm(".if CONFIG_UART_2_BASE");
      b.S             | .long CONFIG_UART_2_BASE
      b.dtsi          | reg = <CONFIG_UART_2_BASE>;
      b.rs            | `#[cfg(CONFIG_UART_2_BASE)]`
      image.its       | load = <CONFIG_UART_2_BASE>;
      tool.sh         | eval echo \\$CONFIG_UART_${n}_BASE
      tool.py         | config["CONFIG_UART_%d_BASE" % n]
      other/Makefile  | base := $(CONFIG_UART_$(n)_BASE)
      other/Makefile  | base := $(CONFIG_$(port)2_BASE)
      other/Makefile  | all := $(filter CONFIG_UART_%,$(.VARIABLES))
      unread/Kconfig  | default UART_2_BASE
      """)
  void anyFileMayUseIt(String file, String line) {
    assertThat(Fixture.of(UNUSED + "--- " + file + "\n" + line + "\n").findings(UnusedSymbol.KEY))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      b.c                    | /* CONFIG_UART_2_BASE */ // CONFIG_UART_2_BASE
      b.c                    | int base = CONFIG_UART_2_BASE_HIGH + OLD_CONFIG_UART_2_BASE;
      b.h                    | `#define SIZE(n) CONFIG_UART_##n##_SIZE`
      other/Makefile         | `# $(CONFIG_UART_2_BASE)`
      configs/a_defconfig    | CONFIG_UART_2_BASE=0x10
      Documentation/uart.rst | Set CONFIG_UART_2_BASE.
      """)
  void aMentionIsNoUse(String file, String line) {
    assertThat(Fixture.of(UNUSED + "--- " + file + "\n" + line + "\n").findings(UnusedSymbol.KEY))
        .extracting(Finding::subject)
        .containsExactly("UART_2_BASE");
  }

  @Test
  void anAbsentKconfigFileMayUseIt() {
    assertThat(
            Fixture.of(UNUSED.replace("config UART", "source \"vendor/Kconfig\"\nconfig UART"))
                .findings(UnusedSymbol.KEY))
        .isEmpty();
  }

  @Test
  void theKernelThatAModuleIsCopiedIntoMayUseIt() {
    assertThat(
            Fixture.of(
                    "--- Kconfig\nconfig FAN\n\ttristate \"fan\"\n--- Makefile\nobj-m += a.o\n--- a.c\n")
                .findings(UnusedSymbol.KEY))
        .isEmpty();
  }

  @Test
  void aFolderThatIsOutOfSightMayUseIt() {
    String tree = UNUSED.replace("a.o", "a.o ../vendor/");
    assertThat(Fixture.of(tree).findings(UnusedSymbol.KEY)).isEmpty();
    assertThat(
            Fixture.of(tree.replace("obj-y += a.o", "obj-$(CONFIG_NONE) += a.o"))
                .findings(UnusedSymbol.KEY))
        .hasSize(1);
  }
}
