package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.BoardUnits;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.board.Loss;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.MemoryTree;

/** Compares what we make of defconfigs with the trees' own {@code conf} and {@code make -n}. */
class BoardsIT {
  /** A dry run stops short here, since these need programs that it has not built. */
  static final Pattern BEYOND_DRY_RUN =
      Pattern.compile("(scripts|tools|usr|arch/[^/]+/(boot|tools))/.*");

  private static final List<String> OF_LINUX =
      List.of(
          "m68k/virt",
          "arm/collie",
          "riscv/nommu_virt",
          "mips/ath79",
          "s390/zfcpdump",
          "powerpc/44x/bamboo",
          "sh/se7206",
          "openrisc/or1ksim",
          "xtensa/iss",
          "arc/nsim_700",
          "x86/i386",
          "sparc/sparc32",
          "arm/stm32",
          "arm/versatile",
          "arm/moxart",
          "arm/spear6xx",
          "m68k/m5208evb",
          "m68k/stmark2",
          "mips/bcm63xx",
          "mips/rt305x",
          "mips/cobalt",
          "powerpc/microwatt",
          "powerpc/gamecube",
          "riscv/nommu_k210",
          "sh/j2",
          "nios2/10m50",
          "microblaze/mmu",
          "parisc/generic-64bit",
          "um/x86_64",
          "x86/x86_64");
  private static final List<String> OF_U_BOOT =
      List.of(
          "qemu_arm64",
          "malta",
          "qemu-riscv64",
          "qemu-ppce500",
          "vexpress_ca9x4",
          "rpi_4",
          "qemu-x86",
          "M5272C3",
          "mx6sabresd",
          "am335x_evm");

  /** By tree, so that its tools are compiled once. */
  @TempDir static Path builds;

  @TempDir Path folder;

  private static final Map<String, Fixture> ANALYSED = new HashMap<>();

  private static List<String> boardsOf(String tree) {
    return tree.equals("u-boot")
        ? OF_U_BOOT.stream()
            .limit(Trees.SWEEP ? OF_U_BOOT.size() : 1)
            .map("configs/%s_defconfig"::formatted)
            .toList()
        : OF_LINUX.stream()
            .limit(Trees.SWEEP ? OF_LINUX.size() : 2)
            .map(name -> "arch/" + name.replaceFirst("/", "/configs/") + "_defconfig")
            .toList();
  }

  static Stream<Arguments> boards() {
    return Stream.of("u-boot", "linux-6.12")
        .flatMap(tree -> boardsOf(tree).stream().map(path -> Arguments.of(tree, path)));
  }

  @AfterAll
  static void forget() {
    ANALYSED.clear();
  }

  @ParameterizedTest
  @MethodSource("boards")
  void valuesAreConfsAndUnitsAreMakes(String tree, String path) throws IOException {
    String architecture = path.startsWith("arch/") ? path.split("/")[1] : "";
    // No line of this one turns on 64BIT. Its architecture's Makefile names it for that ARCH.
    String arch = path.contains("parisc/configs/generic-64bit") ? "parisc64" : architecture;
    RealBuild build = new RealBuild(tree, arch, builds.resolve(tree));
    build.configure(path.replaceFirst(".*configs/", ""));
    Map<String, String> theirs = build.config().values();
    Fixture fixture = analysed(tree);
    Board board = fixture.ask(Boards::of).get(boardsOf(tree).indexOf(path));
    int open =
        DeepStack.call(() -> compare(board.variant().model(), board.resolve(), theirs, path));
    assertThat(open).as("values left to the toolchain").isLessThan(theirs.size() / 3);

    Predicate<String> isInReach = BEYOND_DRY_RUN.asMatchPredicate().negate();
    List<String> compiled = build.sources().stream().filter(isInReach).toList();
    List<String> ours =
        fixture.ask(analysis -> BoardUnits.of(analysis, List.of(board)).units(false)).stream()
            .map(Unit::path)
            .filter(isInReach)
            .toList();
    List<String> more = ours.stream().filter(unit -> !compiled.contains(unit)).toList();
    System.out.printf(
        "%s: %d values, %d open; %d sources, and %s%n",
        path, theirs.size(), open, compiled.size(), more);
    assertThat(compiled).hasSizeGreaterThan(50);
    assertThat(ours).containsAll(compiled);
    // A dry run shows only the main stage of U-Boot.
    if (!theirs.getOrDefault("SPL", "n").equals("y")) {
      assertThat(more).hasSizeLessThanOrEqualTo(compiled.size() / 50);
    }
  }

  private static Fixture analysed(String tree) {
    ANALYSED.keySet().retainAll(Set.of(tree));
    return ANALYSED.computeIfAbsent(
        tree,
        absent ->
            new Fixture(
                new DiskTree(Trees.pathOf(tree)),
                Optional.empty(),
                Map.of(ProjectSettings.BOARDS, String.join(",", boardsOf(tree)))));
  }

  /** Asserts that each known value is theirs, and gives the number of the others. */
  private static int compare(
      KconfigModel model, Resolution ours, Map<String, String> theirs, String what) {
    List<String> names =
        model.symbols().filter(symbol -> !symbol.isChoice()).map(symbol -> symbol.name).toList();
    assertThat(names).as(what).containsAll(theirs.keySet());
    assertThat(
            names.stream()
                .flatMap(
                    name ->
                        ours
                            .valueOf(name)
                            .filter(value -> !value.equals(theirs.getOrDefault(name, "n")))
                            .map(value -> name + "=" + value + ", not " + theirs.get(name))
                            .stream()))
        .as(what)
        .isEmpty();
    return (int) names.stream().filter(name -> ours.valueOf(name).isEmpty()).count();
  }

  /** Lines come in any order, and some symbols more than once. */
  @ParameterizedTest
  @ValueSource(strings = {"linux-6.12", "linux-6.1", "u-boot"})
  void randomDefconfigsOfSmallFiles(String tree) throws IOException {
    RealBuild build = RealBuild.withConf(tree, builds.resolve(tree));
    Generation generation = Generation.of(new DiskTree(Trees.pathOf(tree)), "scripts/kconfig");
    for (int seed = 0; seed < (Trees.SWEEP ? 600 : 60); seed++) {
      RandomKconfig kconfig = new RandomKconfig(seed, generation, false);
      kconfig.text.append("config SIZE\n int \"s\"\n range 2 4 if S0\n range 3 6\n default 3\n");
      MemoryTree files = new MemoryTree(Map.of("Kconfig", kconfig.text.toString()));
      Path work = files.writeTo(folder.resolve("seed" + seed));
      KconfigModel model = ConfIT.modelOf(files, generation);
      Random random = new Random(seed);
      for (int round = 0; round < 5; round++) {
        String text = randomDefconfig(List.copyOf(kconfig.symbols.keySet()), random);
        Files.writeString(work.resolve("defconfig"), text);
        Commands.run(work, build.conf().toString(), "-s", "--defconfig=defconfig", "Kconfig");
        Map<String, String> theirs =
            DotConfig.parse("", Files.readString(work.resolve(".config")), "CONFIG_").values();
        Defconfig defconfig =
            new Defconfig.Reader(files, "CONFIG_", generation.reading()).read("defconfig", text);
        Resolution ours = Resolution.of(model, FreeSymbols.NONE, defconfig);
        String what = kconfig.text + text;
        assertThat(compare(model, ours, theirs, what)).as(what).isZero();
        assertThat(ours.losses().stream().map(Loss::setting))
            .as(what)
            .containsExactlyElementsOf(
                defconfig.settings().stream()
                    .filter(line -> !line.written().equals(theirs.getOrDefault(line.symbol(), "n")))
                    .toList());
      }
    }
  }

  private static String randomDefconfig(List<String> symbols, Random random) {
    StringBuilder text = new StringBuilder(random.nextBoolean() ? "CONFIG_MODULES=y\n" : "");
    for (int i = random.nextInt(8); i > 0; i--) {
      text.append(
          List.of(
                  "CONFIG_%s=y\n",
                  "CONFIG_%s=y\n", "CONFIG_%s=m\n", "CONFIG_%s=n\n", "# CONFIG_%s is not set\n")
              .get(random.nextInt(5))
              .formatted(symbols.get(random.nextInt(symbols.size()))));
    }
    return text.append("CONFIG_SIZE=").append(random.nextInt(8)).append('\n').toString();
  }
}
