package org.kbuildlint.sonar.scanner;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * Which files are never built, since when, and how that has changed from analysis to analysis.
 *
 * @param start when it was begun; a file that was dead by then may have been so for longer
 * @param unbuilt the dead and orphaned files, by their path in the tree
 * @param entries newest first; only for analyses that changed something
 * @param forgotten how many older entries there were
 */
record Journal(long start, Map<String, Unbuilt> unbuilt, List<Entry> entries, int forgotten) {
  private static final int MAX_ENTRIES = 50;
  private static final int MAX_LINES = 200;

  /** A file that is never built. */
  record Unbuilt(long since, Note reason) {}

  /** What can become of a file. The page knows them by these names. */
  enum Fate {
    DIED,
    CAME_BACK,
    DELETED,
    UNCHECKED
  }

  /** The files that met one fate in one analysis. */
  record Change(Fate fate, int count, List<Row> rows) {}

  /** One analysis. */
  record Entry(long time, String version, List<Change> changes) {}

  /**
   * The sources of the tree as it is now.
   *
   * @param reasons why a source has its class
   */
  record Census(
      Map<String, FileClass> classes, Function<String, Note> reasons, IndexedFiles files) {
    Stream<String> unbuilt() {
      return classes.entrySet().stream()
          .filter(file -> file.getValue().isNeverBuilt())
          .map(Map.Entry::getKey);
    }
  }

  static Journal begin(long time, Census now) {
    Map<String, Unbuilt> unbuilt = new TreeMap<>();
    now.unbuilt().forEach(path -> unbuilt.put(path, new Unbuilt(time, now.reasons.apply(path))));
    return new Journal(time, unbuilt, List.of(), 0);
  }

  /**
   * The journal after one more analysis. A dead file that has only moved has not changed.
   *
   * @param existed whether the tree had a path at the analysis before
   */
  Journal next(long time, String version, Census now, Predicate<String> existed) {
    Map<String, Deque<String>> vanished =
        unbuilt.keySet().stream()
            .filter(path -> !now.classes.containsKey(path))
            .collect(
                Collectors.groupingBy(
                    TreePaths::nameOf, TreeMap::new, Collectors.toCollection(ArrayDeque::new)));
    Map<String, Unbuilt> current = new TreeMap<>();
    Map<Fate, Map<String, Unbuilt>> fates = new TreeMap<>();
    for (String path : now.unbuilt().toList()) {
      Deque<String> namesakes = vanished.getOrDefault(TreePaths.nameOf(path), new ArrayDeque<>());
      Unbuilt before =
          unbuilt.get(existed.test(path) || namesakes.isEmpty() ? path : namesakes.pop());
      current.put(path, new Unbuilt(before == null ? time : before.since, now.reasons.apply(path)));
      if (before == null) {
        filesOf(fates, Fate.DIED).put(path, new Unbuilt(0, current.get(path).reason));
      }
    }
    vanished.values().stream()
        .flatMap(Deque::stream)
        .forEach(path -> filesOf(fates, Fate.DELETED).put(path, unbuilt.get(path)));
    unbuilt.forEach(
        (path, before) -> {
          FileClass fileClass = now.classes.get(path);
          if (fileClass != null && !fileClass.isNeverBuilt()) {
            filesOf(fates, fileClass.isBuilt() ? Fate.CAME_BACK : Fate.UNCHECKED)
                .put(path, new Unbuilt(before.since, now.reasons.apply(path)));
          }
        });
    List<Change> changes =
        fates.entrySet().stream()
            .map(
                fate ->
                    new Change(
                        fate.getKey(),
                        fate.getValue().size(),
                        Row.cut(rowsOf(fate.getValue(), now.files), MAX_LINES)))
            .toList();
    List<Entry> all =
        new ArrayList<>(changes.isEmpty() ? List.of() : List.of(new Entry(time, version, changes)));
    all.addAll(entries);
    int kept = Math.min(all.size(), MAX_ENTRIES);
    return new Journal(
        start, current, List.copyOf(all.subList(0, kept)), forgotten + all.size() - kept);
  }

  /** The files that its entries name, from the project's top. */
  Stream<String> namedFiles() {
    return entries.stream()
        .flatMap(entry -> entry.changes.stream())
        .flatMap(change -> change.rows.stream())
        .flatMap(row -> row.files().stream())
        .map(Row.File::path);
  }

  private static Map<String, Unbuilt> filesOf(Map<Fate, Map<String, Unbuilt>> fates, Fate fate) {
    return fates.computeIfAbsent(fate, absent -> new TreeMap<>());
  }

  /** A row for each reason, with the files that died last at the top. */
  static List<Row> rowsOf(Map<String, Unbuilt> files, IndexedFiles index) {
    Map<Note, List<Row.File>> byReason = new LinkedHashMap<>();
    files.entrySet().stream()
        .sorted(Comparator.comparing(file -> -file.getValue().since))
        .forEach(
            file ->
                byReason
                    .computeIfAbsent(file.getValue().reason, absent -> new ArrayList<>())
                    .add(new Row.File(index.inProject(file.getKey()), file.getValue().since)));
    return byReason.entrySet().stream().map(row -> Row.of(row.getKey(), row.getValue())).toList();
  }
}
