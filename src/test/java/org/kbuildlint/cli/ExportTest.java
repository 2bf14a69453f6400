package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.logic.SatSolver;
import org.kbuildlint.source.MemoryTree;

/** The formulas that other tools get. */
class ExportTest {
  private static final String KCONFIG =
      "--- Kconfig\nmainmenu \"Tree\"\nconfig MODULES\n def_bool y\n modules\n";

  @TempDir Path folder;

  /** Every solution of the export, as the names that are true in it. */
  private List<String> solutions(String files, String... arguments) throws IOException {
    Run run = Run.on(MemoryTree.of(KCONFIG + files).writeTo(folder), arguments);
    assertThat(run.status()).as(run.err()).isZero();
    SatSolver solver = new SatSolver();
    Map<String, Integer> names = new TreeMap<>();
    for (String line : run.out().lines().toList()) {
      String[] words = line.split(" ");
      if (words[0].equals("c")) {
        names.put(words[2].replace("CONFIG_", ""), Integer.valueOf(words[1]));
      } else if (words[0].equals("p")) {
        IntStream.range(1, Integer.parseInt(words[2])).forEach(i -> solver.newVariable());
        assertThat(run.out().lines().filter(one -> one.endsWith(" 0")))
            .hasSize(Integer.parseInt(words[3]));
      } else {
        solver.require(
            Stream.of(words).limit(words.length - 1).mapToInt(Integer::parseInt).toArray());
      }
    }
    names.remove("MODULES");
    List<String> solutions = new ArrayList<>();
    while (solver.solve(List.of())) {
      solutions.add(
          names.keySet().stream()
              .filter(name -> solver.holds(names.get(name)))
              .collect(Collectors.joining(" ")));
      solver.require(
          names.values().stream().mapToInt(one -> solver.holds(one) ? -one : one).toArray());
    }
    return solutions;
  }

  @Test
  void solutionsAreJustTheConfigurations() throws IOException {
    String files =
        """
        config A
         tristate "a"
         select LIB
        config B
         bool "b"
         depends on A=y
        config LIB
         tristate
        --- Makefile
        obj-$(CONFIG_LIB) += lib.o
        obj-$(CONFIG_B) += b.o
        --- lib.c b.c
        """;
    assertThat(solutions(files, "export"))
        .containsExactlyInAnyOrder(
            "", "A_MODULE LIB_MODULE lib.c", "A LIB lib.c", "A B LIB b.c lib.c");
  }

  @Test
  void choiceHasOneMemberAndTheArchitectureItsOwnFiles() throws IOException {
    String files =
        """
        choice
         prompt "c"
        config X
         bool "x"
        config Y
         bool "y"
        endchoice
        --- arch/fern/Kconfig arch/moss/Kconfig arch/fern/Kbuild arch/moss/Kbuild
        --- Makefile
        ifeq ($(ARCH),moss)
        obj-$(CONFIG_X) += moss.o
        endif
        --- moss.c
        """;
    assertThat(solutions(files, "export", "--arch", "moss"))
        .containsExactlyInAnyOrder("X moss.c", "Y");
    assertThat(solutions(files, "export", "--arch", "fern")).containsExactlyInAnyOrder("X", "Y");
    assertThat(Run.on(folder, "export").err()).contains("name an architecture with --arch");
  }

  @Test
  void numberThatMattersHasItsValuesNamed() throws IOException {
    String files =
        "config N\n int \"n\"\n range 1 2\nconfig TWO\n def_bool N=2\n--- Makefile\nobj-$(CONFIG_TWO) += two.o\n--- two.c";
    assertThat(solutions(files, "export")).containsExactlyInAnyOrder("N=1", "N=2 TWO two.c");
  }

  private static String each(String pattern, int count, String separator) {
    return IntStream.range(100, 100 + count)
        .mapToObj(pattern::formatted)
        .collect(Collectors.joining(separator));
  }

  @Test
  void conditionOfManyAlternativesIsWhole() throws IOException {
    MemoryTree.of(
            KCONFIG
                + each("config A%d\n bool \"a\"\nconfig B%<d\n bool \"b\"\n", 60, "")
                + "--- Makefile\n"
                + each("obj-$(CONFIG_A%d) += sub/\n", 60, "")
                + "--- sub/Makefile\n"
                + each("obj-$(CONFIG_B%d) += x.o\n", 60, "")
                + "--- sub/x.c")
        .writeTo(folder);
    assertThat(Run.on(folder, "units", "--format", "json").out())
        .contains("\"(%s) && (%s)\"".formatted(each("A%d", 60, " || "), each("B%d", 60, " || ")));
  }
}
