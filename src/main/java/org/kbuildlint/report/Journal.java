package org.kbuildlint.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.DeadFiles;
import org.kbuildlint.history.DeadFiles.Fate;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * Which files are never built, since when, and how that has changed from analysis to analysis. It
 * is stored as JSON, with the places of its reasons from the project's top.
 *
 * @param start when it was begun
 * @param entries newest first; only for analyses that changed something
 * @param forgotten how many older entries there were
 */
public record Journal(long start, DeadFiles files, List<Entry> entries, int forgotten) {
  private static final int MAX_ENTRIES = 50;
  private static final int MAX_LINES = 200;

  /** The files that met one fate in one analysis. */
  record Change(Fate fate, int count, List<Row> rows) {}

  /** One analysis. */
  public record Entry(long time, String version, List<Change> changes) {}

  /** Version 1 of the stored form, in which a file as old as the journal may be older. */
  public record FirstVersion(
      long start, Map<String, DeadFile> unbuilt, List<Entry> entries, int forgotten) {
    public Journal migrated() {
      DeadFiles files =
          new DeadFiles(unbuilt, Map.of())
              .with((path, file) -> file.since(file.since(), file.since() == start));
      return new Journal(start, files, entries, forgotten);
    }
  }

  public static Journal begin(long time, DeadFiles files) {
    return new Journal(time, files, List.of(), 0);
  }

  public Journal with(DeadFiles other) {
    return new Journal(start, other, entries, forgotten);
  }

  /** The journal after one more analysis. */
  public Journal next(long time, String version, DeadFiles.Step step, ProjectPaths paths) {
    List<Change> changes =
        step.fates().entrySet().stream()
            .map(
                fate ->
                    new Change(
                        fate.getKey(),
                        fate.getValue().size(),
                        Row.cut(rowsOf(fate.getKey(), fate.getValue(), paths), MAX_LINES)))
            .toList();
    List<Entry> all =
        new ArrayList<>(changes.isEmpty() ? List.of() : List.of(new Entry(time, version, changes)));
    all.addAll(entries);
    int kept = Math.min(all.size(), MAX_ENTRIES);
    return new Journal(
        start, step.after(), List.copyOf(all.subList(0, kept)), forgotten + all.size() - kept);
  }

  /**
   * A row for each reason. Files of one folder that each have the same reason of their own share a
   * row.
   */
  private static List<Row> rowsOf(Fate fate, Map<String, DeadFile> files, ProjectPaths paths) {
    Map<Note, List<Row.File>> byReason = new LinkedHashMap<>();
    files.forEach(
        (inTree, file) -> {
          String path = paths.inProject(inTree);
          Note reason = file.reason();
          byReason
              .computeIfAbsent(
                  reason.location().equals(Location.ofFile(path))
                      ? reason.at(Location.ofFile(TreePaths.folderOf(path)))
                      : reason,
                  absent -> new ArrayList<>())
              .add(fate == Fate.DIED ? Row.File.undated(path) : Row.File.of(path, file));
        });
    return byReason.entrySet().stream()
        .map(
            row -> {
              Row.File first = row.getValue().get(0);
              return Row.of(
                  row.getValue().size() == 1
                      ? Objects.requireNonNull(files.get(paths.inTree(first.path()))).reason()
                      : row.getKey(),
                  row.getValue());
            })
        .toList();
  }
}
