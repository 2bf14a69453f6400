package org.kbuildlint.cli.formats;

import static org.kbuildlint.cli.formats.Json.object;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.Printable;

/** A report as GitLab's Code Quality artifact. */
public final class CodeQuality {
  private CodeQuality() {}

  public static List<Map<String, Object>> of(
      Report report, RuleCatalog catalog, ReportPaths places) {
    Fingerprints fingerprints = new Fingerprints(places);
    List<Map<String, Object>> issues = new ArrayList<>();
    for (Finding finding : report.findings()) {
      Map<String, Object> lines = object("begin", Math.max(1, finding.location().line()));
      issues.add(
          object(
              "description", Printable.of(finding.message()),
              "check_name", finding.rule(),
              "fingerprint", fingerprints.next(finding),
              "severity", catalog.get(finding.rule()).severity().toLowerCase(Locale.ROOT),
              "location", object("path", places.pathOf(finding.location()), "lines", lines)));
    }
    return issues;
  }
}
