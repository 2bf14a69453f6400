package org.kbuildlint.report;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/**
 * One line of a list on the page. Paths are from the project's top.
 *
 * @param place where to look; for several files, the line or folder that they have in common
 * @param label a rule's key, or nothing
 * @param evidence in reading order
 * @param files the first of those that the text is about, if not just the place
 * @param count how many findings or files it stands for
 */
record Row(
    Location place, String label, String text, List<Note> evidence, List<File> files, int count) {
  private static final int MAX_TEXT = 300;
  private static final int MAX_EVIDENCE = 12;

  /**
   * A file in a row.
   *
   * @param since when it was first seen to be dead, in milliseconds; 0 if that is not the point
   * @param orEarlier whether it may have been dead before
   */
  record File(String path, long since, boolean orEarlier) {
    static File undated(String path) {
      return new File(path, 0, false);
    }

    static File of(String path, DeadFile file) {
      return new File(path, file.since(), file.orEarlier());
    }

    private Map<String, Object> toJson() {
      Map<String, Object> json = new LinkedHashMap<>();
      json.put("path", path);
      json.put("since", since);
      if (orEarlier) {
        json.put("orEarlier", true);
      }
      return json;
    }
  }

  static Row of(Location place, String label, String text) {
    return new Row(place, label, text, List.of(), List.of(), 1);
  }

  static Row of(Note reason, List<File> files) {
    return new Row(reason.location(), "", reason.message(), List.of(), files, files.size());
  }

  static Row of(FindingGroup group, ProjectPaths paths) {
    Finding first = group.first();
    List<Note> evidence = group.sharedNotes().stream().map(paths::inProject).toList();
    if (group.isSingle()) {
      return new Row(
          paths.inProject(first.location()), first.rule(), first.message(), evidence, List.of(), 1);
    }
    List<File> files =
        group.paths().stream().map(path -> File.undated(paths.inProject(path))).toList();
    return new Row(
        paths.inProject(Location.ofFile(group.folder())),
        first.rule(),
        group.message(),
        evidence,
        files,
        files.size());
  }

  /**
   * The first rows, with no more than so many lines among them. Each row gets one file before any
   * gets a second, so that a few long rows do not push out the rest.
   */
  static List<Row> cut(List<Row> rows, int lines) {
    int count = 0;
    int spare = lines;
    for (; count < rows.size() && spare > lines / 4; count++) {
      spare -= 1 + Math.min(rows.get(count).evidence.size(), MAX_EVIDENCE);
    }
    List<Row> kept = rows.subList(0, count);
    int most = 1;
    for (long longer = longerThan(most, kept);
        longer > 0 && longer <= spare;
        longer = longerThan(++most, kept)) {
      spare -= (int) longer;
    }
    int limit = most;
    return kept.stream()
        .map(
            row ->
                new Row(
                    row.place,
                    row.label,
                    row.text,
                    row.evidence,
                    row.files.stream().limit(limit).toList(),
                    row.count))
        .toList();
  }

  private static long longerThan(int files, List<Row> rows) {
    return rows.stream().filter(row -> row.files.size() > files).count();
  }

  static int countOf(List<Row> rows) {
    return rows.stream().mapToInt(Row::count).sum();
  }

  /** What is empty is left out. */
  Map<String, Object> toJson() {
    Map<String, Object> json = toJson(new Note(place, text));
    if (!label.isEmpty()) {
      json.put("rule", label);
    }
    if (!evidence.isEmpty()) {
      json.put("evidence", evidence.stream().limit(MAX_EVIDENCE).map(Row::toJson).toList());
      json.put("evidenceCount", evidence.size());
    }
    if (!files.isEmpty()) {
      json.put("files", files.stream().map(File::toJson).toList());
      json.put("count", count);
    }
    return json;
  }

  private static Map<String, Object> toJson(Note note) {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("path", note.location().path());
    json.put("line", note.location().line());
    json.put("text", Printable.of(StringUtils.abbreviate(note.message(), MAX_TEXT)));
    return json;
  }
}
