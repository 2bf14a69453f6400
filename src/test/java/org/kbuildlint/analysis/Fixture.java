package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;

/** A tiny tree, written in a test, and what the analysis makes of it. */
public final class Fixture {
  /** Two plain options, and what it takes to have modules and something broken. */
  public static final String KCONFIG =
      """
      --- Kconfig
      mainmenu "Test"
      config MODULES
        bool "modules"
        modules
      config BROKEN
        bool
      config A
        tristate "a"
      config B
        bool "b"
      """;

  private final SourceTree tree;
  private final Optional<SourceTree> kernel;
  private final ProjectSettings settings;
  private Analysis analysis;

  public Fixture(SourceTree tree, Optional<SourceTree> kernel, Map<String, String> properties) {
    this.tree = tree;
    this.kernel = kernel;
    this.settings = ProjectSettings.parse(key -> Optional.ofNullable(properties.get(key)));
  }

  public static Fixture of(SourceTree tree) {
    return new Fixture(tree, Optional.empty(), Map.of());
  }

  public static Fixture of(String files) {
    return of(MemoryTree.of(files));
  }

  /** The text goes on with the standard Kconfig file, and then starts the other files. */
  public static Fixture withKconfig(String more) {
    return of(KCONFIG + more);
  }

  public <T> T ask(Function<Analysis, T> question) {
    return DeepStack.call(
        () -> {
          analysis =
              analysis == null
                  ? Analysis.of(tree, kernel, settings.analysis(), Progress.SILENT)
                  : analysis;
          return question.apply(analysis);
        });
  }

  public List<String> filesOf(FileClass fileClass) {
    return ask(analysed -> analysed.filesOf(fileClass));
  }

  public Report report(Collection<String> rules) {
    return ask(analysed -> Linter.check(analysed, rules, settings));
  }

  public List<Finding> findings(String rule) {
    return report(List.of(rule)).findings();
  }

  /**
   * The findings of the four core rules, as "rule place subject", and then the incomplete places.
   */
  public List<String> faults() {
    Report report =
        report(
            List.of("orphaned-source", "missing-source", "non-feature-gate", "unselectable-gate"));
    return Stream.concat(
            report.findings().stream()
                .map(
                    finding ->
                        finding.rule()
                            + " "
                            + finding.location()
                            + (finding.location().isWholeFile() ? "" : " " + finding.subject())),
            report.incomplete().stream().map(problem -> "incomplete " + problem.location()))
        .toList();
  }

  /** Each unit's condition, by path. */
  public Map<String, String> conditions() {
    return ask(
        analysed ->
            new Units(analysed)
                .possible(analysed.variantsOf(Optional.empty()), true).stream()
                    .collect(Collectors.toMap(Unit::path, Unit::condition)));
  }

  public List<String> architecturesOf(String path) {
    return ask(analysed -> new FileArchitectures(analysed).byFile().get(path));
  }

  /** The settings are written as {@code A=y B=m}. */
  public List<String> compiled(String architecture, String configuration) {
    return ask(
        analysed -> {
          String prefix = analysed.project().dialect().prefix();
          DotConfig config =
              DotConfig.parse(
                  ".config",
                  Word.split(configuration).stream()
                      .map(prefix::concat)
                      .collect(Collectors.joining("\n")),
                  prefix);
          return new Units(analysed)
              .under(analysed.variantsOf(Optional.of(architecture)), config).stream()
                  .map(Unit::path)
                  .toList();
        });
  }

  /**
   * Asserts that the rule is raised on just the lines that say "Noncompliant", and gives its
   * findings.
   */
  public List<Finding> verify(String rule) {
    List<String> marked = new ArrayList<>();
    for (String path : tree.files()) {
      List<String> lines = tree.textOrEmpty(path).lines().toList();
      IntStream.range(0, lines.size())
          .filter(i -> lines.get(i).contains("Noncompliant"))
          .forEach(
              i ->
                  marked.add(
                      lines.get(i).contains("Noncompliant file") ? path : path + ":" + (i + 1)));
    }
    Report report = report(List.of(rule));
    assertThat(report.incomplete()).isEmpty();
    assertThat(report.findings().stream().map(finding -> finding.location().toString()).distinct())
        .containsExactlyElementsOf(marked);
    return report.findings();
  }
}
