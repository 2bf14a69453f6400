package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Commands;

/**
 * A tree's own make and {@code conf}, at work in a build folder. Unless a test asks for it, nothing
 * is compiled but their tools.
 */
final class RealBuild {
  private static final Pattern COMPILATION = Pattern.compile("(^|\\s)\\S*g?cc\\s");
  private static final String LACKING = "true lacking ";

  private final Path tree;
  private final Path folder;
  private final String architecture;

  /** The architecture is empty in a tree that takes no {@code ARCH}. */
  RealBuild(String tree, String architecture, Path folder) throws IOException {
    this(Trees.pathOf(tree), architecture, folder);
  }

  RealBuild(Path tree, String architecture, Path folder) throws IOException {
    this.tree = tree.toRealPath();
    this.folder = Files.createDirectories(folder);
    this.architecture = architecture;
  }

  /** One whose {@code conf} has been compiled. U-Boot's is that of Linux 4.20. */
  static RealBuild withConf(String tree, Path folder) throws IOException {
    boolean isLinux = tree.startsWith("linux");
    RealBuild build = new RealBuild(tree, isLinux ? "x86" : "", folder);
    build.configure(isLinux ? "allnoconfig" : "qemu_arm64_defconfig");
    return build;
  }

  private Commands.Outcome make(Map<String, String> environment, String... goals) {
    List<String> command =
        new ArrayList<>(List.of("make", "-C", tree.toString(), "O=" + folder, "CROSS_COMPILE="));
    if (!architecture.isEmpty()) {
      command.add("ARCH=" + architecture);
    }
    command.addAll(List.of(goals));
    return Commands.attempt(folder, environment, command);
  }

  /** Runs a goal such as {@code defconfig}, or {@code randconfig:SEED}. Returns what it printed. */
  String configure(String goal) {
    String[] goalAndSeed = (goal + ":0").split(":");
    Commands.Outcome outcome = make(Map.of("KCONFIG_SEED", goalAndSeed[1]), "-s", goalAndSeed[0]);
    assertThat(outcome.status()).as(outcome.output()).isZero();
    return outcome.output();
  }

  /** Whether {@code conf} comes through a goal, and finds no fault in the Kconfig files. */
  boolean accepts(String goal) {
    Commands.Outcome outcome = make(Map.of(), "-s", goal);
    return outcome.status() == 0 && !outcome.output().contains("recursive dependency");
  }

  /** Lets {@code conf} complete the text. Returns what it printed. */
  String configureFrom(String text) throws IOException {
    Files.writeString(folder.resolve(".config"), text);
    return configure("olddefconfig");
  }

  /** Lets {@code conf} complete the example of a finding, such as {@code A=y B=m}. */
  void configureWith(String settings) throws IOException {
    configureFrom(
        Word.split(settings).stream()
            .map(setting -> "CONFIG_" + setting + "\n")
            .collect(Collectors.joining()));
  }

  /** Really builds a goal, and gives the files of the tree that the {@code .cmd} files name. */
  SortedSet<String> filesReadFor(String goal) throws IOException {
    configure("syncconfig");
    Commands.Outcome outcome =
        make(Map.of(), "-s", "-j" + Runtime.getRuntime().availableProcessors(), goal);
    assertThat(outcome.status()).as(outcome.output()).isZero();
    Set<String> words = new HashSet<>();
    try (Stream<Path> files = Files.walk(folder)) {
      // Configuring has compiled conf, which is no part of the goal.
      for (Path record :
          files
              .filter(
                  file -> file.toString().endsWith(".cmd") && !file.startsWith(conf().getParent()))
              .toList()) {
        Files.readAllLines(record).stream()
            .filter(line -> line.startsWith("source_") || line.startsWith("  "))
            .forEach(line -> words.addAll(Word.split(line)));
      }
    }
    SortedSet<String> read = new TreeSet<>();
    for (Path file : words.stream().map(folder::resolve).filter(Files::isRegularFile).toList()) {
      if (file.toRealPath().startsWith(tree)) {
        read.add(tree.relativize(file.toRealPath()).toString());
      }
    }
    return read;
  }

  DotConfig config() throws IOException {
    return DotConfig.parse(".config", Files.readString(folder.resolve(".config")), "CONFIG_");
  }

  Path conf() {
    return folder.resolve("scripts/kconfig/conf");
  }

  /**
   * What a dry run shows.
   *
   * @param sources those in its compiler commands
   * @param modules those of them that are compiled for a module
   * @param lacking a line for each file that it needs, and has no rule for
   * @param errors the lines on which a make stops
   */
  record DryRun(
      SortedSet<String> sources,
      SortedSet<String> modules,
      List<String> lacking,
      List<String> errors) {}

  SortedSet<String> sources() throws IOException {
    return dryRun().sources();
  }

  /** What make prints in a dry run with these arguments. */
  String dryRunOutput(String... arguments) throws IOException {
    // BusyBox has no such goal, and needs none.
    make(Map.of(), "-s", "syncconfig");
    // A dry run generates no file, and make would skip whatever needs one.
    Path anything =
        Files.writeString(folder.resolve("anything.mk"), ".DEFAULT:\n\t@" + LACKING + "$@\n");
    return make(
            Map.of("MAKEFILES", anything.toString()),
            Stream.concat(Stream.of("-n", "-k", "-i"), Stream.of(arguments)).toArray(String[]::new))
        .output();
  }

  DryRun dryRun() throws IOException {
    String output = dryRunOutput();
    return new DryRun(
        sourcesIn(output),
        sourcesIn(
            output
                .lines()
                .filter(line -> line.contains(" -DMODULE "))
                .collect(Collectors.joining("\n"))),
        output.lines().filter(line -> line.startsWith(LACKING)).sorted().toList(),
        output.lines().filter(line -> line.matches("\\S+: \\*\\*\\* .*")).toList());
  }

  private SortedSet<String> sourcesIn(String output) {
    SortedSet<String> sources = new TreeSet<>();
    for (String command : output.split("[;\n]")) {
      List<String> words =
          command.contains(" -o ") && COMPILATION.matcher(command).find()
              ? Word.split(command)
              : List.of();
      for (int i = 1; i < words.size(); i++) {
        String word = words.get(i);
        if (word.matches(".*(\\.c|(?<!\\.lds)\\.S)") && !words.get(i - 1).equals("-include")) {
          Path file = folder.resolve(word).normalize();
          if (file.startsWith(tree) && Files.isRegularFile(file)) {
            sources.add(tree.relativize(file).toString());
          }
        }
      }
    }
    return sources;
  }
}
