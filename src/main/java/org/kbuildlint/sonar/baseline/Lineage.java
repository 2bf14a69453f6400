package org.kbuildlint.sonar.baseline;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Whose a stored baseline is, and where it came from. It is stored as JSON.
 *
 * @param branch its {@linkplain ScannedBranch#labelOf label}; empty if no name is known for it
 * @param version a hash of the last analysis's project version, whose text may be a secret
 * @param lastCommit that of the last analysis; empty if its tree was not that of a commit
 * @param baselineCommit one that has no fault which the baseline lacks; empty if none is known
 * @param parent that of the first branch in the cache, when this one started from it
 */
public record Lineage(
    String branch,
    int version,
    String lastCommit,
    String baselineCommit,
    Source source,
    @Nullable Lineage parent) {

  /** Where a branch's baseline came from. The names are stored. */
  public enum Source {
    FIRST_ANALYSIS("it is the first analysis"),
    PREVIOUS_VERSION("it is the last analysis of the previous project version"),
    EARLIER_RELEASE("it is the last analysis of the previous project version, or else the first"),
    BRANCH_POINT("this branch left the main branch there"),
    PARENT_ANALYSIS("it was the main branch's last analysis when this branch was first scanned"),
    RECOVERED("it was made again from git, since the analysis cache did not hold it"),
    AFTER_LOSS("it is the first analysis after the analysis cache was lost");

    private final String clause;

    Source(String clause) {
      this.clause = clause;
    }

    public String clause() {
      return clause;
    }
  }

  /** That of a branch of which nothing is known yet. */
  public static Lineage start(Source source) {
    return new Lineage("", 0, "", "", source, null);
  }

  /**
   * The revisions under which a clone may have this branch. There are none if its last analysis was
   * of a patched tree, whose faults no commit has.
   */
  public List<String> revisions() {
    return lastCommit.isEmpty() ? List.of() : List.of(lastCommit, "refs/remotes/origin/" + branch);
  }

  public boolean hasVersion(String projectVersion) {
    return version == projectVersion.hashCode();
  }

  /**
   * Whether the scan is the first of another branch, to which the server gives the main branch's
   * cache. A scan with no name goes to the main branch.
   */
  public boolean isLeftBy(ScannedBranch scanned) {
    return scanned.name().isPresent() && !scanned.hasLabel(branch);
  }

  /**
   * The parent, if the scan is of that. A server without branches keeps one cache for all that are
   * scanned, and a scan of another must not move the main branch's baseline.
   */
  public Optional<Lineage> parentResumedBy(ScannedBranch scanned) {
    return Optional.ofNullable(parent).filter(first -> !first.isLeftBy(scanned));
  }

  /** The lineage of a branch that starts from this one. */
  public Lineage child(String name, String baseline, Source from) {
    return new Lineage(
        ScannedBranch.labelOf(name), version, "", baseline, from, parent == null ? this : parent);
  }

  public Lineage withBaseline(String commit, Source from) {
    return new Lineage(branch, version, lastCommit, commit, from, parent);
  }

  /**
   * The lineage after an analysis.
   *
   * @param name of the branch, for a lineage that has none yet
   * @param hasNoNews whether the commit can stand in for the baseline. The latest one that can is
   *     the likeliest to be in a clone.
   */
  public Lineage after(String name, String projectVersion, String commit, boolean hasNoNews) {
    return new Lineage(
        branch.isEmpty() ? ScannedBranch.labelOf(name) : branch,
        projectVersion.hashCode(),
        commit,
        hasNoNews && !commit.isEmpty() ? commit : baselineCommit,
        source,
        parent);
  }
}
