package org.kbuildlint.make;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** Compares the evaluator with GNU make, under every setting of a Makefile's symbols. */
class GnuMakeTest {
  private static final int GENERATED = Integer.getInteger("makefiles", 150);

  @TempDir Path folder;

  @BeforeAll
  static void needsMake() {
    assumeTrue(Commands.exists("make"), "GNU make is not installed");
  }

  static Stream<Arguments> written() throws IOException {
    return Stream.of(
            Files.readString(Path.of("src/test/resources/make-cases.txt")).split("(?m)^=== "))
        .skip(1)
        .map(section -> section.split("\n", 2))
        .map(parts -> Arguments.of(parts[0], parts[1]));
  }

  static Stream<Arguments> generated() {
    return IntStream.range(0, GENERATED)
        .mapToObj(seed -> Arguments.of("seed " + seed, new RandomMakefile(seed).text()));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"written", "generated"})
  void agreesWithMake(String name, String makefile) throws IOException {
    MemoryTree tree =
        new MemoryTree(
            Map.of(
                "Makefile",
                makefile,
                "included.mk",
                "result := plain$(B)\n",
                "includedy.mk",
                "result := other\n",
                "show.mk",
                "$(info $(result))\nshow: ; @:\n"));
    tree.writeTo(folder);
    List<Map<String, String>> settings = Evaluation.settings();
    String script =
        settings.stream()
            .map(
                setting ->
                    "env -i "
                        + setting.toString().replaceAll("[{},]", "")
                        + " make -rR -f Makefile -f show.mk show")
            .collect(Collectors.joining(" && "));
    List<String> expected = List.of(Commands.run(folder, "sh", "-c", script).split("\n", -1));

    Make ours = new Evaluation(tree).make;
    List<Word> texts = ours.texts("result");
    for (int i = 0; i < settings.size(); i++) {
      String theirs = expected.get(i);
      assertThat(Evaluation.under(settings.get(i), texts))
          .as("%s under %s", makefile, settings.get(i))
          .containsExactly(theirs);
      assertThat(Evaluation.under(settings.get(i), ours.words("result")))
          .as("the words of %s under %s", makefile, settings.get(i))
          .isEqualTo(Word.split(theirs));
    }
    assertThat(ours.gaps()).isEmpty();
  }
}
