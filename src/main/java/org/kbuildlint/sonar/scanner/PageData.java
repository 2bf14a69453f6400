package org.kbuildlint.sonar.scanner;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.sonar.baseline.Recovery;
import org.kbuildlint.sonar.issues.Acceptance;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.TreePaths;

/**
 * What the project page shows beyond the measures, as JSON that stays under the server's size
 * warning.
 */
final class PageData {
  /** The page shows this format and those before. Raise it with any change to the fields. */
  private static final int FORMAT = 3;

  /** The server warns its users about a measure of more than 100,000 characters. */
  static final int MAX_CHARACTERS = 90_000;

  static final int MAX_ROOM = 1_000;
  private static final int MAX_WARNINGS = 10;
  private static final int MAX_WARNING = 600;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  /** The counts take in the folders below. */
  private record Folder(String path, int files, int unbuilt) {}

  /** Each field's value for an amount of room. All shrink together until the whole fits. */
  private final Map<String, IntFunction<Object>> fields = new LinkedHashMap<>();

  private PageData(Optional<Recovery> recovery) {
    put("format", FORMAT);
    recovery.ifPresent(data -> put(Recovery.FIELD, data));
  }

  static String ofFailure(String message, Optional<Recovery> recovery) {
    PageData page = new PageData(recovery);
    page.put("failure", StringUtils.abbreviate(message, MAX_WARNING));
    return page.toJson();
  }

  static String of(
      Outcome outcome,
      Verdict verdict,
      Acceptance acceptance,
      Optional<Recovery> recovery,
      Journal journal,
      BoardTable boards,
      List<String> warnings,
      IndexedFiles files) {
    PageData page = new PageData(recovery);
    page.addTree(outcome, verdict.comparison().whole(), files);
    page.addGate(verdict, acceptance, files);
    page.addFindings(verdict.comparison(), files);
    page.addJournal(journal, files);
    page.addBoards(boards);
    page.put(
        "warnings",
        warnings.stream()
            .limit(MAX_WARNINGS)
            .map(text -> Printable.of(StringUtils.abbreviate(text, MAX_WARNING)))
            .toList());
    return page.toJson();
  }

  private void put(String name, Object value) {
    fields.put(name, room -> value);
  }

  /** A list that gets one line for each {@code share} of room. The count tells where it is cut. */
  private void putRows(String name, String countName, List<Row> rows, int share) {
    put(countName, Row.countOf(rows));
    fields.put(name, room -> toJson(rows, room / share));
  }

  private static List<Map<String, Object>> toJson(List<Row> rows, int lines) {
    return Row.cut(rows, lines).stream().map(Row::toJson).toList();
  }

  private String toJson() {
    for (int room = MAX_ROOM; ; room = room * 3 / 4) {
      Map<String, Object> values = new LinkedHashMap<>();
      for (var field : fields.entrySet()) {
        values.put(field.getKey(), field.getValue().apply(room));
      }
      String json = GSON.toJson(values);
      if (json.length() <= MAX_CHARACTERS || room == 0) {
        return json;
      }
    }
  }

  private void addTree(Outcome outcome, Report report, IndexedFiles files) {
    Map<String, FileClass> verdicts =
        outcome.inspection().analysis().map(Analysis::classes).orElseGet(TreeMap::new);
    Map<String, Integer> classes = new LinkedHashMap<>();
    for (FileClass fileClass : FileClass.values()) {
      classes.put(fileClass.key(), Collections.frequency(verdicts.values(), fileClass));
    }
    put("classes", classes);
    put("architectures", outcome.unitsByArchitecture());
    List<Folder> folders = folders(verdicts, files);
    List<String> issueFolders =
        report.findings().stream()
            .map(finding -> TreePaths.folderOf(files.inProject(finding.location().path())))
            .distinct()
            .toList();
    fields.put("folders", room -> first(folders, room));
    fields.put("issueFolders", room -> first(issueFolders, room));
    putRows(
        "incomplete",
        "incompleteCount",
        report.incomplete().stream()
            .map(problem -> Row.of(files.inProject(problem.location()), "", problem.reason()))
            .toList(),
        10);
  }

  private void addGate(Verdict verdict, Acceptance acceptance, IndexedFiles files) {
    verdict
        .comparison()
        .baseline()
        .ifPresent(
            name -> {
              put("baseline", Printable.of(name));
              put("baselineSource", Printable.of(verdict.source()));
            });
    put("isUndecided", verdict.isUndecided());
    putRows(
        "obstacles",
        "obstacleCount",
        acceptance.obstacles().stream()
            .map(
                one ->
                    Row.of(
                        files.inProject(one.finding().location()),
                        one.finding().rule(),
                        one.finding().subject() + ": " + one.text()))
            .toList(),
        20);
  }

  private void addFindings(Comparison comparison, IndexedFiles files) {
    Report news = comparison.news();
    putRows(
        "newFindings",
        "newCount",
        FindingGroup.of(news.findings()).stream().map(group -> Row.of(group, files)).toList(),
        3);
    List<Row> fresh = news.silenced().stream().map(one -> rowOf(one, files)).toList();
    Set<Row> shown = Set.copyOf(fresh);
    putRows("newlySilenced", "newlySilencedCount", fresh, 10);
    putRows(
        "silenced",
        "silencedCount",
        comparison.whole().silenced().stream()
            .map(one -> rowOf(one, files))
            .filter(row -> !shown.contains(row))
            .toList(),
        10);
    putRows(
        "idleComments",
        "idleCommentCount",
        comparison.idleComments().stream()
            .map(note -> Row.of(files.inProject(note.location()), "", note.message()))
            .toList(),
        20);
  }

  private static Row rowOf(Silenced silenced, IndexedFiles files) {
    Finding finding = silenced.finding();
    return Row.of(
        files.inProject(finding.location()),
        finding.rule(),
        finding.message() + "; silenced by " + silenced.by());
  }

  private void addBoards(BoardTable table) {
    if (!table.boards().isEmpty()) {
      put("boardCount", table.boards().size());
      fields.put("boards", room -> table.toJson(room / 2));
    }
  }

  private void addJournal(Journal journal, IndexedFiles files) {
    put("journalStart", journal.start());
    putRows("unbuilt", "unbuiltCount", Journal.rowsOf(journal.unbuilt(), files), 2);
    put("analysisCount", journal.entries().size() + journal.forgotten());
    fields.put("analyses", room -> analyses(journal.entries(), room / 2));
  }

  /** The newest get their lines first, and each list may take a third of what is left. */
  private static List<Object> analyses(List<Journal.Entry> entries, int lines) {
    List<Object> analyses = new ArrayList<>();
    int left = lines;
    for (int i = 0; i < entries.size() && left > 0; i++) {
      Journal.Entry entry = entries.get(i);
      List<Object> changes = new ArrayList<>();
      for (Journal.Change change : entry.changes()) {
        int share = Math.min(change.count(), Math.max(1, left / 3));
        changes.add(
            new TreeMap<>(
                Map.of(
                    "fate",
                    change.fate(),
                    "count",
                    change.count(),
                    "rows",
                    toJson(change.rows(), Math.max(1, left / 3)))));
        left -= share;
      }
      analyses.add(
          new TreeMap<>(
              Map.of(
                  "time",
                  entry.time(),
                  "version",
                  StringUtils.abbreviate(entry.version(), 100),
                  "changes",
                  changes)));
    }
    return analyses;
  }

  private static <T> List<T> first(List<T> items, int count) {
    return items.subList(0, Math.min(items.size(), count));
  }

  /**
   * Those with unbuilt files first, then the largest, so that any first few of them form a tree.
   */
  private static List<Folder> folders(Map<String, FileClass> verdicts, IndexedFiles files) {
    Map<String, Folder> folders = new TreeMap<>();
    verdicts.forEach(
        (path, fileClass) -> {
          int unbuilt = fileClass.isNeverBuilt() ? 1 : 0;
          for (String folder = files.inProject(path);
              !folder.isEmpty() && (unbuilt > 0 || fileClass.isBuilt()); ) {
            folder = TreePaths.folderOf(folder);
            folders.merge(
                folder,
                new Folder(folder, 1, unbuilt),
                (sum, one) -> new Folder(sum.path, sum.files + 1, sum.unbuilt + unbuilt));
          }
        });
    return folders.values().stream()
        .sorted(
            Comparator.comparing((Folder folder) -> folder.unbuilt == 0)
                .thenComparing(folder -> -folder.files))
        .toList();
  }
}
