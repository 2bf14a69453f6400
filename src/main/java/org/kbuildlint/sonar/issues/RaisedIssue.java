package org.kbuildlint.sonar.issues;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * An issue as it was raised. It is stored as JSON, so that the next scan knows what the server
 * holds, and can raise it again if its engine fails.
 *
 * @param place from the project's top
 * @param lineText by which the line is found again once it has moved
 * @param about the finding's subject and units, from the folder of its place; empty if release
 *     1.1.0 raised it
 * @param isNew whether the baseline lacks its finding
 * @param isHandedOn whether the server may have given its finding the issue of an earlier one, with
 *     that one's status
 */
public record RaisedIssue(
    String rule,
    Location place,
    String message,
    String lineText,
    List<String> about,
    boolean isNew,
    boolean isHandedOn) {

  /** The issues of a tree's findings, in their order. */
  public static List<RaisedIssue> of(
      List<Finding> findings, Predicate<Finding> isNew, SourceTree tree, IndexedFiles files) {
    FileLines lines = new FileLines(tree);
    return findings.stream()
        .map(
            finding -> {
              Location place = finding.location();
              return new RaisedIssue(
                  finding.rule(),
                  files.inProject(place),
                  finding.message(),
                  place.isWholeFile()
                      ? ""
                      : StringUtils.chomp(lines.text(place.path(), place.line())),
                  namesIn(finding),
                  isNew.test(finding),
                  false);
            })
        .toList();
  }

  private static List<String> namesIn(Finding finding) {
    String folder = TreePaths.folderOf(finding.location().path()) + "/";
    return Stream.concat(Stream.of(finding.subject()), finding.ownUnits().stream())
        .map(name -> name.startsWith(folder) ? name.substring(folder.length()) : name)
        .distinct()
        .toList();
  }

  RaisedIssue handedOn() {
    return new RaisedIssue(rule, place, message, lineText, about, isNew, true);
  }

  /** Whether it has the rule, the file and the message of a finding. */
  public boolean isOf(Finding finding, IndexedFiles files) {
    return wording()
        .equals(
            List.of(finding.rule(), files.inProject(finding.location().path()), finding.message()));
  }

  List<String> wording() {
    return List.of(rule, place.path(), message);
  }

  /** Whether the server pairs the two before it tries any other pair. */
  boolean isIdenticalTo(RaisedIssue other) {
    return place.line() == other.place.line()
        && wording().equals(other.wording())
        && hasLineOf(other);
  }

  /** Whether the server may take the two for one issue, given the same rule and file. */
  boolean resembles(RaisedIssue other) {
    return hasLineOf(other) || message.equals(other.message);
  }

  /** The server compares lines without their white space. */
  private boolean hasLineOf(RaisedIssue other) {
    return StringUtils.deleteWhitespace(lineText)
        .equals(StringUtils.deleteWhitespace(other.lineText));
  }

  /**
   * Whether someone who accepted this issue has accepted all that a later one is about. Release
   * 1.1.0 kept only the message, which does not name every unit of a finding that has several.
   */
  boolean covers(RaisedIssue later) {
    return about.isEmpty()
        ? message.equals(later.message) && later.about.size() <= 2
        : Set.copyOf(about).containsAll(later.about);
  }

  /** The finding at the nearest line that reads as its own did. */
  public Finding in(SourceTree project) {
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
