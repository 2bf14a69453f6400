package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kconfig.cycles.Cycles;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;

/** Compares our reading of Kconfig with the kernels' own {@code conf}, both ways. */
class ConfIT {

  @TempDir Path folder;

  /** A configuration is possible just when {@code conf} leaves it as it is. */
  @ParameterizedTest
  @ValueSource(strings = {"linux-6.12", "linux-6.1", "u-boot"})
  void everyAssignmentOfSmallFiles(String tree) throws IOException {
    RealBuild build = RealBuild.withConf(tree, folder.resolve("build"));
    Generation generation = Generation.of(new DiskTree(Trees.pathOf(tree)), "scripts/kconfig");
    for (int seed = 0; seed < (Trees.SWEEP ? 200 : 25); seed++) {
      RandomKconfig kconfig = new RandomKconfig(seed, generation, false);
      MemoryTree files = new MemoryTree(Map.of("Kconfig", kconfig.text.toString()));
      Path work = files.writeTo(folder.resolve("seed" + seed));
      List<Map<String, String>> assignments = assignments(kconfig.symbols);
      for (int i = 0; i < assignments.size(); i++) {
        Files.writeString(
            work.resolve(i + ".config"),
            assignments.get(i).entrySet().stream()
                .map(
                    one ->
                        one.getValue().equals("n")
                            ? "# CONFIG_" + one.getKey() + " is not set\n"
                            : "CONFIG_" + one + "\n")
                .collect(Collectors.joining()));
      }
      String script =
          "for file in *.config; do KCONFIG_CONFIG=$file \"$0\" -s --olddefconfig Kconfig || exit; done";
      Commands.run(work, "sh", "-c", script, build.conf().toString());
      ConfigSpace space = new ConfigSpace(modelOf(files, generation), FreeSymbols.NONE, List.of());
      Conditions conditions = new Conditions();
      for (int i = 0; i < assignments.size(); i++) {
        Map<String, String> result =
            DotConfig.parse("", Files.readString(work.resolve(i + ".config")), "CONFIG_").values();
        boolean isKept =
            assignments.get(i).entrySet().stream()
                .allMatch(one -> result.getOrDefault(one.getKey(), "n").equals(one.getValue()));
        assertThat(space.decide(conditionOf(assignments.get(i), conditions)))
            .as("%s in%n%sbecomes %s", assignments.get(i), kconfig.text, result)
            .isEqualTo(isKept ? Possibility.YES : Possibility.NO);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"linux-6.12", "linux-6.1"})
  void cyclesAreThoseThatConfReports(String tree) throws IOException {
    RealBuild build = RealBuild.withConf(tree, folder.resolve("build"));
    Generation generation = Generation.of(new DiskTree(Trees.pathOf(tree)), "scripts/kconfig");
    int seeds = Trees.SWEEP ? 2000 : 200;
    int reported = 0;
    int found = 0;
    for (int seed = 0; seed < seeds; seed++) {
      String text = new RandomKconfig(seed, generation, true).text.toString();
      MemoryTree files = new MemoryTree(Map.of("Kconfig", text));
      String said = complaintsOf(build.conf(), files.writeTo(folder.resolve("seed" + seed)));
      boolean isReported = said.contains("recursive dependency detected");
      boolean isFound = !Cycles.in(List.of(modelOf(files, generation))).isEmpty();
      // An older conf does not always drop what a constant makes idle, as B in "y || B". We do.
      if (isFound || !generation.choicesHaveModes()) {
        assertThat(isFound).as("%s%n%s", text, said).isEqualTo(isReported);
      }
      reported += isReported ? 1 : 0;
      found += isFound ? 1 : 0;
    }
    assertThat(reported).isBetween(seeds / 10, seeds * 9 / 10);
    assertThat(found).isGreaterThan(reported * 9 / 10);
  }

  /** We may let a fault pass, but never blame a line that {@code conf} reads. */
  @ParameterizedTest
  @ValueSource(strings = {"linux-6.12", "linux-6.1"})
  void errorsStopConf(String tree) throws IOException {
    RealBuild build = RealBuild.withConf(tree, folder.resolve("build"));
    Generation generation = Generation.of(new DiskTree(Trees.pathOf(tree)), "scripts/kconfig");
    int seeds = Trees.SWEEP ? 2000 : 200;
    int blamed = 0;
    for (int seed = 0; seed < seeds; seed++) {
      String text = new RandomKconfig(seed, generation, false).withSlip();
      MemoryTree files = new MemoryTree(Map.of("Kconfig", text));
      if (!modelOf(files, generation).errors().isEmpty()) {
        blamed++;
        assertThat(complaintsOf(build.conf(), files.writeTo(folder.resolve("seed" + seed))))
            .as(text)
            .contains("conf stopped");
      }
    }
    assertThat(blamed).isGreaterThan(seeds / 10);
  }

  static String complaintsOf(Path conf, Path work) {
    String script = "\"$0\" --allnoconfig Kconfig 2>&1 || echo conf stopped";
    return Commands.run(work, "sh", "-c", script, conf.toString());
  }

  static KconfigModel modelOf(MemoryTree files, Generation generation) {
    Names names = new Names();
    KconfigReader reader = new KconfigReader(files, files::text, "", names);
    return KconfigReader.read(
        List.of(new KconfigReader.Root(reader, "Kconfig", true)),
        names,
        generation,
        name -> Optional.empty());
  }

  private static List<Map<String, String>> assignments(Map<String, String> symbols) {
    List<Map<String, String>> all = List.of(Map.of());
    for (var symbol : symbols.entrySet()) {
      all =
          all.stream()
              .flatMap(
                  start ->
                      Stream.of(symbol.getValue().split(""))
                          .map(
                              letter -> {
                                Map<String, String> longer = new LinkedHashMap<>(start);
                                longer.put(symbol.getKey(), letter);
                                return longer;
                              }))
              .toList();
    }
    return all;
  }

  private static Condition conditionOf(Map<String, String> assignment, Conditions conditions) {
    Condition all = Condition.TRUE;
    for (var one : assignment.entrySet()) {
      Condition on = conditions.of(new SymbolAtom.Enabled(one.getKey()));
      Condition yes = conditions.of(new SymbolAtom.BuiltIn(one.getKey()));
      all =
          all.and(
              one.getValue().equals("y")
                  ? yes
                  : one.getValue().equals("m") ? on.andNot(yes) : on.not());
    }
    return all;
  }

  static Stream<Arguments> architectures() {
    return Stream.of("linux-6.12", "linux-6.1")
        .flatMap(
            tree ->
                Stream.of("arm", "x86", "mips", "powerpc", "riscv", "s390")
                    .limit(Trees.SWEEP ? 6 : 2)
                    .map(name -> Arguments.of(tree, name)));
  }

  /**
   * Asked for nothing, our model must give back each of {@code conf}'s own configurations
   * unchanged.
   */
  @ParameterizedTest
  @MethodSource("architectures")
  void randomConfigurationsAreOurs(String tree, String architecture) throws IOException {
    RealBuild build = new RealBuild(tree, architecture, folder);
    for (int seed = 1; seed <= (Trees.SWEEP ? 5 : 1); seed++) {
      build.configure("randconfig:" + seed);
      build.configure("olddefconfig");
      DotConfig theirs = build.config();
      assertThat(
              Trees.analysed(tree)
                  .ask(
                      analysis ->
                          analysis
                              .feasibility()
                              .spaceOf(analysis.variantsOf(Optional.of(architecture)).get(0))
                              .configure(Condition.TRUE, theirs, "CONFIG_"))
                  .orElseThrow()
                  .changes())
          .isEmpty();
    }
  }
}
