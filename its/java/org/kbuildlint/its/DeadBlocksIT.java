package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.preprocessor.Branch;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;

/** Under no configuration does {@code gcc -E} keep a line of a block that we call dead. */
class DeadBlocksIT {
  private static final String TREE = "linux-6.12";

  @TempDir static Path folder;
  private static RealPreprocessor gcc;
  private static List<Location> dead;

  @BeforeAll
  static void findDeadLines() throws IOException {
    gcc = new RealPreprocessor(TREE, folder);
    dead = new ArrayList<>();
    for (Finding finding : Trees.analysed(TREE).findings("dead-block")) {
      Location place = finding.location();
      byte[] text = Files.readAllBytes(Trees.pathOf(TREE).resolve(place.path()));
      List<Outline.Turn> way = Outline.READER.read(text, text.length).wayTo(place.line());
      Branch block = way.get(way.size() - 1).branch();
      IntStream.range(block.firstLine(), block.endLine())
          .forEach(line -> dead.add(Location.ofLine(place.path(), line)));
    }
  }

  static Stream<String> configurations() {
    return Stream.concat(
            Stream.of("defconfig", "allmodconfig"),
            IntStream.rangeClosed(1, 10).mapToObj(seed -> "randconfig:" + seed))
        .limit(Trees.SWEEP ? 12 : 1);
  }

  @ParameterizedTest
  @MethodSource("configurations")
  void noneIsKept(String goal) throws IOException {
    gcc.build().configure(goal);
    DotConfig config = gcc.build().config();
    Set<String> files = dead.stream().map(Location::path).collect(Collectors.toSet());
    List<String> sources =
        Trees.analysed(TREE)
            .ask(
                analysis ->
                    new Units(analysis).under(analysis.variantsOf(Optional.of("x86")), config))
            .stream()
            .map(Unit::path)
            .filter(path -> files.contains(path) && path.endsWith(".c"))
            .toList();
    Set<Location> kept = gcc.keptIn(sources);
    Set<String> seen =
        kept.stream().map(Location::path).filter(files::contains).collect(Collectors.toSet());
    System.out.printf(
        "%s: %d of %d units and %d files with dead blocks%n",
        goal, sources.stream().filter(seen::contains).count(), sources.size(), seen.size());
    assertThat(seen).hasSizeGreaterThan(sources.size() / 2);
    assertThat(dead.stream().filter(kept::contains)).isEmpty();
  }
}
