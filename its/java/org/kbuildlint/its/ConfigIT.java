package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.analysis.blocks.Configurator;
import org.kbuildlint.kconfig.model.DotConfig;

/**
 * The configurations that we write survive {@code olddefconfig}, and build the file that they are
 * for.
 */
class ConfigIT {
  private static final String TREE = "linux-6.12";
  private static final List<String> ARCHITECTURES =
      List.of("x86", "arm", "arm64", "powerpc", "mips", "riscv", "s390");

  @TempDir static Path folder;

  static Stream<Arguments> units() {
    Stream<Arguments> unusual =
        Stream.of(
            Arguments.of("x86", "arch/x86/kernel/apic/probe_32.c"),
            Arguments.of("arm", "mm/nommu.c"),
            Arguments.of("x86", "kernel/up.c"));
    Map<String, List<Unit>> possible = new HashMap<>();
    Random random = new Random(1);
    return Stream.concat(
        unusual.limit(Trees.SWEEP ? 3 : 2),
        IntStream.range(0, Trees.SWEEP ? 47 : 0)
            .mapToObj(
                i -> {
                  String architecture = ARCHITECTURES.get(i % ARCHITECTURES.size());
                  List<Unit> units =
                      possible.computeIfAbsent(
                          architecture,
                          absent ->
                              Trees.analysed(TREE)
                                  .ask(
                                      analysis ->
                                          new Units(analysis)
                                              .possible(
                                                  analysis.variantsOf(Optional.of(architecture)),
                                                  false))
                                  .stream()
                                  .filter(unit -> unit.kind() == FileClass.UNIT)
                                  .toList());
                  return Arguments.of(architecture, units.get(random.nextInt(units.size())).path());
                }));
  }

  @ParameterizedTest
  @MethodSource("units")
  void buildsTheUnit(String architecture, String unit) throws IOException {
    RealBuild build = new RealBuild(TREE, architecture, folder.resolve(architecture));
    build.configure("allnoconfig");
    DotConfig from = build.config();
    String text =
        Trees.analysed(TREE)
            .ask(
                analysis ->
                    Configurator.configure(
                        analysis, List.of(unit), Optional.of(architecture), from))
            .text()
            .orElseThrow();
    build.configureFrom(text);
    Map<String, String> ours = DotConfig.parse("", text, "CONFIG_").values();
    Map<String, String> theirs = build.config().values();
    assertThat(build.sources()).contains(unit);
    // A toolchain test that the first file says nothing about may come out otherwise, and so may
    // what hangs on it.
    assertThat(
            ours.keySet().stream()
                .filter(symbol -> !ours.get(symbol).equals(theirs.getOrDefault(symbol, "n")))
                .count())
        .isLessThanOrEqualTo(ours.size() / 50);
  }
}
