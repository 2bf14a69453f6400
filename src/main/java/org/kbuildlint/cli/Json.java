package org.kbuildlint.cli;

import com.google.gson.GsonBuilder;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;

/** Writes results as JSON. */
final class Json {
  private Json() {}

  /** An object of the keys and values that alternate. A value may be null. */
  static Map<String, Object> object(Object... keysAndValues) {
    Map<String, Object> object = new LinkedHashMap<>();
    for (int i = 0; i < keysAndValues.length; i += 2) {
      object.put((String) keysAndValues[i], keysAndValues[i + 1]);
    }
    return object;
  }

  static void print(PrintWriter out, Map<String, Object> object) {
    new GsonBuilder()
        .serializeNulls()
        .disableHtmlEscaping()
        .setPrettyPrinting()
        .create()
        .toJson(object, out);
    out.println();
  }

  static Map<String, Object> of(Report report) {
    return object(
        "findings",
        report.findings().stream().map(Json::of).toList(),
        "incomplete",
        of(report.incomplete()));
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
        finding.related().stream()
            .map(
                note ->
                    object(
                        "path",
                        note.location().path(),
                        "line",
                        lineOf(note.location()),
                        "message",
                        note.message()))
            .toList(),
        "units",
        finding.units(),
        "cause",
        finding.cause());
  }

  private static Integer lineOf(Location location) {
    return location.isWholeFile() ? null : location.line();
  }
}
