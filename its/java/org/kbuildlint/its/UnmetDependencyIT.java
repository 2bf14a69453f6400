package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.Solution;
import org.kbuildlint.rules.Finding;

/** Compares {@code unmet-dependency} with the warning that {@code conf} prints, both ways. */
class UnmetDependencyIT {
  private static final String TREE = "linux-6.12";
  private static final Pattern WARNING =
      Pattern.compile("unmet direct dependencies detected for (\\w+)");

  @TempDir static Path folder;
  private static List<Finding> findings;

  @BeforeAll
  static void analyse() {
    findings = Trees.analysed(TREE).findings("unmet-dependency");
  }

  @Test
  void confWarnsOfEachFinding() throws IOException {
    Map<String, DotConfig> smallest = new HashMap<>();
    List<String> silent = new ArrayList<>();
    int shown = 0;
    for (Finding finding : findings.subList(0, Trees.SWEEP ? findings.size() : 3)) {
      String architecture = finding.message().replaceFirst(".*?\\((\\w+).*", "$1");
      RealBuild build = new RealBuild(TREE, architecture, folder.resolve("build"));
      if (!smallest.containsKey(architecture)) {
        build.configure("allnoconfig");
        smallest.put(architecture, build.config());
      }
      String[] words = finding.subject().split(" ");
      Solution solution =
          Trees.analysed(TREE)
              .ask(
                  analysis ->
                      analysis
                          .feasibility()
                          .spaceOf(analysis.variantsOf(Optional.of(architecture)).get(0))
                          .configure(
                              new ConfigSpace.Select(words[0], words[2], finding.location()),
                              smallest.get(architecture),
                              "CONFIG_"))
              .orElseThrow();
      if (solution.keepsToolchain()) {
        shown++;
        if (!build.configureFrom(solution.text()).contains("detected for " + words[2] + "\n")) {
          silent.add(finding.toString());
        }
      }
    }
    System.out.println(shown + " of " + findings.size() + " findings were put to conf");
    assertThat(shown).isPositive();
    assertThat(silent).isEmpty();
  }

  @Test
  void eachWarningOfConfIsAFinding() throws IOException {
    List<String> architectures = Trees.analysed(TREE).ask(Analysis::architectures);
    Set<String> warned = new TreeSet<>();
    for (int seed = 1; seed <= (Trees.SWEEP ? 200 : 8); seed++) {
      String output =
          new RealBuild(
                  TREE, architectures.get(seed % architectures.size()), folder.resolve("build"))
              .configure("randconfig:" + seed);
      WARNING.matcher(output).results().forEach(warning -> warned.add(warning.group(1)));
    }
    System.out.println("conf warned of " + warned);
    assertThat(findings.stream().map(finding -> finding.subject().split(" ")[2]).toList())
        .containsAll(warned);
  }
}
