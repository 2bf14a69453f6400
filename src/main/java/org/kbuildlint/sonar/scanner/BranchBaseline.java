package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.BranchHistory;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.sonar.baseline.EarlierCommit;
import org.kbuildlint.sonar.baseline.Lineage;
import org.kbuildlint.sonar.baseline.Lineage.Source;
import org.kbuildlint.sonar.baseline.Recovery;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.issues.IssueHistory;
import org.kbuildlint.sonar.issues.RaisedIssue;

/** Finds the baseline of a branch: in the analysis cache, or else from git. */
final class BranchBaseline {
  /** How the search ended. */
  enum Status {
    FOUND,
    /** The branch has had no analysis, so this one becomes the baseline. */
    FIRST,
    /** It has had one, whose baseline is gone. */
    LOST
  }

  /**
   * What is to be stored for the branch.
   *
   * @param history with this analysis as its latest
   * @param issues those that the server holds before this analysis
   */
  record Result(Status status, BranchHistory history, Lineage lineage, IssueHistory issues) {}

  private final Outcome outcome;
  private final ScanFacts occasion;
  private final AnalysisCache memory;
  private final IndexedFiles files;
  private final Baseline current;

  BranchBaseline(Outcome outcome, ScanFacts occasion, AnalysisCache memory, IndexedFiles files) {
    this.outcome = outcome;
    this.occasion = occasion;
    this.memory = memory;
    this.files = files;
    this.current = Baseline.of(occasion.name(), outcome.inspection());
  }

  Result find() {
    Optional<BranchHistory> stored = memory.history();
    Optional<Recovery> recovery =
        stored.isPresent()
            ? Optional.empty()
            : occasion.lastAnalysis().find(outcome.inspection().analysis().isPresent());
    if (!memory.hasHistory() && recovery.isEmpty()) {
      return new Result(
          Status.FIRST,
          BranchHistory.start(occasion.version(), current),
          Lineage.start(Source.FIRST_ANALYSIS),
          IssueHistory.EMPTY);
    }
    Optional<Lineage> known = memory.lineage().or(() -> recovery.map(Recovery::lineage));
    Optional<Lineage> resumed = known.flatMap(one -> one.parentResumedBy(occasion.branch()));
    Optional<BranchHistory> history = resumed.isPresent() ? memory.parentHistory() : stored;
    Lineage lineage = resumed.or(() -> known).orElse(Lineage.start(Source.EARLIER_RELEASE));
    if (known.isPresent() && lineage.isLeftBy(occasion.branch())) {
      return branchOff(lineage, history, recovery);
    }
    return history.isPresent() ? carryOn(lineage, history.get()) : recover(lineage, recovery);
  }

  private Result carryOn(Lineage lineage, BranchHistory history) {
    return new Result(
        Status.FOUND,
        history.next(occasion.version(), current),
        history.projectVersion().equals(occasion.version())
            ? lineage
            : lineage.withBaseline(lineage.lastCommit(), Source.PREVIOUS_VERSION),
        serversIssues(Optional.empty(), Optional.empty()));
  }

  /** What the main branch had is old for a branch that starts from it, even what was new there. */
  private Result branchOff(
      Lineage parent, Optional<BranchHistory> history, Optional<Recovery> recovery) {
    String name = occasion.branch().name().orElseThrow();
    Optional<EarlierCommit> point = outcome.commitSharedWith(parent.revisions(), files);
    IssueHistory issues = serversIssues(recovery, point);
    if (point.isPresent()) {
      return from(
          point.get().baseline(),
          parent.child(name, point.get().id(), Source.BRANCH_POINT),
          issues);
    }
    return history.isPresent()
        ? from(
            history.get().latest(),
            parent.child(name, parent.lastCommit(), Source.PARENT_ANALYSIS),
            issues)
        : lost(parent.child(name, "", Source.AFTER_LOSS), List.of(), issues);
  }

  private Result recover(Lineage lineage, Optional<Recovery> recovery) {
    boolean isSameVersion = lineage.hasVersion(occasion.version());
    // With the cache off, every scan would analyse a commit that it does not count from.
    boolean isWanted = memory.isEnabled() || outcome.byGit().isEmpty();
    String id = isSameVersion ? lineage.baselineCommit() : lineage.lastCommit();
    Optional<EarlierCommit> commit =
        isWanted && !id.isEmpty() ? outcome.commitSharedWith(List.of(id), files) : Optional.empty();
    IssueHistory issues = serversIssues(recovery, commit);
    return commit.isPresent()
        ? from(
            commit.get().baseline(),
            lineage.withBaseline(commit.get().id(), Source.RECOVERED),
            issues)
        : lost(
            lineage.withBaseline("", Source.AFTER_LOSS),
            isSameVersion ? issues.news() : List.of(),
            issues);
  }

  private Result from(Baseline baseline, Lineage lineage, IssueHistory issues) {
    return new Result(Status.FOUND, historyFrom(baseline), lineage, issues);
  }

  /** This analysis becomes the baseline, less the findings that are known to have been new. */
  private Result lost(Lineage lineage, List<RaisedIssue> wereNew, IssueHistory issues) {
    Inspection now = outcome.inspection();
    List<Finding> all = now.report().findings();
    List<Finding> shown =
        now.scope().settings().redactionOfResults().apply(now.report()).findings();
    List<Finding> old =
        IntStream.range(0, all.size())
            .filter(i -> wereNew.stream().noneMatch(issue -> issue.isOf(shown.get(i), files)))
            .mapToObj(all::get)
            .toList();
    Report report = new Report(old, now.report().incomplete(), now.report().silenced());
    Baseline baseline =
        Baseline.of(occasion.name(), new Inspection(now.scope(), now.analysis(), report));
    return new Result(Status.LOST, historyFrom(baseline), lineage, issues);
  }

  private BranchHistory historyFrom(Baseline baseline) {
    return BranchHistory.start(occasion.version(), baseline).next(occasion.version(), current);
  }

  private IssueHistory serversIssues(Optional<Recovery> recovery, Optional<EarlierCommit> commit) {
    return memory
        .issues()
        .or(() -> recovery.map(last -> last.issuesWith(commit)))
        .orElse(IssueHistory.UNKNOWN);
  }
}
