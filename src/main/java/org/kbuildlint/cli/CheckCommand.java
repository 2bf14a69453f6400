package org.kbuildlint.cli;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.rules.Since;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "check",
    description = "Reports where the build files and the sources disagree.",
    footer =
        "%nExamples:%n  kbuildlint check -C linux%n  kbuildlint check --since origin/main --format sarif")
final class CheckCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON,
    SARIF
  }

  /** More dead files than this are counted, not listed, in text. */
  private static final int MAX_FILES_SHOWN = 5;

  @Option(names = "--format", paramLabel = "FORMAT", description = "text (default), json or sarif.")
  private Format format = Format.TEXT;

  @Option(
      names = "--rules",
      paramLabel = "KEY",
      split = ",",
      description = "The rules to run, or all (default: those of the built-in profile).")
  private List<String> keys;

  @Option(
      names = "--since",
      paramLabel = "REF",
      description = "Report only findings that the merge base with this git revision lacks.")
  private String since;

  @Override
  int run() {
    RuleCatalog catalog = RuleCatalog.load();
    List<String> active =
        keys == null
            ? catalog.defaultKeys()
            : keys.contains("all")
                ? catalog.keys()
                : keys.stream().map(String::strip).distinct().toList();
    List<RuleInfo> rules = active.stream().map(catalog::get).toList();
    Report report;
    try (Since baseline =
        Optional.ofNullable(since)
            .or(settings::since)
            .map(revision -> new Since(tree, revision, kernel, settings, active))
            .orElse(null)) {
      Report whole = Linter.check(analyseTree(), active, settings);
      report =
          baseline == null
              ? whole
              : new Report(baseline.newAmong(whole.findings()), whole.incomplete());
    }
    switch (format) {
      case JSON -> Json.print(out(), Json.of(report));
      case SARIF -> Json.print(out(), Sarif.of(report, rules, settings.root()));
      default -> report.findings().forEach(this::print);
    }
    out().flush();
    warn(report.incomplete());
    return report.findings().isEmpty() ? 0 : Main.NO;
  }

  private void print(Finding finding) {
    out().println(finding);
    int files = 0;
    for (Note note : finding.related()) {
      boolean isUnit =
          note.location().isWholeFile() && finding.units().contains(note.location().path());
      if (!isUnit || ++files <= MAX_FILES_SHOWN) {
        out().println(Printable.of("  " + (isUnit ? "" : note.location() + ": ") + note.message()));
      }
    }
    if (files > MAX_FILES_SHOWN) {
      out().println("  and " + (files - MAX_FILES_SHOWN) + " more files");
    }
  }
}
