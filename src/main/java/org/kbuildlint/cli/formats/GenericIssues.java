package org.kbuildlint.cli.formats;

import static org.kbuildlint.cli.formats.Json.object;

import java.util.List;
import java.util.Map;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;

/** A report in the generic issue format, which SonarQube 10.3 and later import with no plugin. */
public final class GenericIssues {
  private GenericIssues() {}

  public static Map<String, Object> of(Report report, RuleCatalog catalog, ReportPaths places) {
    List<String> raised =
        report.findings().stream().map(Finding::rule).distinct().sorted().toList();
    return object(
        "rules",
        raised.stream().map(catalog::get).map(GenericIssues::rule).toList(),
        "issues",
        report.findings().stream()
            .map(finding -> issue(finding, catalog.get(finding.rule()), places))
            .toList());
  }

  private static Map<String, Object> rule(RuleInfo rule) {
    List<Map<String, Object>> impacts =
        rule.impacts().entrySet().stream()
            .map(one -> object("softwareQuality", one.getKey(), "severity", one.getValue()))
            .toList();
    return object(
        "id", rule.key(),
        "name", rule.title(),
        "description", rule.html(),
        "engineId", "kbuildlint",
        "cleanCodeAttribute", rule.attribute(),
        "type", rule.type(),
        "severity", rule.severity(),
        "impacts", impacts);
  }

  private static Map<String, Object> issue(Finding finding, RuleInfo rule, ReportPaths places) {
    // The importer refuses the whole report for a secondary location that has no line.
    List<Map<String, Object>> secondary =
        finding.related().stream()
            .filter(note -> places.reachablePathOf(note.location()).isPresent())
            .map(note -> location(onALine(note), places))
            .toList();
    return object(
        "ruleId", finding.rule(),
        "effortMinutes", Integer.valueOf(rule.remediation().replace("min", "")),
        "primaryLocation", location(new Note(finding.location(), finding.message()), places),
        "secondaryLocations", secondary);
  }

  private static Note onALine(Note note) {
    Location place = note.location();
    return new Note(Location.ofLine(place.path(), Math.max(1, place.line())), note.message());
  }

  /** Without columns: the scanner stops on one that its own decoding of the line does not have. */
  private static Map<String, Object> location(Note note, ReportPaths places) {
    Location place = note.location();
    Map<String, Object> location =
        object("message", Printable.of(note.message()), "filePath", places.pathOf(place));
    if (!place.isWholeFile()) {
      location.put("textRange", object("startLine", place.line()));
    }
    return location;
  }
}
