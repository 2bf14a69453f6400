package org.kbuildlint.cli.formats;

import com.google.gson.GsonBuilder;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;

/** Writes results as JSON. */
public final class Json {
  private Json() {}

  /** An object of the keys and values that alternate. A value may be null. */
  public static Map<String, Object> object(@Nullable Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  /** The field is there only where boards are given. */
  public static Map<String, Object> withBoards(
      Map<String, Object> object, Optional<List<String>> boards) {
    boards.ifPresent(names -> object.put("boards", names));
    return object;
  }

  /** Prints an object or a list. */
  public static void print(PrintWriter out, Object value) {
    new GsonBuilder()
        .serializeNulls()
        .disableHtmlEscaping()
        .setPrettyPrinting()
        .create()
        .toJson(value, out);
    out.println();
  }

  /** The report is the comparison's whole one, or its news. */
  public static Map<String, Object> of(
      Report report,
      Comparison comparison,
      Optional<String> baselineSource,
      Function<Finding, Optional<List<String>>> boards) {
    return object(
        "findings",
            report.findings().stream()
                .map(finding -> withBoards(of(finding), boards.apply(finding)))
                .toList(),
        "incomplete", of(report.incomplete()),
        "silenced", report.silenced().stream().map(Json::of).toList(),
        "idleComments", comparison.idleComments().stream().map(Json::of).toList(),
        "baseline",
            comparison
                .baseline()
                .map(name -> object("name", name, "source", baselineSource.orElse(null)))
                .orElse(null));
  }

  private static Map<String, Object> of(Silenced silenced) {
    Finding finding = silenced.finding();
    return object(
        "rule", finding.rule(),
        "path", finding.location().path(),
        "line", lineOf(finding.location()),
        "subject", finding.subject(),
        "message", finding.message(),
        "by", silenced.by());
  }

  static Map<String, Object> of(Note note) {
    return object(
        "path", note.location().path(), "line", lineOf(note.location()), "message", note.message());
  }

  static List<Map<String, Object>> of(List<Problem> problems) {
    return problems.stream()
        .map(
            problem ->
                object(
                    "path",
                    problem.location().path(),
                    "line",
                    lineOf(problem.location()),
                    "reason",
                    problem.reason()))
        .toList();
  }

  private static Map<String, Object> of(Finding finding) {
    return object(
        "rule",
        finding.rule(),
        "path",
        finding.location().path(),
        "line",
        lineOf(finding.location()),
        "subject",
        finding.subject(),
        "message",
        finding.message(),
        "related",
        finding.related().stream().map(Json::of).toList(),
        "units",
        finding.units(),
        "cause",
        finding.cause());
  }

  private static @Nullable Integer lineOf(Location location) {
    return location.isWholeFile() ? null : location.line();
  }
}
