package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.cli.Run;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

class UndefinedReferenceTest {
  static final String TREE =
      """
      --- Kconfig
      mainmenu "t"
      config MODULES
        bool "modules"
        modules
      config CRC
        tristate "crc"
      config LAMP
        tristate "lamp"
      config SAFE
        tristate "safe"
        select CRC
      --- Kbuild
      obj-y += core.o
      obj-$(CONFIG_CRC) += crc.o
      obj-$(CONFIG_LAMP) += lamp.o
      obj-$(CONFIG_SAFE) += safe.o
      --- include/api.h
      #define __PLACEHOLDER_1 0,
      #define __second(a, b, ...) b
      #define __test(x) __second(x 1, 0)
      #define __pick(x) __test(__PLACEHOLDER_##x)
      #define IS_ENABLED(x) __pick(x)
      struct driver { int (*probe)(void); int flags; };
      struct dev { int (*probe)(void); int flags, use, sum; };
      int keep(void *);
      int crc(int);
      int read_pin(void);
      int add_driver(struct driver *);
      #ifdef CONFIG_CRC
      #define CRC_FLAG 4
      #define crc_ptr(f) f
      int crc_get(void);
      int crc_take(int optional);
      int crc_add_driver(struct driver *);
      #else
      #define CRC_FLAG 0
      #define crc_ptr(f) 0
      static inline int crc_get(void) { return -1; }
      static inline int crc_take(int optional) { return optional ? 0 : -1; }
      static inline int crc_add_driver(struct driver *driver) { return 0; }
      #endif
      static inline int crc_is_ready(void) { return crc_get() >= 0; }
      static inline int crc_of_pin(void) { return crc(read_pin()); }
      #define locked(function, value) function(value)
      #define skipped(function, value) 0
      #define locked_crc(value) locked(crc, value)
      #define skipped_crc(value) skipped(crc, value)
      #define debug(x) do { if (0) (x); } while (0)
      #define module_with(start, stop) static int up(void) { return start(1); } module_init(up) static int down(void) { return stop(1); }
      #define module_summed() module_with(crc, keep)
      #define module_checked() module_with(keep, crc)
      #define module_init(f) int init_module(void) { return f(); }
      --- core.c
      #include <api.h>
      int read_pin(void) { return 1; }
      int keep(void *thing) { return 0; }
      int add_driver(struct driver *driver) { return 0; }
      --- crc.c
      #include <api.h>
      int crc(int value) { return value; }
      int crc_get(void) { return 0; }
      int crc_take(int optional) { return 1; }
      int crc_add_driver(struct driver *driver) { return 0; }
      --- safe.c
      #include <api.h>
      int safe(void) { return crc(1); }
      --- lamp.c
      #include <api.h>
      """;

  @TempDir Path folder;

  static List<Finding> findings(String tree) {
    return Fixture.of(tree).findings(UndefinedReference.KEY);
  }

  /** Each line that is suggested is put in, and must leave no finding of these rules. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tristate "lamp" | tristate "lamp"                | (with LAMP=y): LAMP needs CRC; add "select CRC" to it
      tristate "crc"  | tristate "crc";depends on MODULES | LAMP needs CRC; add "depends on CRC" to it
      tristate "lamp" | bool "lamp";depends on CRC     | which is a module while this code is built in; add "depends on CRC=y" to it
      """)
  void theSuggestedLineMendsIt(String line, String replacement, String ending) {
    String tree =
        TREE.replace(line, replacement.replace(";", "\n  "))
                .replace("select CRC\n", "select CRC\n  depends on MODULES\n")
            + "int on(void) { return crc(1); }\n";
    String message = findings(tree).get(0).message();
    assertThat(message).startsWith("undefined reference to crc").endsWith(ending);
    String mended =
        tree.replace(
            "\"lamp\"\n", "\"lamp\"\n  " + StringUtils.substringBetween(message, "\"") + "\n");
    assertThat(
            Fixture.of(mended)
                .report(
                    List.of(UndefinedReference.KEY, UnmetDependency.KEY, RecursiveDependency.KEY))
                .findings())
        .isEmpty();
  }

  @Test
  void anOptionalDependencyStaysOptional() {
    String tree =
        TREE.replace("  select CRC\n", "  depends on CRC\n")
            + "#if defined(CONFIG_CRC) || defined(CONFIG_CRC_MODULE)\nint on(void) { return crc(1); }\n#endif\n";

    assertThat(findings(tree).get(0).message()).endsWith("add \"depends on CRC || !CRC\" to it");
    assertThat(findings(tree.replace("\"lamp\"\n", "\"lamp\"\n  depends on CRC || !CRC\n")))
        .isEmpty();
    String sum = "--- crc.c\nint crc(int value) { return 0; }\nint crc_sum(void) { return 0; }\n";
    assertThat(findings(tree + "int off(void) { return crc_sum(); }\n" + sum).get(0).message())
        .endsWith("add \"depends on CRC\" to it");
    String hidden =
        tree.replace(
                "int crc(int);",
                "#if defined(CONFIG_CRC) || defined(CONFIG_CRC_MODULE)\nint crc(int);\n#endif")
            + "--- lamp.c\nint on(void) { return crc(1); }\n";
    assertThat(findings(hidden).get(0).message()).endsWith("add \"depends on CRC\" to it");
  }

  @Test
  void theCommandLineGivesTheConfigurationAndTheBoard() throws IOException {
    MemoryTree.of(
            TREE
                + "int on(void) { return crc(1); }\n--- configs/bad_defconfig\nCONFIG_LAMP=y\n--- configs/good_defconfig\nCONFIG_LAMP=y\nCONFIG_CRC=y\n")
        .writeTo(folder);
    assertThat(Run.on(folder, "config", "--link-error", "lamp.c:2").out())
        .contains("CONFIG_LAMP=y", "# CONFIG_CRC is not set");
    assertThat(Run.on(folder, "config", "--link-error", "safe.c").status()).isEqualTo(1);
    assertThat(
            Run.on(
                    folder,
                    "check",
                    "--rules",
                    UndefinedReference.KEY,
                    "--board",
                    "configs/bad_defconfig")
                .out())
        .contains("undefined reference to crc on bad");
    assertThat(
            Run.on(
                    folder,
                    "check",
                    "--rules",
                    UndefinedReference.KEY,
                    "--board",
                    "configs/good_defconfig")
                .out())
        .contains("undefined reference to crc (with LAMP=y)");
  }

  @Test
  void aCommentSilencesItAndSinceSeesALostSelect() throws IOException {
    assertThat(
            findings(
                TREE
                    + "int on(void) { return crc(1); } /* kbuildlint: ignore undefined-reference */\n"))
        .isEmpty();
    MemoryTree.of(TREE + "int on(void) { return crc(1); }\n").writeTo(folder);
    Commands.commit(folder);
    Commands.script(folder, "sed -i '/select CRC/d' Kconfig");
    assertThat(Run.on(folder, "check", "--rules", UndefinedReference.KEY, "--since", "HEAD").out())
        .contains("SAFE needs CRC")
        .doesNotContain("LAMP needs CRC");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"!IS_ENABLED(CONFIG_SAFE) && d->use", "!(IS_ENABLED(CONFIG_SAFE) || d->use)"})
  void aSelectMayHangOnTheOptionThatTheCodeTests(String test) {
    String tree =
        TREE.replace("tristate \"safe\"\n  select CRC", "bool \"safe\"")
                .replace("obj-$(CONFIG_SAFE) += safe.o\n", "")
            + "static int soft(struct dev *d) { return %s; }\nint on(struct dev *d) { if (soft(d)) return crc(1); return 0; }\n"
                .formatted(test);

    assertThat(findings(tree)).hasSize(1);
    assertThat(findings(tree.replace("\"lamp\"\n", "\"lamp\"\n  select CRC if !SAFE\n"))).isEmpty();
  }

  @Test
  void aSymbolThatMustBeOffIsNotBlamed() {
    String tree =
        TREE.replace("config SAFE", "config NEW\n  bool \"new\"\nconfig SAFE")
            .replace(
                "obj-$(CONFIG_LAMP) += lamp.o",
                "ifdef CONFIG_LAMP\nifndef CONFIG_NEW\nobj-y += lamp.o\nendif\nendif");

    assertThat(findings(tree + "int on(void) { return crc(1); }\n"))
        .extracting(Finding::subject)
        .containsExactly("LAMP needs CRC");
  }

  /** The pairs of symbols are met in an order that doubles a diagram with each prototype. */
  @Test
  void aFileThatGoesPastABoundIsReportedAndTheOthersAreChecked() throws IOException {
    StringBuilder symbols = new StringBuilder();
    StringBuilder lists = new StringBuilder();
    StringBuilder prototypes = new StringBuilder("--- include/sums.h\n");
    for (int i = 0; i < 24; i++) {
      symbols.append(
          "config CHIP%d\n  bool \"chip\"\nconfig SUM%d\n  bool \"sum\"\n".formatted(i, i));
      lists.append("obj-$(CONFIG_CHIP%d) += core.o\n".formatted(i));
      prototypes.append(
          "#if defined(CONFIG_CHIP%d) && defined(CONFIG_SUM%d)\nint sum(void);\n#endif\n"
              .formatted(i, i));
    }
    MemoryTree.of(
            TREE.replace("--- Kbuild\n", symbols + "--- Kbuild\nobj-y += adder.o\n" + lists)
                    .replace(
                        "int crc_get(void) { return 0; }\nint crc_take",
                        "int sum(void) { return 0; }\nint crc_get(void) { return 0; }\nint crc_take")
                + "int on(void) { return crc(1); }\n--- adder.c\nint add(void) { return sum(); }\n"
                + prototypes)
        .writeTo(folder);

    Run run = Run.on(folder, "check", "--rules", UndefinedReference.KEY);
    assertThat(run.out() + run.err())
        .contains("some files were not checked for link errors", "LAMP needs CRC")
        .doesNotContain("undefined reference to sum");
  }

  /** Without a memo, each round doubles the work. */
  @Test
  void anUnrolledHashIsFollowed() {
    String rounds = "d->use = d->use + d->flags; d->flags = (d->flags << 3) ^ d->use;\n".repeat(25);

    assertThat(
            findings(
                TREE
                    + "int on(struct dev *d) {\n"
                    + rounds
                    + "if (d->use) return crc(1); return 0; }\n"))
        .hasSize(1);
  }

  /** Linux defines {@code if} as a macro where it profiles branches. */
  @Test
  void theExampleHasNoSettingThatOnlyAKeywordAsksFor() {
    String tree =
        TREE
            + "int on(void) { if (read_pin()) return 0; return crc(1); }\n--- include/profile.h\n#ifdef CONFIG_SAFE\n#define if(test) if (test)\n#endif\n";

    assertThat(findings(tree)).singleElement().asString().contains("(with LAMP=y)");
  }

  @Test
  void aStubForAnotherOptionDoesNotSplitTheFinding() {
    String tree =
        TREE.replace("config SAFE", "config OF\n  bool \"of\"\nconfig SAFE")
                .replace(
                    "--- safe.c",
                    "#ifdef CONFIG_OF\nint crc_of(void) { return 0; }\n#endif\n--- include/of.h\n#ifdef CONFIG_OF\nint crc_of(void);\n#else\nstatic inline int crc_of(void) { return 0; }\n#endif\n--- safe.c")
            + "int on(void) { return crc(1); }\nint off(void) { return crc_of(); }\n";

    assertThat(findings(tree)).extracting(Finding::subject).containsExactly("LAMP needs CRC");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      %s                | IGNORE\\nint a;\\n | 0
      %s IGNORE         |                   | 1
      IGNORE\\n%s         | int a;\\n          | 1
      /* Known.\\n * WORDS */\\n%s | int a;\\n    | 1
      /*\\n * WORDS\\n */\\n%s    | int a;\\n    | 1
      int b; IGNORE\\n%s  | int a;\\n          | 2
      """)
  void aCommentSilencesOneLineOrFromTheTopTheFile(String form, String top, int left) {
    String code =
        Objects.toString(top, "")
            + "int crc(int), safe(void);\n"
            + form.formatted("int on(void) { return crc(1); }")
            + "\nint off(void) { return safe(); }\n";
    String tree =
        StringUtils.substringBeforeLast(TREE, "#include")
            + code.replace("\\n", "\n")
                .replace("IGNORE", "/* WORDS */")
                .replace("WORDS", "kbuildlint: ignore undefined-reference");

    assertThat(findings(tree)).hasSize(left);
  }
}
