package org.kbuildlint.report;

import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.Totals;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.baseline.BoardNews;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What the Kbuild page shows, as JSON whose lists are cut so that it stays under a size. */
public final class PageData {
  /** The page shows this format and those before. Raise it with any change to the fields. */
  private static final int FORMAT = 3;

  private static final int CHARACTERS_PER_LINE = 90;
  private static final int MAX_WARNINGS = 10;
  private static final int MAX_WARNING = 600;
  private static final Gson GSON = new GsonBuilder().disableHtmlEscaping().create();

  /** Why the page cannot link to a path. It knows them by these names. */
  public enum NoLink {
    DELETED,
    NOT_INDEXED;

    /** Nothing unless the tree has lost the path. */
    public static Optional<NoLink> ifDeleted(SourceTree tree, String path) {
      return !path.startsWith("<") && tree.presenceOf(path) instanceof Presence.Absent
          ? Optional.of(DELETED)
          : Optional.empty();
    }
  }

  private final ProjectPaths paths;

  /** Each field's value for an amount of room. All shrink together until the whole fits. */
  private final Map<String, IntFunction<Object>> fields = new LinkedHashMap<>();

  public PageData(ProjectPaths paths) {
    this.paths = paths;
    put("format", FORMAT);
  }

  /** A field that is never cut. */
  public void put(String name, Object value) {
    fields.put(name, room -> value);
  }

  /** A list of places in the tree, each with a rule's key or nothing, and a text. */
  public <T> void putPlaces(
      String name,
      String countName,
      List<T> items,
      Function<T, String> rule,
      Function<T, Note> note) {
    putRows(
        name,
        countName,
        items.stream()
            .map(
                item ->
                    Row.of(
                        paths.inProject(note.apply(item).location()),
                        rule.apply(item),
                        note.apply(item).message()))
            .toList(),
        10);
  }

  /** A list that gets one line for each {@code share} of room. The count tells where it is cut. */
  private void putRows(String name, String countName, List<Row> rows, int share) {
    put(countName, Row.countOf(rows));
    fields.put(name, room -> toJson(rows, room / share));
  }

  private static List<Map<String, Object>> toJson(List<Row> rows, int lines) {
    return Row.cut(rows, lines).stream().map(Row::toJson).toList();
  }

  public JsonObject toJson(int maxCharacters, Function<String, Optional<NoLink>> noLink) {
    for (int room = maxCharacters / CHARACTERS_PER_LINE; ; room = room * 3 / 4) {
      JsonObject json = new JsonObject();
      for (var field : fields.entrySet()) {
        json.add(field.getKey(), GSON.toJsonTree(field.getValue().apply(room)));
      }
      placesIn(json)
          .toList()
          .forEach(
              place ->
                  noLink
                      .apply(pathOf(place))
                      .ifPresent(why -> place.addProperty("noLink", why.name())));
      if (json.toString().length() <= maxCharacters || room == 0) {
        return json;
      }
    }
  }

  /** The paths that the page may link to, from the project's top. */
  public static Stream<String> pathsIn(JsonObject page) {
    return placesIn(page).map(PageData::pathOf).distinct();
  }

  private static String pathOf(JsonObject place) {
    return place.get("path").getAsString();
  }

  private static Stream<JsonObject> placesIn(JsonElement json) {
    if (json instanceof JsonObject object) {
      return Stream.concat(
          Stream.of(object)
              .filter(any -> object.has("path") && (object.has("text") || object.has("since"))),
          object.asMap().values().stream().flatMap(PageData::placesIn));
    }
    return json.isJsonArray()
        ? json.getAsJsonArray().asList().stream().flatMap(PageData::placesIn)
        : Stream.empty();
  }

  public void addFailure(String message) {
    put("failure", StringUtils.abbreviate(message, MAX_WARNING));
  }

  public void addWarnings(List<String> warnings) {
    put(
        "warnings",
        warnings.stream()
            .limit(MAX_WARNINGS)
            .map(text -> Printable.of(StringUtils.abbreviate(text, MAX_WARNING)))
            .toList());
  }

  /**
   * The classes, folders and causes. A folder that has ceased to be a Kbuild tree has none.
   *
   * @param unbuilt the files to list under their causes
   */
  public void addTree(
      Optional<Analysis> analysis,
      Report report,
      Map<String, DeadFile> unbuilt,
      Map<String, Integer> unitsByArchitecture) {
    Collection<FileClass> verdicts =
        analysis.map(known -> known.classes().values()).orElse(List.of());
    Map<String, Integer> classes = new LinkedHashMap<>();
    for (FileClass fileClass : FileClass.values()) {
      classes.put(fileClass.key(), Collections.frequency(verdicts, fileClass));
    }
    put("classes", classes);
    put("architectures", unitsByArchitecture);
    put("findingsByRule", report.countsByRule());
    List<Folder> folders =
        analysis.map(known -> Folder.allOf(known, report, paths)).orElse(List.of());
    List<String> issueFolders =
        report.findings().stream()
            .map(finding -> TreePaths.folderOf(paths.inProject(finding.location().path())))
            .distinct()
            .toList();
    put("folderCount", folders.size());
    fields.put("folders", room -> folders.stream().limit(room / 2).toList());
    fields.put("issueFolders", room -> issueFolders.stream().limit(room).toList());
    Optional<Causes> causes = analysis.map(known -> new Causes(known, report, unbuilt, paths));
    List<Causes.Ranked> withFiles = causes.map(Causes::withFiles).orElse(List.of());
    List<Causes.Ranked> others = causes.map(Causes::withoutFiles).orElse(List.of());
    put("causeCount", withFiles.size() + others.size());
    put("unbuiltCount", withFiles.stream().mapToInt(cause -> cause.row().count()).sum());
    fields.put("unbuilt", room -> Causes.toJson(withFiles, room * 2 / 3));
    fields.put("otherCauses", room -> Causes.toJson(others, room / 5));
    putPlaces(
        "incomplete",
        "incompleteCount",
        report.incomplete(),
        problem -> "",
        problem -> new Note(problem.location(), problem.reason()));
  }

  /** The totals of each other kind of file that the analysis follows, and that the tree has. */
  public void addOtherKinds(Analysis wider) {
    Map<String, Totals> totals = new LinkedHashMap<>();
    wider.classes().entrySet().stream()
        .filter(file -> !FileKind.isSource(file.getKey()))
        .collect(
            Collectors.groupingBy(
                file -> FileKind.of(file.getKey()),
                TreeMap::new,
                Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)))
        .forEach((kind, classes) -> totals.put(kind.key(), Totals.of(classes)));
    if (!totals.isEmpty()) {
      put("otherTypes", totals);
    }
  }

  /** The source is a clause that says where the baseline came from. */
  public void addFindings(Comparison comparison, String baselineSource) {
    comparison
        .baseline()
        .ifPresent(
            name -> {
              put("baseline", Printable.of(name));
              put("baselineSource", Printable.of(baselineSource));
            });
    Report news = comparison.news();
    putRows(
        "newFindings",
        "newCount",
        FindingGroup.of(news.findings()).stream().map(group -> Row.of(group, paths)).toList(),
        3);
    Set<Note> fresh = news.silenced().stream().map(PageData::noteOf).collect(Collectors.toSet());
    Function<Silenced, String> rule = silenced -> silenced.finding().rule();
    putPlaces("newlySilenced", "newlySilencedCount", news.silenced(), rule, PageData::noteOf);
    putPlaces(
        "silenced",
        "silencedCount",
        comparison.whole().silenced().stream().filter(one -> !fresh.contains(noteOf(one))).toList(),
        rule,
        PageData::noteOf);
    putPlaces(
        "idleComments", "idleCommentCount", comparison.idleComments(), note -> "", note -> note);
  }

  private static Note noteOf(Silenced silenced) {
    return new Note(
        silenced.finding().location(),
        silenced.finding().message() + "; silenced by " + silenced.by());
  }

  public void addBoards(List<BoardNews> boards, Redaction redaction) {
    if (!boards.isEmpty()) {
      BoardTable table = new BoardTable(boards, redaction, paths);
      put("boardCount", boards.size());
      fields.put("boards", room -> table.toJson(room / 2));
    }
  }

  /** The time is that of the present analysis. */
  public void addJournal(Journal journal, long time) {
    put("time", time);
    put("journalStart", journal.start());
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
        int share = Math.max(1, left / 3);
        changes.add(
            new TreeMap<>(
                Map.of(
                    "fate",
                    change.fate(),
                    "count",
                    change.count(),
                    "rows",
                    toJson(change.rows(), share))));
        left -= Math.min(change.count(), share);
      }
      analyses.add(
          new TreeMap<>(
              Map.of(
                  "time",
                  entry.time(),
                  "version",
                  Printable.of(StringUtils.abbreviate(entry.version(), 100)),
                  "changes",
                  changes)));
    }
    return analyses;
  }
}
