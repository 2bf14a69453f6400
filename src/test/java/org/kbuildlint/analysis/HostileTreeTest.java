package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Problem;

/**
 * Past a limit or an error, one folder is incomplete, and the rest of the tree is still analysed.
 */
@org.junit.jupiter.api.Timeout(120)
class HostileTreeTest {
  private static String lines(int count, IntFunction<String> line) {
    return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static Fixture treeWith(String kconfig, String makefile) {
    return Fixture.withKconfig(
        kconfig
            + "--- Makefile\nobj-y += bad/\n--- bad/Makefile\n"
            + makefile
            + "\n--- bad/x.c lost.c");
  }

  static Stream<Arguments> makefiles() {
    return Stream.of(
        Arguments.of("include cycle", "include $(src)/Makefile $(src)/Makefile"),
        Arguments.of("self-reference", "v = $(v) $(v)\nobj-y += $(v)"),
        Arguments.of("endless call", "f = $(call f,$(1)x)\nobj-y += $(call f)"),
        Arguments.of("endless eval", "f = $(eval $(value f))\n$(f)"),
        Arguments.of(
            "endless prerequisites",
            "obj-y += n.o\n.SECONDEXPANSION:\n$(obj)/n.o: zq.t\n\t@:\n%.t: $$(subst q,aq,$$@)\n\t@:"),
        Arguments.of("doubling", "v := x.o\n" + lines(60, i -> "v := $(v) $(v)") + "obj-y += $(v)"),
        Arguments.of(
            "doubling lazily",
            "v0 =\n"
                + lines(60, i -> "v" + (i + 1) + " = $(v" + i + ")$(v" + i + ")")
                + "obj-y += $(v60)"),
        Arguments.of("deep references", "obj-y += " + "$(".repeat(50_000) + ")".repeat(50_000)),
        Arguments.of(
            "deep conditionals", "ifdef CONFIG_B\n".repeat(50_000) + "endif\n".repeat(50_000)),
        Arguments.of(
            "gluing",
            "obj-y += "
                + lines(60, i -> "$(if $(CONFIG_G" + i + "),a,b)").replace("\n", "").concat("x.o\n")
                + "obj-y += "
                + lines(60, i -> "$(CONFIG_G" + i + ")").replace("\n", "")
                + "x.o"),
        Arguments.of("include out of the tree", "include ../../../etc/passwd"),
        Arguments.of("many lines", "v := x\n".repeat(1_000_000)),
        Arguments.of("huge file", "#".repeat(30_000_000)),
        Arguments.of("stray endif", "endif"),
        Arguments.of("open conditional", "ifdef CONFIG_B"),
        Arguments.of("open reference", "obj-y += $(x.o"),
        Arguments.of("merge conflict", "<<<<<<< HEAD"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("makefiles")
  void makefileIsIncomplete(String name, String makefile) {
    Fixture tree = treeWith("", makefile);
    assertThat(tree.filesOf(FileClass.UNKNOWN)).containsExactly("bad/x.c");
    assertThat(tree.faults())
        .startsWith("orphaned-source lost.c")
        .hasSizeGreaterThan(1)
        .allMatch(fault -> fault.matches("orphaned-source lost.c|incomplete bad/Makefile.*"));
  }

  @Test
  void folderCycleIsHarmless() {
    assertThat(treeWith("", "obj-y += x.o ./ ../bad/ ../").faults())
        .containsExactly("orphaned-source lost.c");
  }

  @Test
  void thousandsOfConditionalAppendsStayExact() {
    Fixture tree =
        treeWith(
            lines(3_000, i -> "config S" + i + "\n  bool \"s\""),
            lines(3_000, i -> "obj-$(CONFIG_S" + i + ") += x.o")
                + "ifneq ($(obj-y),)\nobj-y += absent.o\nendif");
    assertThat(tree.faults())
        .containsExactly("missing-source bad/Makefile:3002 absent.o", "orphaned-source lost.c");
  }

  static Stream<Arguments> kconfigs() {
    String pigeons =
        lines(
                13,
                p ->
                    "choice\n prompt \"p\"\n"
                        + lines(12, h -> "config P" + p + "_" + h + "\n bool \"h\"")
                        + "endchoice")
            + "config X\n bool \"x\"\n"
            + lines(
                12,
                h ->
                    lines(
                        13,
                        p ->
                            lines(
                                p, q -> " depends on !P" + p + "_" + h + " || !P" + q + "_" + h)));
    return Stream.of(
        Arguments.of("hard instance", pigeons),
        Arguments.of("bad line", "config X\n  bool\n  defualt y\n"),
        Arguments.of("open block", "if BROKEN\nconfig X\n  bool \"x\"\n"),
        Arguments.of("absent file", "source \"absent/Kconfig\"\n"),
        Arguments.of("endless macro", "f = $(f)$(f)\nconfig X\n  def_bool $(f)\n"),
        Arguments.of(
            "deep expression",
            "config X\n  def_bool " + "(".repeat(50_000) + "n" + ")".repeat(50_000) + "\n"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("kconfigs")
  void kconfigLeavesTheGateOpen(String name, String kconfig) {
    Fixture tree = treeWith(kconfig, "obj-$(CONFIG_X) += x.o");
    assertThat(tree.filesOf(FileClass.UNKNOWN)).containsExactly("bad/x.c");
    assertThat(tree.faults())
        .startsWith("orphaned-source lost.c")
        .hasSize(2)
        .last()
        .asString()
        .startsWith("incomplete Kconfig");
  }

  @Test
  void strayEndifIsNamed() {
    assertThat(
            treeWith("endif\nsource \"Kconfig\"\n", "obj-y += x.o").report(List.of()).incomplete())
        .extracting(Problem::reason)
        .containsExactly("'endif' has no 'if' to close", "Kconfig sources itself");
  }

  @Test
  void nothingIsRunOrWritten(@TempDir Path folder) throws IOException {
    Path mark = folder.resolve("mark");
    MemoryTree.of(
            Fixture.KCONFIG
                + """
        config X
          def_bool $(shell,touch MARK)
        --- Makefile
        a != touch MARK
        obj-y += $(shell touch MARK) $(a) $(file >MARK,text)
        all:
        \ttouch MARK
        --- x.c
        """
                    .replace("MARK", mark.toString()))
        .writeTo(folder);
    assertThat(Fixture.of(new DiskTree(folder)).filesOf(FileClass.UNKNOWN)).containsExactly("x.c");
    assertThat(mark).doesNotExist();
  }
}
