package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kbuild.Walk;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;

/**
 * The order in which folders are evaluated decides which atoms are made first, and nothing else.
 */
class FolderOrderTest {
  private static final int SYMBOLS = 12;
  private static final int FOLDERS = 8;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void anyOrderGivesTheSameOutput(int seed) {
    Random random = new Random(seed);
    SourceTree tree = MemoryTree.of(kconfig(random) + makefiles(random));
    List<String> expected = outputOf(tree, Walk.Order.AS_LISTED);

    assertThat(expected)
        .anyMatch(line -> line.contains("missing-source"))
        .anyMatch(line -> line.contains("&&"))
        .anyMatch(line -> line.contains("refers to itself"));
    assertThat(outputOf(tree, Collections::reverse)).isEqualTo(expected);
    assertThat(outputOf(tree, runs -> Collections.shuffle(runs, random))).isEqualTo(expected);
  }

  private static List<String> outputOf(SourceTree tree, Walk.Order order) {
    return DeepStack.call(
        () -> {
          Analysis analysis =
              Analysis.inOrder(tree, Optional.empty(), Settings.NONE, Progress.SILENT, order);
          Report report =
              Linter.check(
                  analysis,
                  RuleCatalog.load().keys(),
                  ProjectSettings.parse(key -> Optional.empty()));
          return Stream.of(
                  report.findings().stream()
                      .map(
                          finding ->
                              finding + " " + List.copyOf(finding.related()) + finding.cause()),
                  report.incomplete().stream(),
                  analysis.classes().entrySet().stream(),
                  new Units(analysis)
                      .possible(analysis.variantsOf(Optional.empty()), true).stream())
              .flatMap(lines -> lines.map(Object::toString))
              .toList();
        });
  }

  private static String kconfig(Random random) {
    StringBuilder text = new StringBuilder(Fixture.KCONFIG);
    for (int i = 0; i < SYMBOLS; i++) {
      text.append("config S%d\n  tristate \"s\"\n".formatted(i));
      if (i > 2) {
        text.append(
            "  depends on S%d %s !S%d\n"
                .formatted(
                    random.nextInt(i), random.nextBoolean() ? "&&" : "||", random.nextInt(i)));
      }
    }
    return text.toString();
  }

  private static String makefiles(Random random) {
    Supplier<String> symbol = () -> "CONFIG_S" + random.nextInt(SYMBOLS);
    StringBuilder top =
        new StringBuilder(
            "--- Kbuild\nexport PART := $(if $(CONFIG_S1),a,$(shell ./pick))\nexport LOOP = $(call LOOP)\n");
    StringBuilder below = new StringBuilder();
    for (int i = 0; i < FOLDERS; i++) {
      top.append("obj-%s += d%d/\n".formatted(i == 0 ? "$(CONFIG_A)" : "y", i));
      below.append(
          """
          --- d%1$d/a.c d%1$d/b.c d%1$d/c.c d%1$d/left.c d%1$d/part/a.c d%1$d/part/z.c shared.c
          --- d%1$d/Makefile
          obj-$(%2$s) += a.o ../shared.o
          ifneq ($(%3$s)$(%4$s),)
          obj-$(%5$s) += b.o gone.o
          else
          obj-$(%6$s) += c.o part/$(PART).o
          endif
          lib-y += $(if $(filter 3,%1$d),$(LOOP))
          """
              .formatted(i, symbol.get(), symbol.get(), symbol.get(), symbol.get(), symbol.get()));
    }
    return top.toString() + below;
  }
}
