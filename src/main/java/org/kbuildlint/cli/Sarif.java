package org.kbuildlint.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.kbuildlint.cli.Json.object;

import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.rules.Version;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** A report as a SARIF 2.1.0 log. */
final class Sarif {
  private Sarif() {}

  /**
   * The prefix leads from the project to the tree, since viewers look for files from the project.
   */
  static Map<String, Object> of(Report report, List<RuleInfo> rules, String prefix) {
    Map<String, Object> driver =
        object(
            "name",
            "kbuildlint",
            "version",
            Version.current(),
            "rules",
            rules.stream().map(Sarif::rule).toList());
    List<Map<String, Object>> warnings =
        report.incomplete().stream()
            .map(
                problem ->
                    object(
                        "level",
                        "warning",
                        "message",
                        message(problem.reason()),
                        "locations",
                        List.of(object("physicalLocation", place(problem.location(), prefix)))))
            .toList();
    Map<String, Object> run =
        object(
            "tool",
            object("driver", driver),
            "invocations",
            List.of(object("executionSuccessful", true, "toolExecutionNotifications", warnings)),
            "columnKind",
            "utf16CodeUnits",
            "results",
            report.findings().stream().map(finding -> result(finding, rules, prefix)).toList());
    return object(
        "$schema",
        "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json",
        "version",
        "2.1.0",
        "runs",
        List.of(run));
  }

  private static Map<String, Object> rule(RuleInfo rule) {
    return object(
        "id",
        rule.key(),
        "shortDescription",
        message(rule.title()),
        "fullDescription",
        message(rule.summary()),
        "help",
        message(StringEscapeUtils.unescapeHtml4(rule.html().replaceAll("<[^>]+>", ""))),
        "defaultConfiguration",
        object("level", levelOf(rule)),
        "properties",
        object("tags", rule.tags()));
  }

  private static String levelOf(RuleInfo rule) {
    return rule.type().equals("BUG") ? "error" : "warning";
  }

  private static Map<String, Object> result(Finding finding, List<RuleInfo> rules, String prefix) {
    int index = rules.stream().map(RuleInfo::key).toList().indexOf(finding.rule());
    List<Note> notes = finding.related();
    return object(
        "ruleId",
        finding.rule(),
        "ruleIndex",
        index,
        "level",
        levelOf(rules.get(index)),
        "message",
        message(finding.message()),
        "locations",
        List.of(object("physicalLocation", place(finding.location(), prefix))),
        "relatedLocations",
        IntStream.range(0, notes.size())
            .mapToObj(
                i ->
                    object(
                        "id",
                        i,
                        "physicalLocation",
                        place(notes.get(i).location(), prefix),
                        "message",
                        message(notes.get(i).message())))
            .toList(),
        "partialFingerprints",
        object(
            "subject/v1",
            finding.rule() + ":" + finding.location().path() + ":" + finding.subject()));
  }

  /** In SARIF's plain text, square brackets make links and braces make placeholders. */
  private static Map<String, Object> message(String text) {
    return object("text", text.replaceAll("[\\[\\]]", "\\\\$0").replaceAll("\\{\\d+}", "{$0}"));
  }

  private static Map<String, Object> place(Location location, String prefix) {
    String uri =
        URLEncoder.encode(TreePaths.join(prefix, location.path()), UTF_8)
            .replace("+", "%20")
            .replace("%2F", "/");
    Map<String, Object> region = object("startLine", Math.max(1, location.line()));
    if (location.length() > 0) {
      region.putAll(
          object(
              "startColumn",
              location.column() + 1,
              "endColumn",
              location.column() + location.length() + 1));
    }
    return object(
        "artifactLocation", object("uri", uri, "uriBaseId", "%SRCROOT%"), "region", region);
  }
}
