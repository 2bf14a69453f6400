package org.kbuildlint.cli.formats;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.history.Census;
import org.kbuildlint.history.DeadFile;
import org.kbuildlint.history.DeadFiles;
import org.kbuildlint.history.History;
import org.kbuildlint.history.Reasons;
import org.kbuildlint.history.Totals;
import org.kbuildlint.report.Journal;
import org.kbuildlint.report.PageData;
import org.kbuildlint.report.ProjectPaths;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Resources;
import org.kbuildlint.rules.Version;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.SourceTree;

/** One HTML file with the Kbuild page, its scripts and its data. It needs no network. */
public final class HtmlReport {
  private static final int MAX_CHARACTERS = 4_000_000;

  /** The page's modules, each after those that it imports. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom",
          "rows",
          "boards",
          "chart",
          "journal",
          "view",
          "causes",
          "folders",
          "findings",
          "page",
          "report");

  private final PageData page = new PageData(ProjectPaths.OF_TREE);
  private final List<Map<String, Object>> revisions = new ArrayList<>();
  private Optional<Journal> journal = Optional.empty();
  private long latest;

  /** That of the last revision that could be analysed. */
  private long time;

  /** Adds a revision to the curve and to the journal. */
  public void add(History.Point point) {
    // A commit can be dated before its parent, and the curve must not run backwards.
    latest = Math.max(latest, point.commit().time());
    Map<String, Object> revision = Json.object("name", Printable.of(point.name()), "time", latest);
    point.failure().ifPresent(reason -> revision.put("failure", Printable.of(reason)));
    point
        .totals()
        .ifPresent(
            totals -> {
              revision.put("totals", totals);
              time = latest;
              journal =
                  Optional.of(
                      journal
                          .orElse(Journal.begin(time, DeadFiles.NONE))
                          .next(time, point.name(), point.step(), ProjectPaths.OF_TREE));
            });
    revisions.add(revision);
  }

  /**
   * The file for a tree as it was inspected, which is the last revision if there are any.
   *
   * @param isListed which unbuilt files to list under their causes
   */
  public String of(
      String title,
      Inspection inspection,
      Comparison comparison,
      String baselineSource,
      Predicate<String> isListed) {
    Optional<Analysis> analysis = inspection.analysis();
    Redaction redaction = inspection.scope().settings().redactionOfResults();
    Map<String, DeadFile> unbuilt = new TreeMap<>();
    for (Census now :
        analysis.map(known -> Reasons.census(known, comparison.whole(), redaction)).stream()
            .toList()) {
      DeadFiles dated = journal.map(Journal::files).orElseGet(() -> DeadFiles.first(0, now));
      unbuilt.putAll(dated.with((path, file) -> file.because(now.reasons().apply(path))).unbuilt());
    }
    unbuilt.keySet().removeIf(isListed.negate());
    page.put("title", Printable.of(title));
    page.put("release", Version.current());
    page.put("totals", Totals.of(analysis.map(Analysis::classes).orElseGet(TreeMap::new)));
    page.put("revisions", revisions);
    page.addTree(
        analysis,
        comparison.whole(),
        unbuilt,
        analysis.map(known -> new FileArchitectures(known).unitCounts()).orElseGet(TreeMap::new));
    inspection.wider().ifPresent(page::addOtherKinds);
    page.addFindings(comparison, baselineSource);
    page.addBoards(comparison.boards().get(), redaction);
    page.addWarnings(
        analysis.stream()
            .flatMap(known -> known.warnings().stream())
            .map(redaction::apply)
            .toList());
    journal.ifPresent(known -> page.addJournal(known, time));
    SourceTree tree = inspection.scope().tree();
    return document(
        title,
        comparison.whole(),
        page.toJson(MAX_CHARACTERS, path -> PageData.NoLink.ifDeleted(tree, path)));
  }

  /** The content policy lets no script run but ours, and nothing be fetched. */
  private static String document(String title, Report report, JsonObject data) {
    String script = script();
    return """
        <!DOCTYPE html>
        <html lang="en" class="kbuild-report">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-%s'">
        <title>%s</title>
        <style>
        %s</style>
        </head>
        <body>
        <main class="kbuild-page"><noscript>%s. The rest of this report needs JavaScript; save the file, and open it from there.</noscript></main>
        <script type="application/json" id="kbuild-data">%s</script>
        <script type="module">%s</script>
        </body>
        </html>"""
        .formatted(
            hashOf(script),
            StringEscapeUtils.escapeHtml4(Printable.of("Kbuild: " + title)),
            Resources.text("/static/overview.css"),
            report.totals(),
            new Gson().toJson(data),
            script);
  }

  /** The modules as one, since a file cannot import from itself. */
  private static String script() {
    return SCRIPTS.stream()
        .flatMap(name -> Resources.text("/static/" + name + ".js").lines())
        .filter(line -> !line.startsWith("import "))
        .collect(Collectors.joining("\n"));
  }

  private static String hashOf(String script) {
    try {
      return Base64.getEncoder()
          .encodeToString(
              MessageDigest.getInstance("SHA-256").digest(script.getBytes(StandardCharsets.UTF_8)));
    } catch (NoSuchAlgorithmException everyJavaHasIt) {
      throw new IllegalStateException(everyJavaHasIt);
    }
  }
}
