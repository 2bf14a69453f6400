package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.ParseException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Settings;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.analysis.blocks.LineConfigurator;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.Patch;

/** The configurations for lines and patches survive {@code olddefconfig}, and compile the lines. */
@EnabledIfSystemProperty(named = "sweep", matches = "true")
class LineConfigIT {
  private static final String TREE = "linux-6.12";
  private static final Optional<String> X86 = Optional.of("x86");

  @TempDir static Path folder;
  private static RealPreprocessor gcc;
  private static DotConfig from;
  private static Analysis analysis;
  private static List<String> units;

  @BeforeAll
  static void prepare() throws IOException {
    gcc = new RealPreprocessor(TREE, folder);
    from = gcc.build().config();
    DiskTree tree = new DiskTree(Trees.pathOf(TREE));
    analysis =
        DeepStack.call(
            () -> Analysis.ofBuild(tree, Optional.empty(), Settings.NONE, Progress.SILENT, X86));
    units =
        DeepStack.call(() -> new Units(analysis).possible(analysis.variantsOf(X86), false)).stream()
            .filter(unit -> unit.kind() == FileClass.UNIT && unit.path().endsWith(".c"))
            .map(Unit::path)
            .toList();
  }

  /** Each seed gives one line, or, where it is negative, one patch. */
  static IntStream seeds() {
    return Trees.SWEEP ? IntStream.range(-10, 30) : IntStream.of(-1, 0, 1);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void linesAreKept(int seed) throws IOException, ParseException {
    Random random = new Random(seed * 7919L);
    List<Location> lines;
    LineConfigurator.Plan plan;
    do {
      String unit = units.get(random.nextInt(units.size()));
      List<Location> asked = seed < 0 ? addedSinceOlderRelease(unit) : lineInABlock(unit, random);
      lines = asked;
      plan = DeepStack.call(() -> new LineConfigurator(analysis, X86, from).plan(asked));
    } while (!isPromised(plan));
    Set<Location> kept = new HashSet<>();
    for (LineConfigurator.Part part : plan.parts()) {
      String text = part.configuration().text().orElseThrow();
      gcc.build().configureFrom(text);
      Map<String, String> ours = DotConfig.parse("", text, "CONFIG_").values();
      DotConfig theirs = gcc.build().config();
      long lost =
          ours.keySet().stream()
              .filter(symbol -> !ours.get(symbol).equals(theirs.values().getOrDefault(symbol, "n")))
              .count();
      System.out.printf(
          "%s: %d lines, %d options changed, %d altered by conf%n",
          lines.get(0), lines.size(), part.configuration().changes().size(), lost);
      // As in ConfigIT, a toolchain test that the first file is silent about may come out
      // otherwise.
      assertThat(lost).isLessThanOrEqualTo(ours.size() / 50);
      assertThat(DeepStack.call(() -> new Units(analysis).under(analysis.variantsOf(X86), theirs)))
          .extracting(Unit::path)
          .contains(lines.get(0).path());
      kept.addAll(gcc.keptIn(List.of(lines.get(0).path())));
    }
    assertThat(lines.stream().filter(line -> !kept.contains(line))).isEmpty();
  }

  /** Whether all the lines have a configuration that needs no other macro and no other compiler. */
  private static boolean isPromised(LineConfigurator.Plan plan) {
    return plan.left().isEmpty()
        && !plan.parts().isEmpty()
        && plan.parts().stream()
            .flatMap(part -> part.configuration().changes().stream())
            .allMatch(remark -> remark.startsWith("CONFIG_"));
  }

  private static List<Location> statementsOf(String unit, Stream<Integer> numbers) {
    List<String> text = Patch.linesOf(analysis.tree().textOrEmpty(unit));
    return numbers
        .filter(
            line ->
                line > 1
                    && text.get(line - 1).matches("\\s*+\\w.*;")
                    && !text.get(line - 2).endsWith("\\"))
        .map(line -> Location.ofLine(unit, line))
        .toList();
  }

  private static List<Location> lineInABlock(String unit, Random random) throws IOException {
    List<Location> lines =
        statementsOf(
            unit,
            analysis.tree().digest(Outline.READER, unit).branches().stream()
                .flatMap(block -> IntStream.range(block.firstLine(), block.endLine()).boxed()));
    return lines.isEmpty() ? lines : List.of(lines.get(random.nextInt(lines.size())));
  }

  /** None unless the patch adds a statement under some conditional. */
  private static List<Location> addedSinceOlderRelease(String unit)
      throws IOException, ParseException {
    Outline outline = analysis.tree().digest(Outline.READER, unit);
    Path older = Trees.pathOf("linux-6.1").resolve(unit);
    if (outline.conditionals().isEmpty() || !Files.exists(older)) {
      return List.of();
    }
    List<String> diff =
        List.of("diff", "-u", older.toString(), Trees.pathOf(TREE).resolve(unit).toString());
    List<String> text = Patch.linesOf(analysis.tree().textOrEmpty(unit));
    List<Location> lines =
        statementsOf(
            unit,
            Patch.parse(Commands.attempt(folder, Map.of(), diff).output()).changes().stream()
                .filter(change -> !change.added().isEmpty())
                .flatMap(change -> change.linesIn(text).orElseThrow().stream()));
    return lines.stream().anyMatch(line -> !outline.wayTo(line.line()).isEmpty())
        ? lines
        : List.of();
  }
}
