package org.kbuildlint.sonar.issues;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The issues that the server holds for a branch. The server hands an issue on, with its status, to
 * any finding of the same rule on a line that reads the same, and reopens a closed one whose
 * message returns. This record tells when that may have happened, so that accepting one finding
 * does not accept another. It is stored as JSON.
 *
 * @param open those of the last analysis
 * @param closed those of earlier analyses, the last to be closed first
 * @param isComplete false if the server may hold others, as after the cache was lost
 */
public record IssueHistory(List<RaisedIssue> open, List<RaisedIssue> closed, boolean isComplete) {
  public static final IssueHistory EMPTY = of(List.of());
  public static final IssueHistory UNKNOWN = new IssueHistory(List.of(), List.of(), false);

  private static final int MAX_CLOSED = 10_000;

  /** A branch that has these issues, and has closed none. */
  public static IssueHistory of(List<RaisedIssue> open) {
    return new IssueHistory(open, List.of(), true);
  }

  /**
   * The history after an analysis that raises {@code issues}, which keep their order.
   *
   * @param existed whether the last analysis had a file, by its path from the project's top
   */
  public IssueHistory next(List<RaisedIssue> issues, Predicate<String> existed) {
    Map<List<String>, List<RaisedIssue>> earlier = byRuleAndFile(open);
    Map<List<String>, List<RaisedIssue>> current = byRuleAndFile(issues);
    Map<List<String>, List<RaisedIssue>> reopenable =
        closed.stream().collect(Collectors.groupingBy(RaisedIssue::wording));
    List<RaisedIssue> judged =
        issues.stream()
            .map(
                issue -> {
                  List<RaisedIssue> pool =
                      existed.test(issue.place().path()) || issue.place().isWholeFile()
                          ? earlier.getOrDefault(ruleAndFile(issue), List.of())
                          : inFilesThatMayHaveMoved(issue, current);
                  return hasOwnIssue(
                          issue,
                          pool,
                          reopenable.getOrDefault(issue.wording(), List.of()),
                          current.getOrDefault(ruleAndFile(issue), List.of()))
                      ? issue
                      : issue.handedOn();
                })
            .toList();
    Set<List<String>> raised =
        issues.stream().map(RaisedIssue::wording).collect(Collectors.toSet());
    List<RaisedIssue> gone =
        Stream.concat(open.stream(), closed.stream())
            .filter(issue -> !raised.contains(issue.wording()))
            .limit(MAX_CLOSED)
            .toList();
    return new IssueHistory(judged, gone, true);
  }

  /** The server follows a file that is moved. Its issues are then gone from the old path. */
  private List<RaisedIssue> inFilesThatMayHaveMoved(
      RaisedIssue issue, Map<List<String>, List<RaisedIssue>> current) {
    return open.stream()
        .filter(old -> old.rule().equals(issue.rule()))
        .filter(
            old ->
                old.place().path().equals(issue.place().path())
                    || !current.containsKey(ruleAndFile(old)))
        .toList();
  }

  /**
   * An issue whose own finding is still there does no harm if the server swaps the two, since the
   * number of accepted issues in the file stays the same.
   *
   * @param pool the open issues from which the server may choose
   * @param neighbours this analysis's issues of the same rule in the same file
   */
  private boolean hasOwnIssue(
      RaisedIssue issue,
      List<RaisedIssue> pool,
      List<RaisedIssue> reopenable,
      List<RaisedIssue> neighbours) {
    List<RaisedIssue> identical = pool.stream().filter(issue::isIdenticalTo).toList();
    List<RaisedIssue> candidates =
        identical.isEmpty() ? pool.stream().filter(issue::resembles).toList() : identical;
    List<RaisedIssue> own = candidates.stream().filter(old -> old.covers(issue)).toList();
    return (isComplete || !issue.isNew() || !own.isEmpty())
        && own.stream().noneMatch(RaisedIssue::isHandedOn)
        && candidates.stream()
            .allMatch(
                old ->
                    old.covers(issue)
                        || neighbours.stream()
                            .anyMatch(now -> old.resembles(now) && old.covers(now)))
        && reopenable.stream()
            .allMatch(old -> old.isNew() && !old.isHandedOn() && old.covers(issue));
  }

  private static Map<List<String>, List<RaisedIssue>> byRuleAndFile(List<RaisedIssue> issues) {
    return issues.stream().collect(Collectors.groupingBy(IssueHistory::ruleAndFile));
  }

  private static List<String> ruleAndFile(RaisedIssue issue) {
    return List.of(issue.rule(), issue.place().path());
  }

  /** Those of the last analysis that the baseline lacks. */
  public List<RaisedIssue> news() {
    return open.stream().filter(RaisedIssue::isNew).toList();
  }
}
