package org.kbuildlint.rules.baseline;

import java.util.Map;
import java.util.Optional;

/**
 * What one analysis of a branch leaves for the next, where no revision is given to compare with.
 *
 * @param baseline the faults at the previous project version, or else at the first analysis
 * @param latest the faults at the last analysis
 */
public record BranchHistory(String projectVersion, Baseline baseline, Baseline latest) {
  /** The history after a branch's first analysis, in which nothing is new. */
  public static BranchHistory start(String projectVersion, Baseline current) {
    return new BranchHistory(projectVersion, current, current);
  }

  /** The history after one more analysis. Only a new project version moves the baseline. */
  public BranchHistory next(String version, Baseline current) {
    Baseline kept = version.equals(projectVersion) ? baseline : latest;
    return new BranchHistory(
        version, new BaselineUpdate(kept, latest, current).baseline(), current);
  }

  /**
   * The same with the losses that the last analysis has found, which the next one misses again
   * unless they are mended.
   */
  public BranchHistory remembering(Map<Loss, String> losses) {
    return new BranchHistory(
        projectVersion,
        baseline.with(
            baseline
                .builds()
                .map(
                    builds -> new Builds(builds.first(), builds.last(), losses, Optional.empty()))),
        latest);
  }

  /** What a pull request into this branch is compared with. */
  public Baseline forPullRequest(Baseline current) {
    return new BaselineUpdate(latest, latest, current).baseline();
  }

  /** A copy that no longer reads from its tree, which may then be closed. */
  public static Baseline asStored(Baseline baseline) {
    return read(start("", baseline).write()).orElseThrow().latest();
  }

  public byte[] write() {
    return HistoryFormat.write(this);
  }

  /** Nothing if the bytes are damaged, or in a format that this release does not know. */
  public static Optional<BranchHistory> read(byte[] stored) {
    return HistoryFormat.read(stored);
  }
}
