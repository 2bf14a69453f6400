package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.source.MemoryTree;

/** What happens in one folder, and on which thread, does not show in another. */
class IndependentFoldersTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
      --- Kbuild
      export BITS := $(if $(CONFIG_A),64,32)
      export TOOL := $(shell ./which-tool)
      obj-y += early/ greedy/ late/ last/
      --- early/Makefile
      obj-$(CONFIG_A) += start_$(BITS).o gone.o
      obj-$(CONFIG_NO_SUCH) += spare.o
      --- late/Makefile
      ifeq ($(TOOL),gcc)
      obj-$(CONFIG_B) += start_$(BITS).o
      endif
      obj-y += gone.o
      --- last/Makefile
      obj-$(if $(shell ./probe),y) += a.o
      obj-$(CONFIG_NO_SUCH) += spare.o
      --- early/start_64.c early/spare.c early/lost.c late/start_32.c late/start_64.c late/lost.c
      --- last/a.c last/spare.c last/lost.c greedy/a.c greedy/deep/a.c
      --- greedy/deep/Makefile
      obj-y += a.o $(BIG)
      """;

  private static final String PLAIN = "obj-y += a.o deep/\n";
  private static final String ENDLESS = "LOOP = $(call LOOP)\nobj-y += $(call LOOP)\n";
  private static final String LONG =
      "BIG := x.o\n" + "BIG := $(BIG)$(BIG)\n".repeat(24) + "export BIG\nobj-y += $(BIG)\n";
  private static final String SLOW =
      "TEN := 0 1 2 3 4 5 6 7 8 9\n"
          + "$(foreach i,$(TEN),".repeat(7)
          + "$(if $i,)"
          + ")".repeat(7)
          + "\n";

  @TempDir Path tree;

  static Stream<Arguments> limits() {
    return Stream.of(
        Arguments.of("2000 deep", ENDLESS),
        Arguments.of("characters", LONG),
        Arguments.of("too complex", tangle()),
        Arguments.of("steps", ENDLESS + LONG + tangle() + SLOW));
  }

  /**
   * A condition whose diagram is exponential, since each left half is made before any right half.
   */
  private static String tangle() {
    StringBuilder text = new StringBuilder();
    for (String side : List.of("L", "R")) {
      for (int i = 0; i < 30; i++) {
        text.append("ifeq ($(shell ./probe %s%d),y)\n%1$s%2$d := y\nendif\n".formatted(side, i));
      }
    }
    return text
        + IntStream.range(0, 30)
            .mapToObj(i -> "ifeq ($(L%d)$(R%1$d),yy)\nPART := b.o\nendif\n".formatted(i))
            .collect(Collectors.joining("", "PART := a.o\n", "obj-y += $(PART)\n"));
  }

  private void write(String greedy) throws IOException {
    MemoryTree.of(TREE + "--- greedy/Makefile\n" + PLAIN + greedy).writeTo(tree);
  }

  private List<String> outsideGreedy() {
    return Stream.of(
            Run.on(tree, "check", "--rules", "all"),
            Run.on(tree, "files", "--format", "json"),
            Run.on(tree, "units"))
        .flatMap(run -> (run.out() + run.err()).lines())
        .filter(line -> line.contains("early/") || line.contains("late/") || line.contains("last/"))
        .toList();
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("limits")
  void aFolderThatExhaustsItsBudgetsChangesNothingOutsideItself(String limit, String makefile)
      throws IOException {
    write("");
    List<String> before = outsideGreedy();
    assertThat(String.join("\n", before))
        .contains("early/lost.c", "late/Makefile:4: gone.o", "CONFIG_NO_SUCH");

    write(makefile);

    assertThat(Run.on(tree, "check").err()).contains(limit);
    assertThat(outsideGreedy()).isEqualTo(before);
  }

  @Test
  void aSourceThatTooManyFoldersListIsNamedAndStaysAlive() throws IOException {
    StringBuilder kconfig = new StringBuilder("--- Kconfig\nmainmenu \"t\"\n");
    StringBuilder kbuild = new StringBuilder("--- Kbuild\n");
    StringBuilder folders = new StringBuilder("--- common/shared.c common/lost.c\n");
    for (String side : List.of("L", "R")) {
      for (int i = 0; i < 24; i++) {
        kconfig.append("config %s%d\n\tbool \"b\"\n".formatted(side, i));
      }
    }
    for (int i = 0; i < 24; i++) {
      kbuild.append("obj-$(CONFIG_L%d) += board%1$d/\n".formatted(i));
      folders.append(
          "--- board%d/Makefile\nobj-$(CONFIG_R%1$d) += ../common/shared.o\n".formatted(i));
    }
    MemoryTree.of(kconfig.append(kbuild).append(folders).toString()).writeTo(tree);

    Run check = Run.on(tree, "check");

    assertThat(check.err()).contains("common/shared.c: incomplete: a condition grows too complex");
    assertThat(check.out()).contains("common/lost.c").doesNotContain("common/shared.c");
  }

  @Test
  void theOutputIsTheSameOnOneThreadAndOnEight() throws IOException {
    write(ENDLESS + LONG + tangle() + SLOW);
    List<String> outputs =
        Stream.of(1, 8)
            .map(
                cores ->
                    Run.asProcess(
                            tree,
                            Map.of("JAVA_TOOL_OPTIONS", "-XX:ActiveProcessorCount=" + cores),
                            "check",
                            "--rules",
                            "all",
                            "--format",
                            "json")
                        .output()
                        .lines()
                        .filter(line -> !line.contains("JAVA_TOOL_OPTIONS"))
                        .collect(Collectors.joining("\n")))
            .toList();

    assertThat(outputs.get(0)).contains("late/lost.c", "steps").isEqualTo(outputs.get(1));
  }

  @Test
  void aFolderThatIsEnteredInTooManyWaysStillHasItsBoards(@TempDir Path tree) throws IOException {
    List<Integer> ways = IntStream.range(0, 24).boxed().toList();
    Function<String, String> forEachWay =
        text -> ways.stream().map(text::formatted).collect(Collectors.joining());
    MemoryTree.of(
            "--- Kconfig\nmainmenu \"Ways\"\n"
                + forEachWay.apply("config A%1$d\n bool \"a\"\nconfig B%1$d\n bool \"b\"\n")
                + "--- Makefile\n"
                + forEachWay.apply("obj-$(CONFIG_A%1$d) += way%1$d/\n")
                + forEachWay.apply(
                    "--- way%1$d/Makefile\nexport WAY := %1$d\nobj-$(CONFIG_B%1$d) += ../common/\n")
                + """
        --- common/Makefile
        ifneq ($(WAY),none)
        obj-y += used.o
        endif
        --- common/used.c common/lost.c
        --- configs/shed_defconfig
        CONFIG_A1=y
        CONFIG_B1=y
        """)
        .writeTo(tree);
    Run run = Run.on(tree, "check", "--board", "configs/shed_defconfig");
    assertThat(run.out()).as(run.err()).startsWith("common/lost.c: ").contains("boards: shed");
  }
}
