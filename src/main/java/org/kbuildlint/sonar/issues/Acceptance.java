package org.kbuildlint.sonar.issues;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.sonar.server.GateData;
import org.kbuildlint.source.Location;

/**
 * Which new findings leave the gate's count if their issues are accepted. The server tells a plugin
 * only the rule and the status of a file's issues, so they are counted by file and rule.
 */
public final class Acceptance {
  /** Why accepting a new finding's issue is not enough, and what to do. */
  public record Obstacle(Finding finding, String text) {}

  private final Map<String, Map<String, GateData.IssueCounts>> byFile = new HashMap<>();
  private final List<Obstacle> obstacles = new ArrayList<>();

  /**
   * Counts an analysis's issues.
   *
   * @param issues one for each of the findings, in the same order
   * @param blamed in a pull request that git has compared, the changed line or file behind each new
   *     finding. The server shows no issue off a changed line there, so old ones are not counted.
   */
  public Acceptance(
      List<Finding> findings,
      List<RaisedIssue> issues,
      Map<Finding, Location> blamed,
      IndexedFiles files) {
    List<Finding> acceptable = new ArrayList<>();
    for (int i = 0; i < findings.size(); i++) {
      Finding finding = findings.get(i);
      RaisedIssue issue = issues.get(i);
      if (!issue.isNew()) {
        count(finding, 0, blamed.isEmpty() ? 1 : 0);
        continue;
      }
      Location place = blamed.getOrDefault(finding, finding.location());
      if (files.find(place.path()).isEmpty()) {
        obstacles.add(
            new Obstacle(
                finding,
                "it has no issue, since the scanner has not indexed its file. Fix it, or silence it"));
      } else if (!blamed.isEmpty() && (!blamed.containsKey(finding) || place.isWholeFile())) {
        obstacles.add(
            new Obstacle(
                finding,
                "the pull request shows no issue for it, since no line that it adds causes it. Fix it, or silence it"));
      } else if (issue.isHandedOn()) {
        count(finding, 0, 1);
        obstacles.add(
            new Obstacle(
                finding,
                "the server may have given it the issue of an earlier finding, with that one's status, so accepting it does not count. Fix it, or silence it"));
      } else {
        count(finding.blamedOn(place), 1, 0);
        acceptable.add(finding.blamedOn(place));
      }
    }
    acceptable.forEach(this::explainOthers);
  }

  private void count(Finding finding, int acceptable, int others) {
    byFile
        .computeIfAbsent(finding.location().path(), path -> new TreeMap<>())
        .merge(
            finding.rule(),
            new GateData.IssueCounts(acceptable, others),
            GateData.IssueCounts::plus);
  }

  private void explainOthers(Finding finding) {
    GateData.IssueCounts counts = in(finding.location().path()).get(finding.rule());
    if (counts != null && counts.others() > 0) {
      String others =
          counts.others() == 1 ? "the other issue" : "the " + counts.others() + " other issues";
      obstacles.add(
          new Obstacle(
              finding,
              "the server does not tell its issue from "
                  + others
                  + " of this rule in the file. Accept all of them, or silence this finding"));
    }
  }

  /** The counts of a file of the tree, for each rule that has an acceptable issue there. */
  public Map<String, GateData.IssueCounts> in(String path) {
    Map<String, GateData.IssueCounts> counts = new TreeMap<>(byFile.getOrDefault(path, Map.of()));
    counts.values().removeIf(rule -> rule.acceptable() == 0);
    return counts;
  }

  public List<Obstacle> obstacles() {
    return List.copyOf(obstacles);
  }
}
