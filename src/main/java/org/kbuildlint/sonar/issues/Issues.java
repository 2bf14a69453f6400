package org.kbuildlint.sonar.issues;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.sonar.server.KbuildRules;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import org.sonar.api.batch.fs.InputFile;
import org.sonar.api.batch.fs.TextRange;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.batch.sensor.issue.NewIssue;
import org.sonar.api.batch.sensor.issue.NewIssueLocation;
import org.sonar.api.rule.RuleKey;

/** Raises findings as issues. */
public final class Issues {
  /** More make the issue's page slow, and tell a reader nothing. */
  private static final int MAX_SECONDARY_LOCATIONS = 100;

  private final SensorContext context;
  private final IndexedFiles files;

  public Issues(SensorContext context, IndexedFiles files) {
    this.context = context;
    this.files = files;
  }

  /** Returns false if the scanner does not know the finding's file. */
  public boolean raise(Finding finding) {
    NewIssue issue = context.newIssue().forRule(RuleKey.of(KbuildRules.REPOSITORY, finding.rule()));
    Optional<NewIssueLocation> primary =
        place(issue, new Note(finding.location(), finding.message()));
    if (primary.isPresent()) {
      Map<Boolean, List<Note>> notes =
          finding.related().stream()
              .collect(
                  Collectors.partitioningBy(
                      note ->
                          note.location().isWholeFile()
                              && finding.units().contains(note.location().path())));
      addFlow(issue, notes.getOrDefault(false, List.of()), "Why");
      addFlow(issue, notes.getOrDefault(true, List.of()), "Files");
      issue.at(primary.get()).save();
    }
    return primary.isPresent();
  }

  /** Only a flow keeps its order, and only one with a type is shown from its start. */
  private void addFlow(NewIssue issue, List<Note> notes, String description) {
    List<NewIssueLocation> steps =
        notes.stream()
            .map(Issues::onALine)
            .flatMap(note -> place(issue, note).stream())
            .limit(MAX_SECONDARY_LOCATIONS)
            .toList();
    if (!steps.isEmpty()) {
      issue.addFlow(steps, NewIssue.FlowType.DATA, description);
    }
  }

  /** The server marks a step of a flow only on a line. */
  private static Note onALine(Note note) {
    return note.location().isWholeFile()
        ? new Note(Location.ofLine(note.location().path(), 1), note.message())
        : note;
  }

  private Optional<NewIssueLocation> place(NewIssue issue, Note note) {
    String message = Printable.of(note.message());
    String fitting =
        message.length() <= NewIssueLocation.MESSAGE_MAX_SIZE
            ? message
            : message.substring(0, NewIssueLocation.MESSAGE_MAX_SIZE - 3) + "...";
    return files
        .find(note.location().path())
        .map(
            file -> {
              NewIssueLocation location = issue.newLocation().on(file).message(fitting);
              return rangeOf(file, note.location()).map(location::at).orElse(location);
            });
  }

  /** The scanner may have decoded the file otherwise, and refuses a range that it does not have. */
  private static Optional<TextRange> rangeOf(InputFile file, Location location) {
    if (location.isWholeFile() || location.line() > file.lines()) {
      return Optional.empty();
    }
    TextRange line = file.selectLine(location.line());
    int end = location.column() + location.length();
    return Optional.of(
        location.length() > 0 && end <= line.end().lineOffset()
            ? file.newRange(location.line(), location.column(), location.line(), end)
            : line);
  }
}
