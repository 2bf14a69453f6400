package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.rules.ScanRedactions;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Waivers;
import org.kbuildlint.sonar.baseline.EarlierCommit;
import org.kbuildlint.sonar.baseline.Lineage;
import org.kbuildlint.sonar.issues.IndexedFiles;

/**
 * The tree against the baseline that is in force.
 *
 * @param source a clause that says where the baseline came from; empty if there is none
 * @param warnings about the baseline
 * @param isUndecided whether a baseline that there should be is missing, which counts as one new
 *     finding. The first warning then says what to set.
 */
record Verdict(Comparison comparison, String source, List<String> warnings, boolean isUndecided) {
  private static final String SET_SINCE = "set sonar.kbuild.since to a git revision.";
  private static final String CACHE_IS_OFF =
      "The analysis cache is off: set sonar.analysisCache.enabled=true, or " + SET_SINCE;

  static Verdict byGit(Outcome.ByGit git) {
    return new Verdict(git.comparison(), git.source(), List.of(), false);
  }

  static Verdict ofBranch(BranchBaseline.Result branch, Outcome outcome, AnalysisCache memory) {
    Inspection now = outcome.inspection();
    if (branch.status() == BranchBaseline.Status.FIRST) {
      String advice =
          memory.isEnabled()
              ? "No earlier analysis is known, so this one becomes the baseline. To count from another, "
                  + SET_SINCE
              : CACHE_IS_OFF;
      return new Verdict(
          Comparison.withNothing(now),
          "",
          List.of(
              "there is no baseline, so nothing counts as new and the quality gate passes. "
                  + advice),
          false);
    }
    boolean isLost = branch.status() == BranchBaseline.Status.LOST;
    Lineage.Source source = branch.lineage().source();
    List<String> warnings = List.of();
    if (isLost) {
      warnings = List.of(lossOfTheBaseline(memory));
    } else if (source == Lineage.Source.AFTER_LOSS) {
      warnings =
          List.of(
              "the baseline was lost with the analysis cache, so a fault from before the present one may count as old. To count from an earlier commit, "
                  + SET_SINCE
                  + " A new sonar.projectVersion ends this warning.");
    }
    return new Verdict(
        withStored(
            branch.history().baseline(),
            outcome,
            branch.lineage().baselineCommit(),
            branch.lineage().lastCommit()),
        source.clause(),
        warnings,
        isLost);
  }

  private static String lossOfTheBaseline(AnalysisCache memory) {
    String lost =
        "the baseline is lost and could not be made again from git, which counts as one new finding. ";
    if (!memory.isEnabled()) {
      return lost + CACHE_IS_OFF;
    }
    return lost
        + (memory.hasHistory()
            ? "The analysis cache cannot be read. "
            : "The analysis cache is gone; the server deletes it after seven days without a scan. ")
        + "This analysis becomes the baseline; to count from an earlier commit, "
        + SET_SINCE
        + " To prevent it, scan on a schedule, and from a clone with the whole history.";
  }

  /** For a pull request whose target git does not have by name. */
  static Verdict ofPullRequest(
      Outcome outcome, ScanFacts occasion, AnalysisCache memory, IndexedFiles files) {
    Inspection now = outcome.inspection();
    Optional<EarlierCommit> shared =
        memory.lineage().flatMap(target -> outcome.commitSharedWith(target.revisions(), files));
    if (shared.isPresent()) {
      return new Verdict(
          withStored(shared.get().baseline(), outcome, shared.get().id()),
          "it is the merge base with the target branch, known by its last analysis",
          List.of(),
          false);
    }
    String advice =
        "Fetch the target branch with its history, analyse that branch, or " + SET_SINCE;
    Optional<BranchHistory> target = memory.history();
    if (target.isEmpty()) {
      return new Verdict(
          Comparison.withNothing(now),
          "",
          List.of(
              "there is no baseline for this pull request, which counts as one new finding. "
                  + advice),
          now.analysis().isPresent());
    }
    Baseline current = Baseline.of(occasion.name(), now);
    return new Verdict(
        withStored(target.get().forPullRequest(current), outcome),
        "it is the target branch's last analysis, since git does not have that branch",
        target.get().latest().isOfSameReleaseAs(current)
            ? List.of()
            : List.of(
                "another release analysed the target branch, so only findings in added files count as new. "
                    + advice),
        false);
  }

  /** The messages of the commits since the first of these that the clone has may silence losses. */
  private static Comparison withStored(Baseline baseline, Outcome outcome, String... commits) {
    Inspection now = outcome.inspection();
    return Comparison.of(baseline, now, Waivers.ofCommits(outcome.tree(), List.of(commits)))
        .mapped(
            report ->
                ScanRedactions.withoutEarlierVariables(
                    report, baseline.settings(), now.scope().settings()));
  }

  /** What the gate counts before any issue is accepted. */
  int newCount() {
    return comparison.news().findings().size() + (isUndecided ? 1 : 0);
  }
}
