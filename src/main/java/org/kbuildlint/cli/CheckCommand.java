package org.kbuildlint.cli;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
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
    Comparison comparison = compare(new Scope(project, tree, kernel, settings, active));
    Report report = comparison.baseline().isPresent() ? comparison.news() : comparison.whole();
    switch (format) {
      case JSON -> Json.print(out(), Json.of(report, comparison));
      case SARIF -> Json.print(out(), Sarif.of(report, rules, settings.root()));
      default -> FindingGroup.of(report.findings()).forEach(this::print);
    }
    out().flush();
    warn(report.incomplete());
    tellOfSilencing(comparison);
    return report.findings().isEmpty() ? 0 : Main.NO;
  }

  private Comparison compare(Scope scope) {
    Optional<String> revision = Optional.ofNullable(since).or(settings::since);
    if (revision.isEmpty()) {
      return Comparison.withNothing(Inspection.of(scope, this::analyseTree));
    }
    try (Since baseline = new Since(tree, revision.get(), scope)) {
      try {
        return baseline.compare(Inspection.of(scope, this::analyseTree));
      } catch (NotKbuildTreeException none) {
        Comparison loss = baseline.compare(Inspection.ofNoTree(scope));
        if (loss.news().findings().isEmpty()) {
          throw none;
        }
        return loss;
      }
    }
  }

  private void tellOfSilencing(Comparison comparison) {
    for (Note note : comparison.idleComments()) {
      err().println(Printable.of(note.location() + ": warning: " + note.message()));
    }
    List<Silenced> fresh = comparison.news().silenced();
    fresh.forEach(err()::println);
    int count = comparison.whole().silenced().size();
    if (count > 0) {
      String news = comparison.baseline().isPresent() ? ", " + fresh.size() + " of them new" : "";
      err().println("kbuildlint: " + count + " silenced" + news);
    }
  }

  private void print(FindingGroup group) {
    if (group.isSingle()) {
      print(group.first());
      return;
    }
    String folder = group.folder().isEmpty() ? "." : group.folder();
    out()
        .println(
            Printable.of("%s/: %s [%s]".formatted(folder, group.message(), group.first().rule())));
    group
        .sharedNotes()
        .forEach(
            note -> out().println(Printable.of("  " + note.location() + ": " + note.message())));
    group.paths().forEach(path -> out().println(Printable.of("  " + path)));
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
