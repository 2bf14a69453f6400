package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.kconfig.model.DotConfig;

/** Compares what we say is compiled with what {@code make -n} would compile. */
class RealBuildIT {
  /** A dry run stops short here, since these need programs that it has not built. */
  private static final Pattern BEYOND_DRY_RUN =
      Pattern.compile("(scripts|tools|usr|arch/[^/]+/(boot|tools))/.*");

  private static final List<String> BOARDS =
      List.of(
          "am335x_evm",
          "sandbox",
          "qemu_arm64",
          "rock64-rk3328",
          "mx6sabresd",
          "orangepi_pc",
          "qemu-x86_64",
          "P2020RDB-PC",
          "sifive_unleashed",
          "xilinx_zynq_virt",
          "malta",
          "imx8mm_evk");

  @TempDir Path folder;

  static Stream<Arguments> kernels() {
    if (!Trees.SWEEP) {
      return Stream.of(
          Arguments.of("linux-6.12", "x86", "defconfig"),
          Arguments.of("linux-6.12", "um", "defconfig"),
          Arguments.of("linux-6.1", "mips", "defconfig"));
    }
    List<Arguments> cases = new ArrayList<>();
    for (String tree : List.of("linux-6.12", "linux-6.1")) {
      Trees.analysed(tree)
          .ask(Analysis::architectures)
          .forEach(architecture -> cases.add(Arguments.of(tree, architecture, "defconfig")));
      Stream.of("x86", "arm", "powerpc")
          .forEach(architecture -> cases.add(Arguments.of(tree, architecture, "allmodconfig")));
      List<String> some =
          List.of("x86", "arm", "arm64", "powerpc", "mips", "riscv", "s390", "sparc", "m68k", "sh");
      IntStream.range(0, 20)
          .forEach(
              seed ->
                  cases.add(
                      Arguments.of(
                          tree, some.get(seed % some.size()), "randconfig:" + (seed + 1))));
    }
    return cases.stream();
  }

  @ParameterizedTest
  @MethodSource("kernels")
  void unitsAreWhatMakeCompiles(String tree, String architecture, String goal) throws IOException {
    RealBuild build = new RealBuild(tree, architecture, folder);
    build.configure(goal);
    Set<String> compiled = build.sources();
    DotConfig config = build.config();
    List<String> ours =
        Trees.analysed(tree)
            .ask(
                analysis ->
                    new Units(analysis)
                        .under(analysis.variantsOf(Optional.of(architecture)), config).stream()
                            .map(Unit::path)
                            .toList());
    assertAllBuilt(tree, compiled);
    assertThat(ours.stream().filter(BEYOND_DRY_RUN.asMatchPredicate().negate()))
        .containsExactlyElementsOf(
            compiled.stream().filter(BEYOND_DRY_RUN.asMatchPredicate().negate()).toList());
  }

  static Stream<Arguments> others() {
    return Stream.concat(
        Stream.of(Arguments.of("busybox", "defconfig")),
        BOARDS.stream()
            .limit(Trees.SWEEP ? BOARDS.size() : 1)
            .map(board -> Arguments.of("u-boot", board + "_defconfig")));
  }

  @ParameterizedTest
  @MethodSource("others")
  void whatMakeCompilesIsBuilt(String tree, String goal) throws IOException {
    RealBuild build = new RealBuild(tree, "", folder);
    build.configure(goal);
    assertAllBuilt(tree, build.sources());
  }

  private static void assertAllBuilt(String tree, Set<String> compiled) {
    Map<String, FileClass> classes = Trees.analysed(tree).ask(Analysis::classes);
    assertThat(compiled)
        .hasSizeGreaterThan(100)
        .allMatch(
            path ->
                classes.get(path).isBuilt()
                    || classes.get(path) == FileClass.UNKNOWN
                    || path.startsWith("tools/") && classes.get(path) == FileClass.OUTSIDE);
  }
}
