package org.kbuildlint.sonar;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.TreePaths;

/**
 * What the project page shows beyond the measures, as JSON that stays under the server's size
 * warning.
 */
final class PageData {
  /**
   * The page refuses a format that it does not know. Raise it with any change that an old page
   * would misread.
   */
  private static final int FORMAT = 1;

  /** The server warns its users about a measure of more than 100,000 characters. */
  static final int MAX_CHARACTERS = 90_000;

  private static final int MAX_ROWS = 1_000;
  private static final int MAX_MESSAGE = 300;

  private record Row(String path, int line, String rule, String text) {}

  /** The counts take in the folders below. */
  private record Folder(String path, int files, int unbuilt) {}

  private record Data(
      int format,
      Map<String, Integer> classes,
      Map<String, Integer> architectures,
      List<Folder> folders,
      List<String> issueFolders,
      String baseline,
      int newCount,
      List<Row> newFindings,
      int incompleteCount,
      List<Row> incomplete) {}

  private PageData() {}

  static String of(Outcome outcome, NewFindings news, IndexedFiles files) {
    Report report = outcome.report();
    SortedMap<String, FileClass> verdicts = outcome.analysis().classes();
    Map<String, Integer> classes = new LinkedHashMap<>();
    Stream.of(FileClass.values())
        .forEach(
            fileClass ->
                classes.put(fileClass.key(), Collections.frequency(verdicts.values(), fileClass)));
    List<Folder> folders = folders(verdicts, files);
    List<String> issueFolders =
        report.findings().stream()
            .map(finding -> TreePaths.folderOf(files.inProject(finding.location().path())))
            .distinct()
            .toList();
    List<Row> findings =
        news.findings().stream()
            .map(finding -> row(finding.location(), finding.rule(), finding.message(), files))
            .toList();
    List<Row> problems =
        report.incomplete().stream()
            .map(problem -> row(problem.location(), null, problem.reason(), files))
            .toList();
    Gson gson = new GsonBuilder().disableHtmlEscaping().create();
    for (int rows = MAX_ROWS; ; rows = rows * 3 / 4) {
      String json =
          gson.toJson(
              new Data(
                  FORMAT,
                  classes,
                  outcome.unitsByArchitecture(),
                  first(folders, rows),
                  first(issueFolders, rows),
                  news.baseline(),
                  findings.size(),
                  first(findings, rows / 5),
                  problems.size(),
                  first(problems, rows / 10)));
      if (json.length() <= MAX_CHARACTERS || rows == 0) {
        return json;
      }
    }
  }

  private static <T> List<T> first(List<T> items, int count) {
    return items.subList(0, Math.min(items.size(), count));
  }

  private static Row row(Location place, String rule, String text, IndexedFiles files) {
    return new Row(
        files.inProject(place.path()),
        place.line(),
        rule,
        Printable.of(text.substring(0, Math.min(text.length(), MAX_MESSAGE))));
  }

  /**
   * Those with unbuilt files first, then the largest, so that any first few of them form a tree.
   */
  private static List<Folder> folders(Map<String, FileClass> verdicts, IndexedFiles files) {
    Map<String, Folder> folders = new TreeMap<>();
    verdicts.forEach(
        (path, fileClass) -> {
          int unbuilt = fileClass == FileClass.DEAD || fileClass == FileClass.ORPHAN ? 1 : 0;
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
