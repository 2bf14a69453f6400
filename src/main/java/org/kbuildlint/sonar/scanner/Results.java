package org.kbuildlint.sonar.scanner;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.SettingsWarnings;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.source.Location;
import org.sonar.api.config.Configuration;
import org.sonar.api.utils.DateUtils;

/**
 * What a scan is to save: the engine's outcome, set against what earlier analyses have left. All
 * that can fail in the engine is done before anything is saved.
 *
 * @param blamed in a pull request, the changed line or file behind each new finding
 * @param warnings for the project's overview, as plain text
 * @param page the data of the project's page
 */
record Results(
    Outcome outcome,
    Comparison comparison,
    Map<Finding, Location> blamed,
    List<String> warnings,
    Measures measures,
    Journal journal,
    String page) {

  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  /** What the scanner knows of this analysis. */
  record Occasion(Instant time, String version, boolean isPullRequest) {
    static Occasion of(Configuration config) {
      Instant time =
          config
              .get("sonar.projectDate")
              .map(date -> DateUtils.parseDateOrDateTime(date).toInstant())
              .orElseGet(Instant::now);
      return new Occasion(
          time, config.get("sonar.projectVersion").orElse(""), Request.isPullRequest(config));
    }

    String name() {
      return "the analysis of "
          + TIME.format(time)
          + (version.isEmpty() ? "" : ", version " + version);
    }
  }

  /**
   * Nothing if the project is no Kbuild tree, and has not been one. Otherwise the memory is brought
   * up to date. Call it on a {@link DeepStack}.
   */
  static Optional<Results> of(
      Outcome outcome, Occasion occasion, Memory memory, IndexedFiles files) {
    Inspection inspection = outcome.inspection();
    Optional<BranchHistory> stored = memory.history();
    Baseline current = Baseline.of(occasion.name(), inspection);
    BranchHistory history =
        stored
            .map(earlier -> earlier.next(occasion.version, current))
            .orElseGet(() -> BranchHistory.start(occasion.version, current));
    Comparison comparison =
        outcome
            .byGit()
            .map(Outcome.ByGit::comparison)
            .or(
                () ->
                    stored
                        .map(
                            earlier ->
                                occasion.isPullRequest
                                    ? earlier.forPullRequest(current)
                                    : history.baseline())
                        .map(baseline -> Comparison.of(baseline, inspection)))
            .orElseGet(() -> Comparison.withNothing(inspection));
    Report report = comparison.whole().explained();
    if (inspection.analysis().isEmpty() && report.findings().isEmpty()) {
      return Optional.empty();
    }
    Journal journal = journal(inspection, report, occasion, memory, stored, files);
    List<String> warnings = new ArrayList<>();
    if (comparison.baseline().isEmpty()) {
      warnings.add(
          "there is no baseline, so nothing counts as new and the gate passes. "
              + advice(occasion, memory));
    }
    if (occasion.isPullRequest
        && outcome.byGit().isEmpty()
        && stored.filter(target -> !target.latest().isOfSameReleaseAs(current)).isPresent()) {
      warnings.add(
          "another release analysed the target branch, so only findings in added files count as new. "
              + advice(occasion, memory));
    }
    inspection
        .analysis()
        .ifPresentOrElse(
            analysis -> warnings.addAll(analysis.warnings()),
            () -> warnings.add(report.findings().get(0).message()));
    warnings.addAll(
        SettingsWarnings.about(
            inspection.scope().project(),
            inspection.scope().settings(),
            inspection.scope().tree()));
    Map<Finding, Location> blamed = outcome.byGit().map(Outcome.ByGit::blamed).orElse(Map.of());
    Measures measures = new Measures(files);
    inspection.analysis().ifPresent(analysis -> measures.addTree(analysis, outcome.fleet()));
    measures.addNews(comparison.news(), blamed);
    String page =
        PageData.of(
            outcome, comparison, journal, outcome.fleet().since(memory.fleet()), warnings, files);
    if (memory.isEnabled() && !occasion.isPullRequest) {
      memory.replace(
          history, journal, RaisedIssue.of(report.findings(), inspection.scope().tree(), files));
      inspection.analysis().ifPresent(tree -> memory.replace(outcome.fleet()));
    }
    return Optional.of(new Results(outcome, comparison, blamed, warnings, measures, journal, page));
  }

  private static String advice(Occasion occasion, Memory memory) {
    String since = "set sonar.kbuild.since to a git revision.";
    if (!memory.isEnabled()) {
      return "The analysis cache is off: set sonar.analysisCache.enabled=true, or " + since;
    }
    if (occasion.isPullRequest) {
      return "Fetch the target branch with its history, analyse that branch, or " + since;
    }
    return (memory.hasHistory()
            ? "The analysis cache cannot be read"
            : "No earlier analysis is known")
        + ", so this one becomes the baseline. To count from another, "
        + since;
  }

  /** A pull request's journal holds only what it changes in its target's last analysis. */
  private static Journal journal(
      Inspection inspection,
      Report report,
      Occasion occasion,
      Memory memory,
      Optional<BranchHistory> stored,
      IndexedFiles files) {
    long time = occasion.time.toEpochMilli();
    Optional<Journal> earlier =
        memory
            .journal()
            .map(
                one ->
                    occasion.isPullRequest
                        ? new Journal(one.start(), one.unbuilt(), List.of(), 0)
                        : one);
    if (inspection.analysis().isEmpty()) {
      return earlier.orElse(new Journal(time, Map.of(), List.of(), 0));
    }
    Analysis analysis = inspection.analysis().get();
    Journal.Census now =
        new Journal.Census(analysis.classes(), new Reasons(analysis, report, files)::of, files);
    Predicate<String> existed =
        path -> stored.filter(history -> history.latest().had(path)).isPresent();
    return earlier
        .map(one -> one.next(time, occasion.version, now, existed))
        .orElseGet(() -> Journal.begin(time, now));
  }
}
