package org.kbuildlint.sonar;

import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.batch.sensor.SensorDescriptor;
import org.sonar.api.notifications.AnalysisWarnings;
import org.sonar.api.scanner.sensor.ProjectSensor;
import org.sonar.api.utils.MessageException;

/** Hands what the engine has found in the tree on disk to the scanner. */
public final class KbuildSensor implements ProjectSensor {
  private static final Logger LOG = LoggerFactory.getLogger(KbuildSensor.class);

  private final HeadStart engine;
  private final AnalysisWarnings warnings;

  public KbuildSensor(HeadStart engine, AnalysisWarnings warnings) {
    this.engine = engine;
    this.warnings = warnings;
  }

  @Override
  public void describe(SensorDescriptor descriptor) {
    descriptor.name("kbuildlint");
  }

  @Override
  public void execute(SensorContext context) {
    try {
      engine
          .outcomeOf(
              Request.of(
                  context.fileSystem().baseDir().toPath(), context.config(), context.activeRules()))
          .ifPresentOrElse(
              outcome -> save(context, outcome),
              () -> LOG.info("kbuildlint: not a Kbuild tree, so there is nothing to analyse"));
    } catch (UsageException | GitException e) {
      throw MessageException.of("kbuildlint: " + Printable.of(e.getMessage()));
    }
  }

  private void save(SensorContext context, Outcome outcome) {
    IndexedFiles files = new IndexedFiles(context.fileSystem(), outcome.settings().root());
    NewFindings cached = NewFindings.fromCache(context, outcome);
    NewFindings news = outcome.sinceRevision().orElse(cached);
    raise(context, files, outcome.report().findings(), news.changedLines(context, outcome));
    new Measures(outcome.analysis(), files).save(context, files);
    Measures.save(context, context.project(), KbuildMetrics.NEW_FINDINGS, news.findings().size());
    Measures.save(
        context, context.project(), KbuildMetrics.PAGE, PageData.of(outcome, news, files));
    Highlighter.highlightAll(context, outcome.analysis(), files);
    log(outcome.report(), news);
  }

  private void raise(
      SensorContext context,
      IndexedFiles files,
      List<Finding> findings,
      Map<Finding, Location> blamed) {
    Issues issues = new Issues(context, files);
    int lost = 0;
    for (Finding finding : findings) {
      if (!(blamed.containsKey(finding) && issues.raise(finding.blamedOn(blamed.get(finding))))
          && !issues.raise(finding)) {
        LOG.warn("kbuildlint: the scanner has not indexed the file of this finding: {}", finding);
        lost++;
      }
    }
    if (lost > 0) {
      warnings.addUnique(
          "kbuildlint: "
              + lost
              + " findings have no issue, because the scanner has not indexed their files; the log lists them."
              + " Check sonar.inclusions and sonar.exclusions, and set sonar.scm.exclusions.disabled=true if .gitignore matches tracked files.");
    }
  }

  /**
   * The server shows a warning as HTML, so the tree's own text stays in the log and on the page.
   */
  private void log(Report report, NewFindings news) {
    report.incomplete().forEach(problem -> LOG.warn("kbuildlint: {}", problem));
    if (!report.incomplete().isEmpty()) {
      warnings.addUnique(
          "kbuildlint: the analysis is incomplete in "
              + report.incomplete().size()
              + " places, so findings may be missing. The project's Kbuild page lists them.");
    }
    if (news.baseline() == null) {
      LOG.info(
          "kbuildlint: {} findings. There is no baseline, so none counts as new",
          report.findings().size());
    } else {
      LOG.info(
          "kbuildlint: {} findings, of which {} are new since {}",
          report.findings().size(),
          news.findings().size(),
          news.baseline());
    }
    news.findings().forEach(finding -> LOG.warn("kbuildlint: new: {}", finding));
  }
}
