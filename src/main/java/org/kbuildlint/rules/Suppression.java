package org.kbuildlint.rules;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;

/** Decides which findings a team has silenced, by a setting or by a comment. */
final class Suppression {
  private static final String MARK = "kbuildlint:";
  private static final Pattern DIRECTIVE =
      Pattern.compile(MARK + "\\s*+ignore\\s++([a-z][a-z,\\s-]*+)");
  private static final Pattern OPEN_STRING =
      Pattern.compile("(?:[^\"/]|/(?![/*])|\"(?:[^\"\\\\]|\\\\.)*+\")*+\"");

  private final ProjectSettings settings;
  private final FileLines lines;

  Suppression(SourceTree tree, ProjectSettings settings) {
    this.settings = settings;
    this.lines = new FileLines(tree);
  }

  boolean silences(Finding finding) {
    Location place = finding.location();
    String rule = finding.rule();
    if (settings.ignores(place.path())) {
      return true;
    }
    boolean silencedInPlace =
        place.isWholeFile() || hasCComments(place.path())
            ? fileSilences(place.path(), rule)
            : statementSilences(place, rule);
    return silencedInPlace
        || !finding.units().isEmpty()
            && finding.units().stream().allMatch(unit -> fileSilences(unit, rule));
  }

  private static boolean hasCComments(String path) {
    return Sources.isSource(path) || path.endsWith(".h");
  }

  private boolean fileSilences(String path, String rule) {
    return lines.of(path).stream().anyMatch(line -> lineSilences(path, line, rule));
  }

  /** The comment stands at the end of the statement, or among the comment lines right above it. */
  private boolean statementSilences(Location place, String rule) {
    String path = place.path();
    int first = lines.statementStart(place);
    while (lines.text(path, first - 1).stripLeading().startsWith("#")) {
      first--;
    }
    return IntStream.rangeClosed(first, lines.statementEnd(place))
        .anyMatch(line -> lineSilences(path, lines.text(path, line), rule));
  }

  private static boolean lineSilences(String path, String line, String rule) {
    if (!line.contains(MARK)) {
      return false;
    }
    return DIRECTIVE
        .matcher(line)
        .results()
        .filter(directive -> isComment(path, line.substring(0, directive.start())))
        .anyMatch(directive -> List.of(directive.group(1).split("[,\\s]+")).contains(rule));
  }

  /** In a source that compiles, these words can only stand in a comment or in a string. */
  private static boolean isComment(String path, String before) {
    return hasCComments(path) ? !OPEN_STRING.matcher(before).lookingAt() : before.contains("#");
  }
}
