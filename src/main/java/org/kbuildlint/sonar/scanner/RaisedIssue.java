package org.kbuildlint.sonar.scanner;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/**
 * An issue as it was raised, so that a scan whose engine fails can raise it again. The server would
 * otherwise close it as fixed.
 *
 * @param place from the project's top
 * @param lineText by which the line is found again once it has moved
 */
record RaisedIssue(String rule, Location place, String message, String lineText) {
  static List<RaisedIssue> of(List<Finding> findings, SourceTree tree, IndexedFiles files) {
    Map<String, List<String>> lines = new HashMap<>();
    List<RaisedIssue> issues = new ArrayList<>();
    for (Finding finding : findings) {
      Location place = finding.location();
      List<String> text =
          place.isWholeFile()
              ? List.of()
              : lines.computeIfAbsent(
                  place.path(), path -> tree.textOrEmpty(path).lines().toList());
      String lineText =
          text.isEmpty() || place.line() > text.size() ? "" : text.get(place.line() - 1);
      issues.add(
          new RaisedIssue(finding.rule(), files.inProject(place), finding.message(), lineText));
    }
    return issues;
  }

  /** The finding at the nearest line that reads as its own did. */
  Finding in(SourceTree project) {
    List<String> lines =
        place.isWholeFile() ? List.of() : project.textOrEmpty(place.path()).lines().toList();
    int line =
        IntStream.rangeClosed(1, lines.size())
            .filter(number -> lines.get(number - 1).equals(lineText))
            .boxed()
            .min(Comparator.comparing(number -> Math.abs(number - place.line())))
            .orElse(place.line());
    Location now = new Location(place.path(), line, place.column(), place.length());
    return new Finding(rule, now, "", message, List.of(), List.of());
  }
}
