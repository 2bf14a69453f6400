package org.kbuildlint.cli.formats;

import java.io.PrintWriter;
import java.util.List;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.Problem;

/**
 * Prints the commands that make GitHub Actions annotate a change. Each message starts with its
 * place, since GitHub shows only ten annotations of a level, and logs the rest by their message.
 */
public final class WorkflowCommands {
  private final PrintWriter out;
  private final ReportPaths places;

  public WorkflowCommands(PrintWriter out, ReportPaths places) {
    this.out = out;
    this.places = places;
  }

  public void printFindings(Report report, RuleCatalog catalog) {
    for (Finding finding : report.findings()) {
      print(
          Sarif.levelOf(catalog.get(finding.rule())),
          finding.location(),
          finding.rule(),
          Printable.of(places.textOf(finding.location()))
              + ": "
              + EvidenceText.afterMessage(finding, places));
    }
  }

  /** Prints as notices what other formats say on standard error. */
  public void printNotices(List<Problem> incomplete, List<Note> idle, List<Silenced> silenced) {
    incomplete.forEach(problem -> notice(problem.location(), "incomplete", problem.reason()));
    idle.forEach(note -> notice(note.location(), "idle comment", note.message()));
    for (Silenced one : silenced) {
      Finding finding = one.finding();
      notice(finding.location(), finding.rule(), finding.message() + ", silenced by " + one.by());
    }
  }

  private void notice(Location place, String title, String message) {
    String text = EvidenceText.line(new Note(place, message), places);
    if (places.reachablePathOf(place).isPresent()) {
      print("notice", place, title, text);
    } else {
      out.println("::notice title=" + property(title) + "::" + data(text));
    }
  }

  private void print(String level, Location place, String title, String message) {
    String file = "file=" + property(Printable.of(places.pathOf(place)));
    String line = place.isWholeFile() ? "" : ",line=" + place.line();
    String columns =
        place.length() == 0
            ? ""
            : ",col=" + (place.column() + 1) + ",endColumn=" + (place.column() + place.length());
    out.println(
        "::%s %s%s%s,title=%s::%s"
            .formatted(level, file, line, columns, property(title), data(message)));
  }

  private static String data(String text) {
    return text.replace("%", "%25").replace("\r", "%0D").replace("\n", "%0A");
  }

  private static String property(String text) {
    return data(text).replace(":", "%3A").replace(",", "%2C");
  }
}
