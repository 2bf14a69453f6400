package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.rules.checks.UndefinedReferenceTest.TREE;
import static org.kbuildlint.rules.checks.UndefinedReferenceTest.findings;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.cli.Run;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** A driver gets no finding where the link may find a definition, or may need none. */
class LinkedDefinitionsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- other.c\nint __weak crc(int value) { return 0; }",
        "--- other.c\nint crc(int) __attribute__((alias(\"plain\")));",
        "--- other.c\nDEFINE_SUM(crc);",
        "--- other.c\n#define SUM crc\n#include \"template.h\"\n--- template.h\nint SUM(int value) { return 0; }",
        "--- other.c\n#define FALLBACKS() int crc(int value) { return 0; }\nFALLBACKS()",
        "--- other.o_shipped\nELF crc",
        "--- other.py\nprint('int crc(int value) { return 0; }')\n--- other.c",
        "#pragma weak crc\n--- other.c",
        "--- other.c\n--- Makefile\ninclude scripts/Makefile.link\n--- scripts/Makefile.link\nLDFLAGS_vmlinux += --gc-sections",
        "--- other.c\nasm(\".globl crc\\ncrc: ret\");",
        "--- other.c\n#ifdef __cplusplus\nextern \"C\" {\n#endif\nint crc(int value) { return 0; }\n#ifdef __cplusplus\n}\n#endif",
        "--- other.c\n#ifdef __cplusplus\nnamespace sums {\n#endif\nint crc(int value) { return 0; }\n#ifdef __cplusplus\n}\n#endif",
        "--- other.S\nENTRY(crc)",
        "--- other.c\n--- link.lds\nPROVIDE(crc = 0);",
        "--- other.c\n--- include/stubs.h\nSTUB(int crc(int value))",
        "--- other.c\n--- scripts/link-vmlinux.sh\n${LD} --gc-sections -o vmlinux",
        "--- other.c\n--- Makefile\nLDFLAGS_vmlinux += --gc-sections"
      })
  void anotherDefinitionMayServe(String files) {
    assertThat(
            findings(
                TREE.replace("core.o", "core.o other.o")
                    + "int on(void) { return crc(1); }\n"
                    + files
                    + "\n"))
        .isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      ifdef CONFIG_MODULES            | 1
      ifeq ($(CONFIG_MODULES),y)      | 1
      ifneq ($(CONFIG_LAMP),)         | 0
      ifeq ($(shell ./test-linker),y) | 0
      """)
  void theLinkMayCollectSectionsInSomeConfigurations(String test, int count) {
    String makefile = "--- Makefile\n" + test + "\nLDFLAGS_vmlinux += --gc-sections\nendif\n";
    assertThat(findings(TREE + "int on(void) { return crc(1); }\n" + makefile)).hasSize(count);
  }

  @Test
  void aMakefileThatCollectsSectionsMayBeIncludedAndAlsoRun() {
    String tree =
        TREE
            + """
            int on(void) { return crc(1); }
            --- scripts/Makefile.build
            --- link.mk
            LDFLAGS_vmlinux += --gc-sections
            vmlinux:
            \t$(LD) $(LDFLAGS_vmlinux) -o $@ built-in.a
            --- Makefile
            all:
            \t$(MAKE) -f scripts/Makefile.build obj=.
            LINK
            ifdef CONFIG_MODULES
            include link.mk
            endif
            """;

    assertThat(findings(tree.replace("LINK", ""))).hasSize(1);
    assertThat(findings(tree.replace("LINK", "\t$(MAKE) -f link.mk"))).isEmpty();
  }

  /** The assembler keeps a name only as the tail of a longer one that ends alike. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      blob.o | true                               | 0
      blob.o | mv blob.o blob.o_shipped           | 0
      blob.o | git init -q; echo blob.o_shipped > .gitignore; mv blob.o blob.o_shipped | 0
      blob.o | mv blob.o blob.bin                 | 0
      blob.a | ar rc blob.a blob.o; rm blob.o     | 0
      core.o | touch .blob.o.cmd                  | 1
      core.o | git init -q; echo blob.o > .gitignore | 1
      """)
  void aPrebuiltObjectMayDefineItButWhatABuildLeftDoesNot(String listed, String move, int count)
      throws IOException {
    MemoryTree.of(TREE.replace("core.o", "core.o " + listed) + "int on(void) { return crc(1); }\n")
        .writeTo(folder);
    Commands.script(folder, "echo 'int own_crc = 1, crc = 2;' | gcc -xc -c -o blob.o -; " + move);

    String report = Run.on(folder, "check", "--rules", UndefinedReference.KEY).out();
    assertThat(StringUtils.countMatches(report, "undefined reference to crc")).isEqualTo(count);
  }

  @Test
  void aModuleIsNotLinkedWhereModulesAreOff() {
    String tree =
        TREE.replace("obj-$(CONFIG_CRC)", "obj-$(CONFIG_MODULES)")
            + "int on(void) { return crc(1); }\n";

    assertThat(findings(tree)).extracting(Finding::subject).contains("LAMP needs MODULES");
    assertThat(findings(tree.replace("obj-$(CONFIG_LAMP)", "obj-m")))
        .extracting(Finding::subject)
        .containsExactly("SAFE needs MODULES");
  }

  @Test
  void aDefinitionThatAMacroPastes() {
    String tree =
        TREE.replace("core.o", "core.o other.o").replace("crc(", "sum_crc(")
            + "int on(void) { return sum_crc(1); }\n--- other.c\n#define DEFINE_SUM(kind) int sum_##kind(int value) { return 0; }\n";
    assertThat(findings(tree + "DEFINE_SUM(crc)\n")).isEmpty();
    assertThat(findings(tree + "DEFINE_SUM(md5)\n")).hasSize(1);
    assertThat(
            findings(
                tree + "#define SUM(kind) sum_##kind\nint SUM(crc)(int value) { return 0; }\n"))
        .isEmpty();
  }

  @Test
  void aGlobalFunctionIsNotTakenForAWrapperOfItsName() {
    assertThat(
            findings(
                TREE
                    + "int get_sum(void);\nint on(void) { return get_sum(); }\n--- core.c\nint get_sum(void) { return 0; }\n--- include/chip.h\nstatic inline int get_sum(void) { return crc(1); }\n"))
        .isEmpty();
  }

  @Test
  void aRuleMayBuildAModulesSourceInOnceMore() {
    String tree =
        TREE.replace(
                "obj-$(CONFIG_CRC) += crc.o",
                "obj-m += crc.o\nobj-y += copy.o\n$(obj)/copy.o: $(src)/crc.c\n\t$(CC) -c -o $@ $<")
            + "int on(void) { return crc(1); }\n";

    assertThat(findings(tree)).isEmpty();
  }

  /** The pairs of symbols are met in an order that doubles a diagram with each definition. */
  @Test
  void aNameWithManyDefinitions() {
    StringBuilder symbols = new StringBuilder();
    StringBuilder lists = new StringBuilder();
    StringBuilder files = new StringBuilder();
    for (int i = 0; i < 24; i++) {
      symbols.append(
          "config CHIP%d\n  bool \"chip\"\nconfig SUM%d\n  bool \"sum\"\n".formatted(i, i));
      lists.append("obj-$(CONFIG_CHIP%d) += sum%d.o\n".formatted(i, i));
      files.append(
          "--- sum%d.c\n#ifdef CONFIG_SUM%d\nint crc(int value) { return 0; }\n#endif\n"
              .formatted(i, i));
    }
    String tree = TREE.replace("--- Kbuild\n", symbols + "--- Kbuild\n" + lists);

    assertThat(findings(tree + "int on(void) { return crc(1); }\n" + files))
        .extracting(Finding::subject)
        .containsExactly("LAMP needs CRC");
  }

  @Test
  void whatEachPlatformBringsIsNotADriversFault() {
    String tree =
        TREE.replace("core.o", "core.o\nobj-$(CONFIG_SAFE) += arch/oak/sum.o")
            + "int on(void) { return crc(1); }\n--- arch/oak/sum.c\n";

    assertThat(findings(tree)).hasSize(1);
    assertThat(findings(tree + "int crc(int value) { return 0; }\n")).isEmpty();
  }

  private String checkModule(String files, String... options) throws IOException {
    Path module = MemoryTree.of(files).writeTo(folder.resolve("module"));
    Stream<String> command =
        Stream.of(
            "check",
            "--rules",
            UndefinedReference.KEY,
            "--kernel",
            folder.resolve("kernel").toString());
    return Run.on(module, Stream.concat(command, Stream.of(options)).toArray(String[]::new)).out();
  }

  @Test
  void aModuleIsCheckedAgainstItsKernel() throws IOException {
    MemoryTree.of(TREE + "--- Makefile\n--- configs/bare_defconfig\nCONFIG_MODULES=y\n")
        .writeTo(folder.resolve("kernel"));
    String module =
        """
        --- Kconfig
        config PUMP
          tristate "pump"
        --- Kbuild
        obj-$(CONFIG_PUMP) += pump.o
        obj-m += valve.o
        --- pump.c
        #include <api.h>
        int on(void) { return crc(1); }
        --- valve.c
        #include <api.h>
        int on(void) { return crc(1); }
        """;

    assertThat(checkModule(module))
        .contains(
            "pump.c:2: undefined reference to crc",
            "PUMP needs CRC; add \"depends on CRC\"",
            "<kernel>/crc.c:2: crc is defined here")
        .doesNotContain("valve.c");
    assertThat(checkModule(module.replace("\"pump\"", "\"pump\"\n  depends on CRC")))
        .doesNotContain("undefined reference");
    assertThat(
            checkModule(
                module, "--board", folder.resolve("kernel/configs/bare_defconfig").toString()))
        .contains("valve.c:2: undefined reference to crc on bare");
    assertThat(checkModule(module.replace("obj-m", "KBUILD_EXTRA_SYMBOLS := $(SYMVERS)\nobj-m")))
        .doesNotContain("undefined reference");
    assertThat(checkModule(module + "--- compat.c\nint crc(int value) { return 0; }\n"))
        .doesNotContain("undefined reference");
  }
}
