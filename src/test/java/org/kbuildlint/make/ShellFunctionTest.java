package org.kbuildlint.make;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.TreePaths;

/** GNU make, with the machine's own shell and tools, says what each command prints. */
class ShellFunctionTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "echo \"oak\"  'two  words' a\\ b",
        "echo -n oak; echo elm",
        "printf '%s-%s\\n' oak elm",
        "echo ZX9 | tr A-Z a-z",
        "echo zx9 | tr '[:lower:]' '[:upper:]' | tr -d 9",
        "echo '\"oak\"' | tr -d '\"'",
        "echo x86_64 | sed -e 's/x86.*/x86/' -e 's/arm\\(32\\|64\\)/arm/g'",
        "echo arm64 | sed -e 's/x86.*/x86/' -e 's/arm\\(32\\|64\\)/arm/g'",
        "echo a+b-c | sed 's,\\(.\\)+\\(.\\),\\2&\\1,;s/-/_/'",
        "echo abc | sed -E 's/(a|c)+/[\\1]/g'",
        "echo baaac | sed 's/a*/x/g'",
        "echo 5.10.3 | cut -d. -f2",
        "echo 5.10.3 | cut -f 2- -d .",
        "echo plain | cut -d. -f2",
        "echo mt8163 | cut -c3-4",
        "basename a/b/oak.c .c",
        "basename a/b/",
        "dirname a/b//c/",
        "dirname oak",
        "dirname /oak",
        "[ 4 -lt 12 ] && echo old || echo new",
        "test a = b -o ! -z x && echo yes",
        "if [ -d sub ]; then echo \"y\"; else echo \"n\"; fi;",
        "if [ -f sub ]; then echo file; elif [ -f sub/a.c ]; then echo below; fi",
        "cd sub; [ -f a.c ] && echo here",
        "cd absent 2>/dev/null && echo in || echo out",
        "cd absent 2>/dev/null; [ -d sub ] && echo stayed",
        "cd sub/a.c 2>/dev/null; [ -d sub ] && echo stayed",
        "echo '[ab]' \\[ab] [a b]",
        "echo oak | tr [a-z] [A-Z] | tr [:upper:] [:lower:] | sed s/[ab]/x/",
        "echo a-b | tr - _ | tr a -",
        "printf 'a b' | tr '[:space:]' 123456",
        "echo oak | tr '[[:lower:]]' '[[:upper:]]'",
        "(cd sub; exit; echo never); [ -d sub ] && echo back",
        "! false && echo on 2>/dev/null; echo off >/dev/null",
        "[ -d \"$(UNSET)\" ] && echo there || echo absent",
        "(exit 1) || echo failed; false; (exit 0) && echo passed",
        "echo arm64 | sed -E 's/^(arm64|arm)/x/'",
        "echo a.c | sed 's/^\\(.*\\)\\.[c^]$$/\\1/'",
        "printf a | sed s/a/b/; printf cd | cut -c1; echo e",
      })
  void printsWhatTheShellPrints(String command) throws IOException {
    assertSameAsMake("out := $(shell " + command + ")\n");
  }

  private void assertSameAsMake(String makefile) throws IOException {
    MemoryTree tree =
        MemoryTree.of("--- sub/a.c\n--- Makefile\n" + makefile + "$(info $(out))\nall:;@:\n");
    String expected = Commands.run(tree.writeTo(folder), "make", "-s").replaceFirst("\n$", "");

    assertThat(textsOf(tree)).containsExactly(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cat list",
        "echo $$HOME",
        "echo `date`",
        "echo *.c",
        "echo a > file",
        "uname -m | tr a-z A-Z",
        "echo a | sed y/a/b/",
        "echo a | awk 1",
        "echo 'open",
        "for a in b; do echo b; done",
        "",
        "echo aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa | sed -E 's/(.*a){20}b/c/'",
        "cc -E x 2>&1 >/dev/null",
        "echo a >/dev/null | tr a b",
        "pushd sub >/dev/null; pwd",
        "echo arm64 | sed -E 's/arm|arm64/x/'",
        "echo a-b-c | sed -E 's/.*?-//'",
        "echo 'a^b' | sed 's/a^b/x/'",
        "echo 'a|b' | sed 's|a\\|b|x|'",
        "echo abc | tr abc '[x*]'",
        "echo sub/[ab].c",
        "echo sub/[ab].c | tr a b",
        "[ -f sub/[ab].c ] && echo there",
        "echo M | tr [M]akefile x",
        "cd -; pwd",
        "echo abc | tr z-a x",
        "echo abc | tr a-c c-a",
        "echo a-b | tr -d -a",
        "echo abc | tr a-z '[:upper:]'",
        "echo abc | tr a-j '[:digit:]'",
        "echo a:b | cut -d: -f0",
        "echo ab | cut -d: -f2-1",
        "echo ab | cut -c0-1",
      })
  void anythingElseIsUnknown(String command) {
    assertThat(textsOf(MemoryTree.of("--- Makefile\nout := $(shell " + command + ")\n")))
        .singleElement()
        .matches(Unknowns::isIn);
  }

  @Test
  void aProbeWithoutOutputGivesEachOfItsAnswers() {
    assertThat(
            textsOf(
                MemoryTree.of(
                    "--- Makefile\nout != cc -E x >/dev/null 2>&1 && echo y || echo n\n")))
        .containsExactlyInAnyOrder("y", "n");
  }

  @Test
  void aLineBreakEndsNoCommand() throws IOException {
    assertSameAsMake("define two\na\n echo b;\necho c\nendef\nout := $(shell echo $(two))\n");
  }

  @Test
  void aShellAssignmentMakesARecursiveVariable() throws IOException {
    assertSameAsMake("out != echo a$(late)\nout += $(late)\nlate := b\n");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "v = early\nout != echo '$$(v) $$$$x'\nv = late\n",
        "v != echo '$$(w)'\nw = a\nfirst := $(v)\nw = b\nout := $(first) $(v) $(value v)\n"
      })
  void theOutputOfAShellAssignmentIsExpandedWhenItIsRead(String makefile) throws IOException {
    assertSameAsMake(makefile);
  }

  private static List<String> textsOf(MemoryTree tree) {
    Host host =
        new Host() {
          @Override
          public String absolute(String name) {
            return TreePaths.join("/top", name);
          }

          @Override
          public Optional<List<String>> glob(String pattern) {
            return Optional.of(Globs.expand(tree, pattern.replace("/top/", "")));
          }

          @Override
          public Optional<ParsedMakefile> script(String name) throws IOException {
            return Optional.of(ParsedMakefile.parse(name, tree.text(name)));
          }
        };
    Make make = new Make(host, new Unknowns(new Conditions(), "top"), name -> null, Condition.TRUE);
    make.read("Makefile", Condition.TRUE);
    return make.texts("out").stream().map(Word::text).toList();
  }
}
