package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Unit;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.analysis.explain.Export;
import org.kbuildlint.logic.Cnf;
import org.kbuildlint.source.Commands;

/** CaDiCaL reads the export for x86, and Linux's own {@code conf} and make judge its solutions. */
@EnabledIfSystemProperty(named = "sweep", matches = "true")
class ExportIT {
  private static final String TREE = "linux-6.12";
  private static final Optional<String> X86 = Optional.of("x86");
  private static final int SATISFIABLE = 10;
  private static final int UNSATISFIABLE = 20;
  private static final String OF_TOOLCHAIN =
      "CONFIG_((CC|AS|LD)_IS_\\w+|RUST_IS_AVAILABLE|GCC_PLUGINS)";

  /** One that is off may only lack a dependency, so these are pinned where they are on. */
  private static final String OF_ABILITIES = "CONFIG_(CC_HAS|CC_NO|AS|TOOLS_SUPPORT)_\\w+";

  @TempDir static Path folder;
  private static final Map<String, Integer> VARIABLES = new TreeMap<>();
  private static String[] header;
  private static String clauses;

  @BeforeAll
  static void export() throws IOException {
    Path file = folder.resolve("x86.cnf");
    Cnf cnf = Trees.analysed(TREE).ask(analysis -> Export.of(analysis, X86));
    try (PrintWriter out = new PrintWriter(Files.newBufferedWriter(file))) {
      cnf.print(out);
    }
    String[] namesAndRest = Files.readString(file).split("\np cnf ");
    namesAndRest[0]
        .lines()
        .map(line -> line.split(" ", 3))
        .forEach(words -> VARIABLES.put(words[2], Integer.valueOf(words[1])));
    String[] rest = namesAndRest[1].split("\n", 2);
    header = rest[0].split(" ");
    clauses = rest[1];
  }

  /** The variables that are true in a solution in which the literals hold, if there is one. */
  private static Optional<Set<Integer>> solve(List<Integer> literals) throws IOException {
    Files.writeString(
        folder.resolve("query.cnf"),
        "p cnf %s %d\n".formatted(header[0], Integer.parseInt(header[1]) + literals.size())
            + literals.stream().map(literal -> literal + " 0\n").collect(Collectors.joining())
            + clauses);
    Commands.Outcome answer =
        Commands.attempt(
            folder,
            Map.of(),
            List.of("cadical", "-q", "--phase=false", "--lucky=false", "query.cnf"));
    assertThat(answer.status()).isIn(SATISFIABLE, UNSATISFIABLE);
    return Optional.of(answer.output())
        .filter(output -> answer.status() == SATISFIABLE)
        .map(
            output ->
                Stream.of(output.split("\\s+"))
                    .filter(word -> Character.isDigit(word.charAt(0)))
                    .map(Integer::valueOf)
                    .collect(Collectors.toSet()));
  }

  @Test
  void agreesOnWhatCanBeBuilt() throws IOException {
    Set<String> possible =
        Trees.analysed(TREE)
            .ask(analysis -> new Units(analysis).possible(analysis.variantsOf(X86), false))
            .stream()
            .map(Unit::path)
            .collect(Collectors.toSet());
    assertThat(VARIABLES.keySet()).containsAll(possible);
    // That another architecture's folder is not entered would be too easy a question.
    List<String> sources =
        new ArrayList<>(
            VARIABLES.keySet().stream()
                .filter(name -> !name.matches("CONFIG_.*|arch/(?!x86).*"))
                .toList());
    Collections.shuffle(sources, new Random(1));
    for (boolean canBeBuilt : List.of(true, false)) {
      List<String> some =
          sources.stream().filter(path -> possible.contains(path) == canBeBuilt).limit(25).toList();
      assertThat(some).hasSize(25);
      for (String source : some) {
        assertThat(solve(List.of(VARIABLES.get(source))).isPresent())
            .as(source)
            .isEqualTo(canBeBuilt);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kernel/up.c",
        "arch/x86/kernel/apic/probe_32.c",
        "arch/x86/kvm/vmx/vmx.c",
        "drivers/usb/host/xhci-pci.c",
        "net/netfilter/nft_ct.c"
      })
  void solutionSurvivesOlddefconfigAndBuildsTheUnit(String unit) throws IOException {
    RealBuild build = new RealBuild(TREE, "x86", folder.resolve("build"));
    build.configure("allnoconfig");
    Map<String, String> plain = build.config().values();
    List<Integer> literals = new ArrayList<>(List.of(VARIABLES.get(unit)));
    VARIABLES.forEach(
        (name, variable) -> {
          boolean isOn = name.startsWith("CONFIG_") && "y".equals(plain.get(symbolOf(name)));
          if (name.matches(OF_TOOLCHAIN) || isOn && name.matches(OF_ABILITIES)) {
            literals.add(isOn ? variable : -variable);
          }
        });
    Map<String, String> settings = settingsOf(solve(literals).orElseThrow());
    build.configureFrom(
        settings.entrySet().stream()
            .map(setting -> "CONFIG_" + setting.getKey() + "=" + setting.getValue() + "\n")
            .collect(Collectors.joining()));
    Map<String, String> kept = build.config().values();
    List<String> changed =
        settings.keySet().stream()
            .filter(
                symbol ->
                    !settings.get(symbol).replace("\"", "").equals(kept.getOrDefault(symbol, "n")))
            .toList();
    // What hangs on a toolchain test that is not pinned here may come out otherwise.
    assertThat(changed).hasSizeLessThanOrEqualTo(kept.size() / 100);
    assertThat(build.sources()).contains(unit);
  }

  private static String symbolOf(String name) {
    return name.substring("CONFIG_".length());
  }

  private static Map<String, String> settingsOf(Set<Integer> solution) {
    Map<String, String> settings = new HashMap<>();
    VARIABLES.forEach(
        (name, variable) -> {
          String base = name.replaceFirst("_MODULE$", "");
          boolean isModule = !base.equals(name) && VARIABLES.containsKey(base);
          boolean holds = solution.contains(variable);
          if (name.startsWith("CONFIG_") && (holds || !isModule && !name.contains("="))) {
            String[] parts = symbolOf(isModule ? base : name).split("=", 2);
            settings.put(
                parts[0], parts.length == 2 ? parts[1] : isModule ? "m" : holds ? "y" : "n");
          }
        });
    return settings;
  }
}
