package org.kbuildlint.sonar.scanner;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.kbuildlint.report.Journal;
import org.kbuildlint.report.PageData;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.SettingsWarnings;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.sonar.baseline.Checkout;
import org.kbuildlint.sonar.baseline.Lineage;
import org.kbuildlint.sonar.baseline.Recovery;
import org.kbuildlint.sonar.issues.Acceptance;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.issues.IssueHistory;
import org.kbuildlint.sonar.issues.RaisedIssue;
import org.kbuildlint.source.Location;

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
    Verdict verdict,
    Acceptance acceptance,
    Map<Finding, Location> blamed,
    List<String> warnings,
    Measures measures,
    JsonObject page) {

  /**
   * Nothing if the project is no Kbuild tree, and has not been one. Otherwise the memory is brought
   * up to date. Call it on a {@link DeepStack}.
   */
  static Optional<Results> of(
      Outcome outcome, ScanFacts occasion, AnalysisCache memory, IndexedFiles files) {
    Inspection inspection = outcome.inspection();
    Optional<BranchHistory> stored = memory.history();
    Optional<BranchBaseline.Result> branch =
        occasion.isPullRequest()
            ? Optional.empty()
            : Optional.of(new BranchBaseline(outcome, occasion, memory, files).find());
    Verdict verdict =
        outcome
            .byGit()
            .map(Verdict::byGit)
            .or(() -> branch.map(found -> Verdict.ofBranch(found, outcome, memory)))
            .orElseGet(() -> Verdict.ofPullRequest(outcome, occasion, memory, files));
    Report report = verdict.comparison().whole().explained();
    if (inspection.analysis().isEmpty() && report.findings().isEmpty() && !verdict.isUndecided()) {
      return Optional.empty();
    }
    Journal journal =
        new JournalUpdate(outcome, occasion, memory, files.paths())
            .after(
                report,
                stored.map(BranchHistory::latest),
                branch.filter(found -> found.status() != BranchBaseline.Status.FIRST).isPresent());
    List<String> warnings = warnings(inspection, verdict);
    Map<Finding, Location> blamed = outcome.byGit().map(Outcome.ByGit::blamed).orElse(Map.of());
    // A pull request has issues of its own, of which no scan can keep a record.
    IssueHistory issues =
        branch
            .map(BranchBaseline.Result::issues)
            .orElse(IssueHistory.EMPTY)
            .next(
                issuesOf(verdict.comparison(), inspection, files),
                path ->
                    stored
                        .filter(history -> history.latest().had(files.paths().inTree(path)))
                        .isPresent());
    Acceptance acceptance =
        new Acceptance(verdict.comparison().whole().findings(), issues.open(), blamed, files);
    Measures measures = new Measures(files);
    inspection.analysis().ifPresent(analysis -> measures.addTree(analysis));
    inspection.wider().ifPresent(measures::addOtherKinds);
    measures.addNews(verdict, blamed, acceptance);
    Optional<Lineage> lineage =
        branch.map(found -> lineageAfter(found, outcome, occasion, verdict));
    PageData page = ServerPage.of(outcome, verdict, acceptance, journal, files);
    lineage.ifPresent(one -> page.put(Recovery.FIELD, Recovery.of(one, issues)));
    page.addJournal(journal, occasion.time().toEpochMilli());
    page.addBoards(
        memory
            .fleet()
            .map(fleet -> fleet.newsIn(inspection))
            .orElseGet(verdict.comparison().boards()),
        inspection.scope().settings().redactionOfResults());
    page.addWarnings(warnings);
    JsonObject json = ServerPage.toJson(page, outcome.tree(), files);
    if (memory.isEnabled() && branch.isPresent()) {
      BranchHistory history = branch.get().history();
      memory.replace(
          inspection.analysis().isEmpty()
              ? history
              : history.remembering(verdict.comparison().losses()),
          lineage.orElseThrow(),
          journal,
          issues);
    }
    return Optional.of(new Results(outcome, verdict, acceptance, blamed, warnings, measures, json));
  }

  Comparison comparison() {
    return verdict.comparison();
  }

  private static List<String> warnings(Inspection inspection, Verdict verdict) {
    List<String> warnings = new ArrayList<>(verdict.warnings());
    inspection
        .analysis()
        .ifPresentOrElse(
            analysis ->
                analysis.warnings().stream()
                    .map(inspection.scope().settings().redactionOfResults()::apply)
                    .forEach(warnings::add),
            () ->
                verdict.comparison().whole().findings().stream()
                    .limit(1)
                    .forEach(loss -> warnings.add(loss.message())));
    Scope scope = inspection.scope();
    warnings.addAll(SettingsWarnings.about(scope.project(), scope.settings(), scope.tree()));
    return warnings;
  }

  private static List<RaisedIssue> issuesOf(
      Comparison comparison, Inspection inspection, IndexedFiles files) {
    // Comparing findings by their content would work out their evidence.
    Function<Finding, Object> key =
        one -> List.of(one.rule(), one.location(), one.subject(), one.message());
    Set<Object> news = comparison.news().findings().stream().map(key).collect(Collectors.toSet());
    return RaisedIssue.of(
        comparison.whole().findings(),
        finding -> news.contains(key.apply(finding)),
        inspection.scope().tree(),
        files);
  }

  /** Where a revision is in force, the verdict says nothing of the branch's own baseline. */
  private static Lineage lineageAfter(
      BranchBaseline.Result branch, Outcome outcome, ScanFacts occasion, Verdict verdict) {
    Report news = verdict.comparison().news();
    boolean hasNoNews =
        branch.status() == BranchBaseline.Status.FIRST
            || outcome.byGit().isEmpty() && news.findings().isEmpty() && news.silenced().isEmpty();
    Checkout checkout = outcome.checkout();
    return branch
        .lineage()
        .after(
            occasion.branch().name().orElse(checkout.branch()),
            occasion.version(),
            checkout.commit(),
            hasNoNews);
  }
}
