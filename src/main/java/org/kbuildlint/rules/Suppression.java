package org.kbuildlint.rules;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.Branch;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/** Decides which findings a team has silenced, by a comment or by a glob. */
public final class Suppression {

  private final ProjectSettings settings;
  private final SourceTree tree;
  private final FileLines lines;
  private final Map<String, List<IgnoreComment>> comments = new HashMap<>();
  private final Map<String, NavigableSet<Integer>> codeLines = new HashMap<>();

  public Suppression(SourceTree tree, ProjectSettings settings) {
    this.settings = settings;
    this.tree = tree;
    this.lines = new FileLines(tree);
  }

  /** Nothing for a finding that is to be raised. */
  Optional<Silenced> silencing(Finding finding) {
    List<Location> places =
        Stream.concat(inPlace(finding), inEveryUnit(finding)).distinct().toList();
    if (!places.isEmpty()) {
      return Optional.of(Silenced.byComments(finding, places));
    }
    return settings.ignores(finding.location().path())
        ? Optional.of(Silenced.bySetting(finding, ProjectSettings.IGNORE))
        : Optional.empty();
  }

  /** For a statement, the comment stands at its end, or among the comment lines right above it. */
  private Stream<Location> inPlace(Finding finding) {
    Location place = finding.location();
    List<Location> inFile = naming(finding.rule(), place.path());
    if (inFile.isEmpty() || place.isWholeFile()) {
      return inFile.stream();
    }
    if (FileKind.isCode(place.path())) {
      boolean isTest = testAt(place).isPresent();
      if (!isTest && hasCode(place)) {
        return inFile.stream().filter(comment -> isAbout(place, comment));
      }
      return inFile.stream()
          .filter(
              comment ->
                  !isTest
                      || testAt(comment)
                          .map(test -> test == lines.statementStart(place))
                          .orElse(true));
    }
    int line = lines.statementStart(place);
    while (isComment(lines.text(place.path(), line - 1))) {
      line--;
    }
    int first = line;
    int last = lines.statementEnd(place);
    return inFile.stream().filter(comment -> comment.line() >= first && comment.line() <= last);
  }

  /**
   * The first line of the test of macros that a comment in C stands at or right above. A comment
   * that has none is for the whole file.
   */
  private Optional<Integer> testAt(Location comment) {
    Location line =
        hasCode(comment) ? comment : Location.ofLine(comment.path(), comment.line() + 1);
    int start = lines.statementStart(line);
    Outline outline = Outline.of(tree, comment.path());
    return Optional.of(start)
        .filter(
            first ->
                Stream.concat(
                        outline.branches().stream().map(Branch::line),
                        outline.inCode().stream().map(Outline.TestInCode::line))
                    .anyMatch(test -> test >= first && test <= lines.statementEnd(line)));
  }

  private NavigableSet<Integer> codeLinesOf(String path) {
    return codeLines.computeIfAbsent(
        path,
        absent ->
            CodeLine.in(tree, path).stream()
                .map(CodeLine::number)
                .collect(Collectors.toCollection(TreeSet::new)));
  }

  private boolean hasCode(Location line) {
    return codeLinesOf(line.path()).contains(lines.statementStart(line));
  }

  /**
   * A comment in C is about its own line of code, or else about the next. One that precedes all
   * code is about the whole file.
   */
  private boolean isAbout(Location code, Location comment) {
    NavigableSet<Integer> numbers = codeLinesOf(code.path());
    int own = lines.statementStart(comment);
    return numbers.floor(own) == null
        || Integer.valueOf(lines.statementStart(code)).equals(numbers.ceiling(own));
  }

  /** In a defconfig, "is not set" makes a statement of what looks like a comment. */
  private static boolean isComment(String line) {
    return line.stripLeading().startsWith("#") && !line.matches("# \\w+ is not set\\s*");
  }

  private Stream<Location> inEveryUnit(Finding finding) {
    return finding.ownUnits().stream().anyMatch(unit -> naming(finding.rule(), unit).isEmpty())
        ? Stream.empty()
        : finding.ownUnits().stream().flatMap(unit -> naming(finding.rule(), unit).stream());
  }

  private List<Location> naming(String rule, String path) {
    return comments.computeIfAbsent(path, absent -> IgnoreComment.in(path, lines.of(path))).stream()
        .filter(comment -> comment.words().contains(rule))
        .map(IgnoreComment::location)
        .toList();
  }
}
