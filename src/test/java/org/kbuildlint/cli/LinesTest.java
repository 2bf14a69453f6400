package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.git.Patch;

/** {@code why} and {@code config} for lines and patches. */
class LinesTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
      config N
        int "n"
        range 1 64
        default 4
      config OTHER
        bool "o"
      --- Kbuild
      obj-$(CONFIG_A) += a.o
      obj-$(CONFIG_OTHER) += lib/user.o
      --- a.c
      int one;
      #ifdef CONFIG_B
      int with;
      #else
      int without;
      #endif
      #if CONFIG_N > 40
      int many;
      #endif
      #ifdef CONFIG_BROKEN
      int never;
      #endif
      #if defined(MODULE) && (CONFIG_B || DEBUG)
      int modular;
      #endif
      #ifdef DEBUG
      int loud;
      #endif
      #if 0
      int parked;
      #elif defined(CONFIG_TYPO)
      int lost;
      #endif
      --- lib/user.c
      #ifdef CONFIG_B
      #include <linux/x.h>
      #endif
      --- include/linux/x.h
      #ifndef X_H
      #define X_H
      #if IS_MODULE(CONFIG_A)
      int x;
      #endif
      #endif
      """;

  private static final String PATCH =
      """
      Subject: a change

      --- a/a.c
      +++ b/a.c
      @@ -11,4 +11,5 @@
       #ifdef CONFIG_B
      -int old;
      +int with;
       #else
      +int without;
       #endif
      --- a/Kbuild
      +++ b/Kbuild
      @@ -0,0 +1 @@
      +obj-$(CONFIG_A) += a.o
      --- a/include/linux/x.h\t2020-01-01
      +++ "b/include/linux/\\170.h"\t2020-01-01
      @@ -3,2 +3,3 @@
       #if IS_MODULE(CONFIG_A)
      +int x;
       #endif
      """;

  @TempDir Path folder;

  private record Result(int status, String out, String err) {}

  @BeforeEach
  void writeTree() throws IOException {
    MemoryTree.of(TREE).writeTo(folder);
  }

  private Result run(String command) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    String[] arguments =
        Stream.concat(Stream.of(command.split(" ")), Stream.of("-C", folder.toString()))
            .map(word -> word.equals("OUT") ? folder.resolve("out").toString() : word)
            .toArray(String[]::new);
    int status = Main.run(new PrintWriter(out), new PrintWriter(err), arguments);
    return new Result(status, out.toString(), err.toString());
  }

  private Result patch(String text, String options) throws IOException {
    Files.writeString(folder.resolve("change.diff"), text);
    return run("config --patch change.diff" + options);
  }

  @Test
  void whyALineIsCompiled() {
    assertThat(run("why a.c:5"))
        .isEqualTo(
            new Result(
                0,
                """
        a.c:5 can be compiled
        if A && !B:
          Kbuild:1: obj-$(CONFIG_A) += a.o
          a.c:2: else, after #ifdef CONFIG_B
        """,
                ""));
    assertThat(run("why include/linux/x.h:4").out)
        .contains("for example in lib/user.c\n", "lib/user.c:2: #include <linux/x.h>");
    assertThat(run("why a.c:17").out).contains("it also depends on DEBUG");
  }

  @Test
  void whyALineIsNot() {
    assertThat(run("why a.c:11").status).isEqualTo(1);
    assertThat(run("why a.c:11").out)
        .startsWith("a.c:11 is never compiled: CONFIG_BROKEN cannot be enabled\n")
        .contains("a.c:10: #ifdef CONFIG_BROKEN", "BROKEN has no prompt");
    assertThat(run("why a.c:20").out).contains("a literal decides", "a.c:19: #if 0");
    assertThat(run("why a.c:22").out).contains("nothing defines CONFIG_TYPO");
  }

  @Test
  void whyOnABoard() throws IOException {
    Files.writeString(folder.resolve("lawn_defconfig"), "CONFIG_A=y\nCONFIG_N=41\n");
    assertThat(run("why a.c:8 --board lawn_defconfig").status).isZero();
    assertThat(run("why a.c:3 --board lawn_defconfig"))
        .isEqualTo(new Result(1, "a.c:3 is not compiled for lawn\n  a.c:2: #ifdef CONFIG_B\n", ""));
    assertThat(run("why lib/user.c:2 --board lawn_defconfig").out).contains("nor is its file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- Kbuild\nobj-y += d/\n--- d/Makefile\nobj-y += b.o\nccflags-y += -DCONFIG_B",
        "--- Kbuild\nobj-y += d/\nsubdir-ccflags-y += -DCONFIG_B\n--- d/Makefile\nobj-y += b.o",
        "--- Kbuild\nobj-y += d/\n--- d/Makefile\nobj-y += b.o\n--- d/inc/b.h\n#define CONFIG_B"
      })
  void aBoardDoesNotRuleOutWhatTheCodeTurnsOn(String files) throws IOException {
    MemoryTree.of(
            files
                + """

                --- lawn_defconfig
                CONFIG_A=y
                --- d/b.c
                #include "inc/b.h"
                #ifdef CONFIG_B
                int b;
                #ifndef CONFIG_A
                int c;
                #endif
                #endif
                """)
        .writeTo(folder);
    Result open = run("why d/b.c:3 --board lawn_defconfig");
    assertThat(open.status).isZero();
    assertThat(open.out).startsWith("d/b.c:3 may be compiled for lawn");
    assertThat(run("why d/b.c:5 --board lawn_defconfig").out)
        .isEqualTo("d/b.c:5 is not compiled for lawn\n  d/b.c:4: #ifndef CONFIG_A\n");
  }

  @Test
  void aHostProgramDoesNotSeeTheBoardsMacros() throws IOException {
    MemoryTree.of(
            """
            --- lawn_defconfig
            CONFIG_A=y
            --- Kbuild
            obj-y += d/
            --- d/Makefile
            hostprogs += gen
            always-y += gen
            --- d/gen.c
            #if !defined(__KERNEL__) && !defined(CONFIG_A)
            int gen;
            #endif
            """)
        .writeTo(folder);
    assertThat(run("why d/gen.c:2 --board lawn_defconfig").status).isZero();
  }

  @Test
  void configForLines() {
    assertThat(run("config a.c:8 a.c:14 lib/user.o").out)
        .contains("CONFIG_A=m\n", "CONFIG_B=y\n", "CONFIG_OTHER=y\n")
        .containsPattern("CONFIG_N=(4[1-9]|5\\d|6[0-4])\n");
    assertThat(run("config include/linux/x.h:4").out)
        .contains("CONFIG_A=m\n", "CONFIG_B=y\n", "CONFIG_OTHER=y\n");
    assertThat(run("config a.c:17").err).contains("a.c:17 may not be compiled", "DEBUG");
    Result clash = run("config a.c:3 a.c:5");
    assertThat(clash.status).isEqualTo(1);
    assertThat(clash.out).isEmpty();
    assertThat(clash.err).startsWith("no one configuration compiles all of a.c:3, a.c:5");
  }

  @Test
  void patchRefusesAFolderWithoutAName() throws IOException {
    assertThat(patch(PATCH, " --out="))
        .isEqualTo(new Result(2, "", "kbuildlint: --out needs the name of a folder\n"));
  }

  @Test
  void patchGetsASecondConfigurationOnlyForWhatTheFirstRulesOut() throws IOException {
    assertThat(patch(PATCH, " --out OUT").status).isZero();
    assertThat(folder.resolve("out/1.config"))
        .content()
        .contains("CONFIG_A=m\n", "CONFIG_B=y\n", "CONFIG_OTHER=y\n");
    assertThat(folder.resolve("out/2.config")).content().contains("# CONFIG_B is not set");
    assertThat(folder.resolve("out/3.config")).doesNotExist();
    Result withoutFolder = patch(PATCH, "");
    assertThat(withoutFolder.status).isEqualTo(1);
    assertThat(withoutFolder.err).contains("another configuration is needed for a.c:5;");
  }

  /** Git takes an empty line for blank context, and patch also does without it at the end. */
  @ParameterizedTest
  @ValueSource(strings = {" \n", "\n", "\r\n", ""})
  void patchMayHaveLostItsLastBlankLine(String last) throws IOException {
    Files.writeString(folder.resolve("a.c"), "#ifdef CONFIG_B\nint with;\n\n#endif\n");
    Result result =
        patch("--- a/a.c\n+++ b/a.c\n@@ -1,2 +1,3 @@\n #ifdef CONFIG_B\n+int with;\n" + last, "");
    assertThat(result.status).as(result.err).isZero();
    assertThat(result.out).contains("CONFIG_B=y\n");
  }

  @Test
  void patchNamesAreUnquotedAsGitQuotesThem() throws Exception {
    String name = "\u0007\b\t\n\u000b\f\r\"\\.c";
    Commands.commit(folder);
    Files.writeString(folder.resolve(name), "int x;\n");
    Commands.commit(folder);
    assertThat(Patch.parse(Commands.run(folder, "git", "diff-tree", "-p", "HEAD")).changes())
        .extracting(Patch.Change::name)
        .containsExactly("b/" + name);
  }

  @Test
  void patchWithLinesThatNothingCompiles() throws IOException {
    Result result =
        patch(
            "--- a.c\n+++ a.c\n@@ -8,1 +8,4 @@\n+int many;\n #endif\n+#ifdef CONFIG_BROKEN\n+int never;\n",
            "");
    assertThat(result.status).isEqualTo(1);
    assertThat(result.out).containsPattern("CONFIG_A=[ym]");
    assertThat(result.err).startsWith("a.c:10-11 is never compiled: CONFIG_BROKEN");
  }

  @Test
  void badRequests() throws IOException {
    Map.of(
            run("why a.c:99"), "a.c has no line 99",
            run("why a.c:0"), "the first one is 1",
            run("config Kbuild:1"), "Kbuild is no .c, .h or .S file",
            run("config"), "name either files or a patch",
            run("config a.c --out OUT"), "--out needs --patch",
            run("config --patch gone"), "gone does not exist",
            patch("some words\n", ""), "it is no unified diff",
            patch("--- a\n+++ b/a.c\n@@ -1 +1,3 @@\n+x\n", ""),
                "change.diff:3: this hunk has fewer",
            patch(PATCH.replace("int with;", "int new;"), ""), "apply the patch first")
        .forEach(
            (result, message) -> {
              assertThat(result.status).as(message).isEqualTo(2);
              assertThat(result.err).contains(message);
            });
  }
}
