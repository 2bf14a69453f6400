package org.kbuildlint.report;

import com.google.gson.Gson;
import com.google.gson.JsonParseException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.DeadFiles;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The journal as far as the page's data has it. That outlasts the server's analysis cache.
 *
 * @param isWhole whether it has every file that was dead or orphaned
 */
public record ShownJournal(Journal journal, boolean isWhole) {
  private record Page(
      @Nullable Long journalStart,
      List<ShownRow> unbuilt,
      int unbuiltCount,
      List<ShownEntry> analyses,
      int analysisCount) {}

  private record ShownEntry(long time, String version, List<ShownChange> changes) {
    Journal.Entry entry() {
      return new Journal.Entry(
          time,
          version,
          changes.stream()
              .map(
                  change ->
                      new Journal.Change(
                          change.fate,
                          change.count,
                          change.rows.stream().map(ShownRow::row).toList()))
              .toList());
    }
  }

  private record ShownChange(DeadFiles.Fate fate, int count, List<ShownRow> rows) {}

  private record ShownRow(String path, int line, String text, List<Row.File> files, int count) {
    Row row() {
      return new Row(Location.ofLine(path, line), "", text, List.of(), files, count);
    }
  }

  /** Nothing if the page has no journal, as after a failed analysis. */
  public static Optional<ShownJournal> in(String json, ProjectPaths paths) {
    try {
      Page page = new Gson().fromJson(json, Page.class);
      return Optional.ofNullable(page).map(Page::journalStart).map(start -> of(page, start, paths));
    } catch (JsonParseException damaged) {
      return Optional.empty();
    }
  }

  private static ShownJournal of(Page page, long start, ProjectPaths paths) {
    Map<String, DeadFile> unbuilt = new TreeMap<>();
    for (ShownRow row : page.unbuilt) {
      Note reason = new Note(row.row().place(), row.text);
      row.files.forEach(
          file ->
              unbuilt.put(
                  paths.inTree(file.path()),
                  new DeadFile(
                      file.since(), file.orEarlier() || file.since() == start, reason, null)));
    }
    return new ShownJournal(
        new Journal(
            start,
            new DeadFiles(unbuilt, Map.of()),
            page.analyses.stream().map(ShownEntry::entry).toList(),
            page.analysisCount - page.analyses.size()),
        unbuilt.size() == page.unbuiltCount);
  }
}
