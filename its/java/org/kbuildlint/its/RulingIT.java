package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.SourceTree;

/**
 * The findings on real trees are those under {@code its/ruling}. With {@code -Druling=write}, it
 * records them.
 */
class RulingIT {
  private static final List<String> CORE =
      List.of("orphaned-source", "missing-source", "non-feature-gate", "unselectable-gate");

  @ParameterizedTest
  @ValueSource(
      strings = {
        "linux-6.12",
        "linux-6.1",
        "u-boot",
        "busybox",
        "uclibc-ng",
        "lttng-modules",
        "xtables-addons",
        "jool",
        "v4l2loopback"
      })
  void findingsAreTheRecordedOnes(String tree) throws IOException {
    Fixture analysed = Trees.analysed(tree);
    Report report = analysed.report(tree.equals("linux-6.12") ? RuleCatalog.load().keys() : CORE);
    List<String> lines = new ArrayList<>(List.of("# " + Trees.versionOf(tree)));
    report
        .findings()
        .forEach(
            finding ->
                lines.add(finding.rule() + "\t" + finding.location() + "\t" + finding.subject()));
    report
        .incomplete()
        .forEach(
            problem -> lines.add("incomplete\t" + problem.location() + "\t" + problem.reason()));
    Path file = Path.of("its/ruling", tree + ".tsv");
    if ("write".equals(System.getProperty("ruling"))) {
      Files.write(file, lines);
    }

    List<String> recorded = Files.readAllLines(file);
    assertThat(analysed.filesOf(FileClass.UNKNOWN).size() * 50)
        .isLessThan(analysed.ask(Analysis::classes).size());
    if (recorded.get(0).equals(lines.get(0))) {
      assertThat(lines).containsExactlyElementsOf(recorded);
    } else {
      // Debian has moved on: lines have shifted, and a few faults have come or gone.
      Set<String> both = withoutLines(lines);
      both.retainAll(withoutLines(recorded));
      assertThat(both.size() + 2)
          .isGreaterThanOrEqualTo(
              Math.max(withoutLines(lines).size(), withoutLines(recorded).size()) * 3 / 4);
    }
  }

  private static Set<String> withoutLines(List<String> lines) {
    return lines.stream()
        .skip(1)
        .map(line -> line.replaceFirst(":\\d+\t", "\t"))
        .collect(Collectors.toCollection(HashSet::new));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void deletingALineOfAModuleOrphansItsFile(boolean withKernel) {
    EditedTree module = new EditedTree(new DiskTree(Trees.pathOf("lttng-modules")));
    Optional<SourceTree> kernel =
        Optional.<SourceTree>of(new DiskTree(Trees.pathOf("linux-6.1"))).filter(tree -> withKernel);
    List<String> before = new Fixture(module, kernel, Map.of()).filesOf(FileClass.ORPHAN);
    module.replace("src/Kbuild", "obj-$(CONFIG_LTTNG) += lttng-clock.o\n", "");
    assertThat(new Fixture(module, kernel, Map.of()).filesOf(FileClass.ORPHAN))
        .filteredOn(path -> !before.contains(path))
        .containsExactly("src/lttng-clock.c");
  }
}
