package org.kbuildlint.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.NotKbuildTreeException;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.cli.formats.CodeQuality;
import org.kbuildlint.cli.formats.GenericIssues;
import org.kbuildlint.cli.formats.HtmlReport;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.cli.formats.ReportPaths;
import org.kbuildlint.cli.formats.Sarif;
import org.kbuildlint.cli.formats.WorkflowCommands;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.rules.ProjectFile;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.rules.SettingsWarnings;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.DroppedUnit;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Loss;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
import org.kbuildlint.rules.baseline.Waivers;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "check",
    description =
        "Reports the faults that the rules find in a tree, such as sources that are never built.",
    footer =
        "%nExamples:%n  kbuildlint check -C linux drivers/net%n  kbuildlint check --since origin/main --format sarif")
final class CheckCommand extends TreeCommand {
  enum Format {
    TEXT,
    JSON,
    SARIF,
    GITHUB,
    GITLAB,
    SONAR,
    HTML
  }

  /** More dead files than this are counted, not listed, in text. */
  private static final int MAX_FILES_SHOWN = 5;

  @Parameters(
      paramLabel = "PATH",
      description =
          "Report only findings in or about these files and folders. With --since, also report what the changes to them cause elsewhere.")
  private List<String> paths = List.of();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), json, html, sarif, github, gitlab or sonar.")
  private Format format = Format.TEXT;

  @Option(
      names = "--rules",
      paramLabel = "KEY",
      split = ",",
      description =
          "The rules to run: their keys, 'gate' for the rules that suit blocking a merge, or 'all' (default: the profile Kbuild way).")
  private @Nullable List<String> keys;

  @Option(
      names = "--since",
      paramLabel = "REF",
      description =
          "Report only findings that are new since the merge base with this git revision.")
  private @Nullable String since;

  @Option(
      names = "--against",
      paramLabel = "TREE",
      description =
          "Report only findings that are new since the older copy of the tree in this folder.")
  private Optional<Path> against = Optional.empty();

  @Option(
      names = "--ignore",
      paramLabel = "RULE:GLOB",
      description =
          "Accept that a change loses the sources that match GLOB. RULE is a rule that compares with the older tree, such as dropped-unit. May be repeated.")
  private List<String> ignored = List.of();

  @Option(
      names = "--warn",
      paramLabel = "KEY",
      split = ",",
      description = "Rules whose findings are shown, but do not make the check fail.")
  private List<String> warningKeys = List.of();

  @Option(
      names = "--arch",
      paramLabel = "A",
      description = "Report only findings that affect this architecture.")
  private Optional<String> architecture = Optional.empty();

  @Mixin private BoardOption boards;

  /** Empty until the tree has been analysed. */
  private Optional<ReportFilter> filter = Optional.empty();

  private Optional<Inspection> inspection = Optional.empty();
  private Map<Location, List<String>> boardsByLocation = Map.of();
  private Set<Loss> losses = Set.of();

  @Override
  Optional<String> givenRevision() {
    return Optional.ofNullable(since);
  }

  @Override
  int run() {
    RuleCatalog catalog = RuleCatalog.load();
    use(boards, architecture);
    List<String> active = keys == null ? catalog.defaultKeys() : rulesNamed(keys, catalog);
    List<RuleInfo> rules = active.stream().map(catalog::get).toList();
    Scope scope = new Scope(project, tree, kernel, settings, active);
    List<String> warned = warningKeys.stream().map(key -> catalog.get(key.strip()).key()).toList();
    if (since != null && against.isPresent()) {
      throw new UsageException("give --since or --against, not both");
    }
    Optional<BaselineChoice> baseline =
        against
            .map(folder -> new BaselineChoice(folder.toString(), "--against"))
            .or(() -> BaselineChoice.of(givenRevision(), tree, scope));
    Waivers waivers = Waivers.ofOptions(ignored);
    Comparison comparison =
        against.isPresent()
            ? compareWith(against.get(), scope, waivers)
            : compare(scope, baseline.map(BaselineChoice::revision), waivers);
    Report all = comparison.baseline().isPresent() ? comparison.news() : comparison.whole();
    Report report = filter.map(present -> present.narrowed(all)).orElse(all);
    boardsByLocation = filter.map(present -> present.boardsOf(report)).orElse(Map.of());
    losses = comparison.losses().keySet();
    ReportPaths places = ReportPaths.inRepository(tree, settings.root());
    switch (format) {
      case JSON ->
          Json.print(
              out(),
              Json.of(report, comparison, baseline.map(BaselineChoice::source), this::boardsOf));
      case SARIF -> Json.print(out(), Sarif.of(report, rules, places, tree));
      case GITHUB -> new WorkflowCommands(unfilteredOut(), places).printFindings(report, catalog);
      case GITLAB -> Json.print(out(), CodeQuality.of(report, catalog, places));
      case SONAR ->
          Json.print(out(), GenericIssues.of(report, catalog, new ReportPaths(settings.root())));
      case HTML ->
          out().println(html(scope, comparison, baseline.map(BaselineChoice::source).orElse("")));
      default -> printText(report);
    }
    out().flush();
    printGapsAndSilenced(comparison, places);
    baseline.ifPresent(choice -> printBaseline(choice, comparison));
    SettingsWarnings.aboutGlobs(settings, tree).forEach(this::warn);
    report.findings().stream()
        .filter(finding -> finding.rule().equals(DroppedUnit.KEY))
        .forEach(this::sayHowToAccept);
    return report.findings().stream().allMatch(finding -> warned.contains(finding.rule()))
        ? 0
        : Main.NO;
  }

  private void printText(Report report) {
    FindingGroup.of(report.findings()).forEach(this::print);
    if (!report.findings().isEmpty()) {
      out().println(report.totals());
    }
  }

  /** A report on a part of the tree lists only the unbuilt files that its findings name. */
  private String html(Scope scope, Comparison comparison, String baselineSource) {
    UnaryOperator<Report> narrowed =
        report -> filter.map(present -> present.narrowed(report)).orElse(report);
    Comparison shown =
        comparison.with(
            narrowed.apply(comparison.whole()),
            narrowed.apply(comparison.news()),
            comparison.idleComments());
    Set<String> named =
        shown.whole().faults().stream()
            .flatMap(fault -> fault.units().stream())
            .collect(Collectors.toSet());
    return new HtmlReport()
        .of(
            String.join(
                " ",
                Stream.of(
                        Stream.of(treeName()),
                        paths.stream(),
                        architecture.map("on "::concat).stream())
                    .flatMap(words -> words)
                    .toList()),
            inspection.orElse(Inspection.ofNoTree(scope)),
            shown,
            "it comes from " + baselineSource,
            path -> paths.isEmpty() && architecture.isEmpty() || named.contains(path));
  }

  private void sayHowToAccept(Finding drop) {
    remark(
        against.isPresent()
            ? "if a source is meant to leave the build, pass --ignore %s:%s"
                .formatted(drop.rule(), drop.subject())
            : "if a source is meant to leave the build, put this line in a commit's message: %s %s %s"
                .formatted(Waivers.TRAILER, drop.rule(), drop.subject()));
  }

  private Inspection inspect(Scope scope) {
    inspection = Optional.of(Inspection.of(scope, this::analyse));
    return inspection.get();
  }

  private Analysis analyse() {
    Analysis analysis = analyseTree();
    filter = Optional.of(new ReportFilter(analysis, architecture));
    return analysis;
  }

  private Optional<List<String>> boardsOf(Finding finding) {
    Optional<List<String>> byPlace = Optional.ofNullable(boardsByLocation.get(finding.location()));
    return !finding.rule().equals(DroppedUnit.KEY)
        ? byPlace
        : byPlace.map(
            any ->
                losses.stream()
                    .filter(
                        loss -> !loss.board().isEmpty() && finding.units().contains(loss.path()))
                    .map(Loss::board)
                    .distinct()
                    .sorted()
                    .toList());
  }

  private Comparison compareWith(Path folder, Scope scope, Waivers waivers) {
    DiskTree earlier = EarlierTree.at(folder, this);
    ProjectSettings own =
        scope.ofVersion(earlier, new DiskTree(folder).textOrEmpty(ProjectFile.NAME)).settings();
    Supplier<Baseline> baseline =
        DeepStack.start(
            "baseline", () -> Baseline.ofTree("the tree in " + folder, earlier, own, scope));
    Inspection now = inspect(scope);
    return new PathSelection(this, paths, Optional.empty())
        .narrow(Comparison.of(baseline.get(), now, waivers));
  }

  private Comparison compare(Scope scope, Optional<String> revision, Waivers waivers) {
    PathSelection selection = new PathSelection(this, paths, revision);
    if (revision.isEmpty()) {
      return selection.narrow(Comparison.withNothing(inspect(scope)));
    }
    try (Since baseline = new Since(tree, revision.get(), scope)) {
      try {
        Inspection now = inspect(scope);
        Comparison comparison = selection.narrow(baseline.compare(now, waivers), baseline, now);
        if (format == Format.HTML) {
          // The revision is closed before the report is made.
          comparison.boards().prepare();
        }
        return comparison;
      } catch (NotKbuildTreeException none) {
        // The loss of the whole tree concerns every path in it.
        Comparison loss = baseline.compare(Inspection.ofNoTree(scope), waivers);
        if (loss.news().findings().isEmpty()) {
          throw none;
        }
        return loss;
      }
    }
  }

  /** Says which baseline is in force. Only a Java caller that named it itself is not told. */
  private void printBaseline(BaselineChoice choice, Comparison comparison) {
    int older = comparison.whole().findings().size() - comparison.news().findings().size();
    String text =
        "the baseline is %s; it comes from %s; older findings not shown: %d"
            .formatted(comparison.baseline().orElseThrow(), choice.source(), older);
    if (since == null && against.isEmpty()) {
      err().println("kbuildlint: " + Printable.of(text));
    } else {
      remark(text);
    }
  }

  /**
   * Prints what the report leaves out, because the analysis is incomplete or a team has silenced
   * it.
   */
  private void printGapsAndSilenced(Comparison comparison, ReportPaths places) {
    List<Silenced> newlySilenced = comparison.news().silenced();
    if (format == Format.GITHUB) {
      new WorkflowCommands(unfilteredOut(), places)
          .printNotices(comparison.whole().incomplete(), comparison.idleComments(), newlySilenced);
    } else {
      warn(comparison.whole().incomplete());
      for (Note note : comparison.idleComments()) {
        err().println(Printable.of(note.location() + ": warning: " + note.message()));
      }
      newlySilenced.forEach(err()::println);
    }
    int count = comparison.whole().silenced().size();
    if (count > 0) {
      String news =
          comparison.baseline().isPresent() ? ", " + newlySilenced.size() + " of them new" : "";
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
    printBoards(group.first());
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
    printBoards(finding);
  }

  private void printBoards(Finding finding) {
    boardsOf(finding)
        .ifPresent(
            names ->
                out()
                    .println(
                        Printable.of(
                            "  boards: " + (names.isEmpty() ? "none" : String.join(", ", names)))));
  }

  /** Beside {@code all}, an unknown key cannot leave a rule out, so it gets only a warning. */
  private List<String> rulesNamed(List<String> given, RuleCatalog catalog) {
    List<String> named =
        given.stream()
            .map(String::strip)
            .flatMap(
                key ->
                    key.equals("gate")
                        ? catalog.gateKeys(!settings.analysis().boards().isEmpty()).stream()
                        : Stream.of(key))
            .distinct()
            .toList();
    if (!named.contains("all")) {
      return named;
    }
    named.stream()
        .filter(key -> !key.equals("all") && !catalog.keys().contains(key))
        .forEach(
            key -> warn("there is no rule '" + key + "'" + Suggestion.among(key, catalog.keys())));
    return catalog.keys();
  }
}
