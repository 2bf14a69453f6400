package org.kbuildlint.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.cli.formats.HistoryTable;
import org.kbuildlint.cli.formats.HtmlReport;
import org.kbuildlint.cli.formats.Json;
import org.kbuildlint.history.History;
import org.kbuildlint.history.Replay;
import org.kbuildlint.history.Revisions;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.git.Repository;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "history",
    description =
        "Counts the files that are never built in each given git revision. Shows which files left the build, came back or were deleted.",
    footer =
        "%nExamples:%n  kbuildlint history --tags 'v2025.*' --format html > history.html%n  kbuildlint history v6.11..HEAD")
final class HistoryCommand extends TreeCommand {
  enum Format {
    TEXT,
    CSV,
    JSON,
    HTML
  }

  @Parameters(
      paramLabel = "REV",
      description =
          "Revisions, or one range A..B. Of a range, only the commits that change the build are analysed.")
  private List<String> names = List.of();

  @Option(
      names = "--tags",
      paramLabel = "GLOB",
      description = "Analyse the git tags that match this glob.")
  private Optional<String> tags = Optional.empty();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text (default), csv, json or html.")
  private Format format = Format.TEXT;

  @Mixin private TypeOption types;

  private final List<Map<String, Object>> json = new ArrayList<>();
  private final HtmlReport html = new HtmlReport();
  private Optional<History.Point> lastAnalysed = Optional.empty();
  private Optional<History.Point> lastFailed = Optional.empty();

  @Override
  int run() {
    if (names.isEmpty() == tags.isEmpty()) {
      throw new UsageException(
          "say which revisions to read: give their names, a range A..B, or --tags GLOB");
    }
    if (format == Format.HTML && !types.kinds().equals(Set.of(FileKind.SOURCE))) {
      throw new UsageException(
          "the HTML report is about sources; with --type, take text, csv or json");
    }
    Repository repository = new Repository(tree);
    Revisions revisions =
        tags.map(glob -> Revisions.tagged(glob, repository))
            .orElseGet(() -> Revisions.named(names, repository));
    if (repository.isShallow()
        && (tags.isPresent() || revisions.isRange() && revisions.start().isEmpty())) {
      warn("older revisions may be missing, since " + Repository.HOW_TO_DEEPEN);
    }
    Replay replay =
        new Replay(
            tree,
            new Scope(project, tree, kernel, settings, RuleCatalog.load().defaultKeys()),
            subtreeOfToday());
    HistoryTable table = new HistoryTable(revisions.all().stream().map(Revisions.Revision::name));
    if (format == Format.TEXT || format == Format.CSV) {
      out().println(format == Format.TEXT ? table.heading() : HistoryTable.CSV_HEADING);
      out().flush();
    }
    new History(repository, replay, types.kinds())
        .follow(revisions, lastingProgress(), point -> take(point, table));
    if (format == Format.JSON) {
      Json.print(out(), Json.object("revisions", json));
    }
    if (lastAnalysed.isEmpty() && lastFailed.isPresent()) {
      throw new UsageException(
          "none of the revisions can be analysed; of %s, %s"
              .formatted(lastFailed.get().name(), lastFailed.get().failure().orElseThrow()));
    }
    if (lastAnalysed.isEmpty()) {
      warn("no commit in " + names.get(0) + " changes a build file, or adds or removes a source");
    }
    if (format == Format.HTML) {
      out()
          .println(
              report(
                  replay,
                  lastAnalysed
                      .map(History.Point::revision)
                      .orElse(revisions.all().get(revisions.all().size() - 1))));
    }
    return 0;
  }

  /** It takes an analysis only for a folder that may be a part of a tree above it. */
  private SubtreeView subtreeOfToday() {
    if (kernel.isPresent() || tree.parent().isEmpty() || Dialects.closed(tree).isPresent()) {
      return SubtreeView.WHOLE;
    }
    try {
      return analyseBuild(Optional.empty()).subtree();
    } catch (UsageException onlyRevisionsCount) {
      return SubtreeView.WHOLE;
    }
  }

  private void take(History.Point point, HistoryTable table) {
    if (point.failure().isPresent()) {
      lastFailed = Optional.of(point);
    } else {
      lastAnalysed = Optional.of(point);
    }
    switch (format) {
      case TEXT -> table.text(point).forEach(out()::println);
      case CSV -> out().println(HistoryTable.csv(point));
      case JSON -> json.add(HistoryTable.json(point));
      default -> html.add(point);
    }
    out().flush();
  }

  /** Beside the curve, it shows what {@code check} finds in the last revision. */
  private String report(Replay replay, Revisions.Revision last) {
    String name = last.name();
    lastingProgress().begin("Checking " + name);
    try {
      return replay.at(
          last.commit(),
          version -> {
            Inspection inspection = Inspection.ofAnyFolder(version.scope(), Progress.SILENT);
            return html.of(
                treeName() + " at " + name,
                inspection,
                Comparison.withNothing(inspection),
                "",
                path -> true);
          });
    } catch (Replay.Failure failure) {
      throw new UsageException(name + " cannot be checked: " + failure.reason());
    }
  }
}
