package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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

  /** Between them, these reach the limits on depth, length, nodes and steps. */
  private static final String GREEDY =
      """
      obj-y += a.o deep/
      LOOP = $(call LOOP)
      obj-y += $(call LOOP)
      BIG := x.o
      """
          + "BIG := $(BIG)$(BIG)\n".repeat(24)
          + "export BIG\n"
          + tangle()
          + """
      TEN := 0 1 2 3 4 5 6 7 8 9
      $(foreach a,$(TEN),$(foreach b,$(TEN),$(foreach c,$(TEN),$(foreach d,$(TEN),$(foreach e,$(TEN),$(foreach f,$(TEN),$(foreach g,$(TEN),$(if $g,))))))))
      """;

  @TempDir Path tree;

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
            .mapToObj(i -> "$(and $(L%d),$(R%1$d))".formatted(i))
            .collect(Collectors.joining("", "obj-$(if ", ",y) += a.o\n"));
  }

  private void write(String greedy) throws IOException {
    MemoryTree.of(TREE + "--- greedy/Makefile\n" + greedy).writeTo(tree);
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

  @Test
  void aFolderThatExhaustsItsBudgetsChangesNothingOutsideItself() throws IOException {
    write("obj-y += a.o deep/\n");
    List<String> before = outsideGreedy();
    assertThat(String.join("\n", before))
        .contains("early/lost.c", "late/Makefile:4: gone.o", "CONFIG_NO_SUCH");

    write(GREEDY);

    assertThat(Run.on(tree, "check").err())
        .contains("more than 2000 deep", "more than 6000000 steps", "too complex");
    assertThat(outsideGreedy()).isEqualTo(before);
  }

  @Test
  void theOutputIsTheSameOnOneThreadAndOnEight() throws IOException {
    write(GREEDY);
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
}
