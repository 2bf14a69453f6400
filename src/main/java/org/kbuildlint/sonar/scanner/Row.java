package org.kbuildlint.sonar.scanner;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.sonar.issues.IndexedFiles;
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
   */
  record File(String path, long since) {}

  static Row of(Location place, String label, String text) {
    return new Row(place, label, text, List.of(), List.of(), 1);
  }

  static Row of(Note reason, List<File> files) {
    return new Row(reason.location(), "", reason.message(), List.of(), files, files.size());
  }

  static Row of(FindingGroup group, IndexedFiles index) {
    Finding first = group.first();
    List<Note> evidence =
        group.sharedNotes().stream()
            .map(note -> new Note(index.inProject(note.location()), note.message()))
            .toList();
    if (group.isSingle()) {
      return new Row(
          index.inProject(first.location()), first.rule(), first.message(), evidence, List.of(), 1);
    }
    List<File> files =
        group.paths().stream().map(path -> new File(index.inProject(path), 0)).toList();
    return new Row(
        index.inProject(Location.ofFile(group.folder())),
        first.rule(),
        group.message(),
        evidence,
        files,
        files.size());
  }

  /** The first rows, with no more than so many lines among them. No one row takes all. */
  static List<Row> cut(List<Row> rows, int lines) {
    List<Row> kept = new ArrayList<>();
    int left = lines;
    for (int i = 0; i < rows.size() && left > 0; i++) {
      Row row = rows.get(i);
      int room = i == rows.size() - 1 ? left : (left + 1) / 2;
      List<File> files = row.files.subList(0, Math.min(row.files.size(), room));
      kept.add(
          new Row(row.place, row.label, row.text, row.evidence, List.copyOf(files), row.count));
      left -= Math.max(1, files.size()) + Math.min(row.evidence.size(), MAX_EVIDENCE);
    }
    return kept;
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
      json.put("files", files);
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
