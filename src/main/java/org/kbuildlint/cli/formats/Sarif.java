package org.kbuildlint.cli.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.kbuildlint.cli.formats.Json.object;

import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.rules.Version;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;

/** A report as a SARIF 2.1.0 log. */
public final class Sarif {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  /** GitHub refuses a log in which a result has more than a thousand locations. */
  private static final int MAX_RELATED = 999;

  private final List<RuleInfo> rules;
  private final ReportPaths places;
  private final GitHubLineHashes lineHashes;

  private Sarif(List<RuleInfo> rules, ReportPaths places, SourceTree tree) {
    this.rules = rules;
    this.places = places;
    this.lineHashes = new GitHubLineHashes(tree);
  }

  public static Map<String, Object> of(
      Report report, List<RuleInfo> rules, ReportPaths places, SourceTree tree) {
    return object(
        "$schema",
        SCHEMA,
        "version",
        "2.1.0",
        "runs",
        List.of(new Sarif(rules, places, tree).run(report)));
  }

  private Map<String, Object> run(Report report) {
    Map<String, Object> driver =
        object(
            "name", "kbuildlint",
            "version", Version.current(),
            "rules", rules.stream().map(Sarif::rule).toList());
    List<Map<String, Object>> warnings = report.incomplete().stream().map(this::warning).toList();
    Map<String, Object> invocation =
        object("executionSuccessful", true, "toolExecutionNotifications", warnings);
    List<Map<String, Object>> results = new ArrayList<>();
    report.findings().forEach(finding -> results.add(result(finding)));
    return object(
        "tool",
        object("driver", driver),
        "invocations",
        List.of(invocation),
        "columnKind",
        "utf16CodeUnits",
        "results",
        results);
  }

  private static Map<String, Object> rule(RuleInfo rule) {
    return object(
        "id", rule.key(),
        "shortDescription", message(rule.title()),
        "fullDescription", message(rule.summary()),
        "help", message(RulePage.of(rule)),
        "defaultConfiguration", object("level", levelOf(rule)),
        "properties", object("tags", rule.tags()));
  }

  static String levelOf(RuleInfo rule) {
    return rule.type().equals("BUG") ? "error" : "warning";
  }

  private Map<String, Object> warning(Problem problem) {
    if (places.reachablePathOf(problem.location()).isEmpty()) {
      String text = EvidenceText.line(new Note(problem.location(), problem.reason()), places);
      return object("level", "warning", "message", message(text));
    }
    return object(
        "level", "warning",
        "message", message(problem.reason()),
        "locations", List.of(object("physicalLocation", place(problem.location()))));
  }

  private Map<String, Object> result(Finding finding) {
    int index = rules.stream().map(RuleInfo::key).toList().indexOf(finding.rule());
    List<Note> notes = finding.related();
    // GitHub shows a related location only where the message links to it.
    String links = EvidenceText.lines(notes, id -> link(notes.get(id), id));
    List<Map<String, Object>> related =
        IntStream.range(0, notes.size())
            .filter(id -> places.reachablePathOf(notes.get(id).location()).isPresent())
            .limit(MAX_RELATED)
            .mapToObj(id -> related(notes.get(id), id))
            .toList();
    String subject = finding.rule() + ":" + finding.location().path() + ":" + finding.subject();
    Map<String, Object> identity = object("subject/v1", subject);
    lineHashes
        .of(finding.location())
        .ifPresent(hash -> identity.put("primaryLocationLineHash", hash));
    return object(
        "ruleId", finding.rule(),
        "ruleIndex", index,
        "level", levelOf(rules.get(index)),
        "message", object("text", escaped(Printable.of(finding.message())) + links),
        "locations", List.of(object("physicalLocation", place(finding.location()))),
        "relatedLocations", related,
        "partialFingerprints", identity);
  }

  private String link(Note note, int id) {
    if (places.reachablePathOf(note.location()).isEmpty()) {
      return escaped(EvidenceText.line(note, places));
    }
    // In a link's text, every backslash needs an escape.
    String place =
        Printable.of(places.textOf(note.location()))
            .replaceAll("[\\\\\\[\\]]", "\\\\$0")
            .replaceAll("[{}]", "$0$0");
    return "[" + place + "](" + id + "): " + escaped(Printable.of(note.message()));
  }

  private Map<String, Object> related(Note note, int id) {
    return object(
        "id", id, "physicalLocation", place(note.location()), "message", message(note.message()));
  }

  private static Map<String, Object> message(String text) {
    return object("text", escaped(text));
  }

  /**
   * In SARIF's plain text, braces make placeholders, and {@code [a](b)} makes a link. Other square
   * brackets need no escape. A backslash before a bracket, or at the end of a piece, would undo the
   * escape.
   */
  private static String escaped(String text) {
    String withoutLinks =
        text.contains("](")
            ? text.replaceAll("\\\\(?=\\\\*+([\\[\\]]|$))|[\\[\\]]", "\\\\$0")
            : text;
    return withoutLinks.replaceAll("[{}]", "$0$0");
  }

  private Map<String, Object> place(Location location) {
    String uri =
        URLEncoder.encode(places.pathOf(location), UTF_8).replace("+", "%20").replace("%2F", "/");
    Map<String, Object> region = object("startLine", Math.max(1, location.line()));
    if (location.length() > 0) {
      region.put("startColumn", location.column() + 1);
      region.put("endColumn", location.column() + location.length() + 1);
    }
    return object(
        "artifactLocation", object("uri", uri, "uriBaseId", "%SRCROOT%"), "region", region);
  }
}
