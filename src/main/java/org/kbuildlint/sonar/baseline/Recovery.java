package org.kbuildlint.sonar.baseline;

import com.google.gson.Gson;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.sonar.issues.IssueHistory;
import org.kbuildlint.sonar.issues.RaisedIssue;

/**
 * What an analysis leaves in the page's data, which outlasts the analysis cache, so that a lost
 * baseline can be made again.
 *
 * @param lineage nothing if release 1.1.0 or an earlier one made the analysis
 * @param newIssues nothing if they are too many
 */
public record Recovery(@Nullable Lineage lineage, @Nullable List<RaisedIssue> newIssues) {
  /** The field of the page's data. */
  public static final String FIELD = "recovery";

  /** That of an analysis of which no more is known than that it took place. */
  static final Recovery NOTHING = new Recovery(null, null);

  /** What a failed first analysis leaves, so that the next one is taken for the first. */
  public static final Recovery BEFORE_THE_FIRST = new Recovery(null, List.of());

  private static final int MAX_CHARACTERS = 15_000;

  public static Recovery of(Lineage lineage, IssueHistory issues) {
    List<RaisedIssue> news = issues.news();
    boolean fits = issues.isComplete() && new Gson().toJson(news).length() <= MAX_CHARACTERS;
    return new Recovery(lineage, fits ? news : null);
  }

  /** The server's issues, as far as this and the baseline's commit tell them. */
  public IssueHistory issuesWith(Optional<EarlierCommit> baseline) {
    List<RaisedIssue> open =
        Stream.concat(
                baseline.stream().flatMap(commit -> commit.issues().stream()),
                Optional.ofNullable(newIssues).stream().flatMap(List::stream))
            .toList();
    return newIssues == null
        ? IssueHistory.UNKNOWN
        : new IssueHistory(open, List.of(), baseline.isPresent());
  }
}
