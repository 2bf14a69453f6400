package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.apache.commons.text.StringEscapeUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.report.PageData;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.sonar.issues.Acceptance;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.issues.Issues;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.sonar.server.KbuildProperties;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Job;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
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
    Optional<Results> results;
    ScanFacts occasion = ScanFacts.of(context, engine.environment(), engine.startTime());
    AnalysisCache memory = new AnalysisCache(context, occasion.branch());
    Request request =
        Request.of(
            context.fileSystem().baseDir().toPath(),
            context.config(),
            context.activeRules(),
            occasion.branch());
    try {
      results = resultsOf(context, request, occasion, memory);
    } catch (CancellationException e) {
      LOG.info("kbuildlint: the analysis was cancelled");
      new AnalysisCache(context, occasion.branch()).save();
      return;
    } catch (UsageException | GitException e) {
      throw MessageException.of(
          "kbuildlint: " + Printable.of(request.redacted(Printable.messageOf(e))));
    } catch (RuntimeException | VirtualMachineError | LinkageError | AssertionError e) {
      warn(EngineFailure.report(context, request, occasion, memory, e));
      return;
    }
    if (results.isPresent()) {
      save(context, results.get());
      memory.save();
    }
  }

  private Optional<Results> resultsOf(
      SensorContext context, Request request, ScanFacts occasion, AnalysisCache memory) {
    Outcome outcome = engine.outcomeOf(request, context::isCancelled);
    Optional<Results> results =
        new Job<>("results", () -> Results.of(outcome, occasion, memory, filesOf(context, outcome)))
            .await(context::isCancelled);
    if (outcome.inspection().analysis().isEmpty()) {
      for (String folder : NestedTrees.in(outcome.inspection().scope().tree())) {
        LOG.warn(
            "kbuildlint: {}/ is a Kbuild tree; to analyse it, name it in sonar.kbuild.root",
            Printable.of(folder));
      }
      LOG.info("kbuildlint: not a Kbuild tree, so there is nothing to analyse");
    }
    return results;
  }

  private static IndexedFiles filesOf(SensorContext context, Outcome outcome) {
    return new IndexedFiles(context.fileSystem(), outcome.inspection().scope().settings().root());
  }

  private void save(SensorContext context, Results results) {
    IndexedFiles files = filesOf(context, results.outcome());
    raise(new Issues(context, files), results.comparison().whole().findings(), results.blamed());
    results.measures().save(context);
    Measures.save(context, context.project(), KbuildMetrics.PAGE, results.page().toString());
    // The page links to them, and a large tree's built files are not uploaded otherwise.
    PageData.pathsIn(results.page())
        .flatMap(path -> files.findInProject(path).stream())
        .forEach(context::markForPublishing);
    for (Analysis analysis : results.outcome().inspection().analysis().stream().toList()) {
      LOG.info(
          "kbuildlint: {}",
          Printable.of(
              results
                  .outcome()
                  .inspection()
                  .scope()
                  .settings()
                  .redactionOfResults()
                  .apply(analysis.recognition())));
      List<BuildFile> buildFiles = BuildFile.allOf(analysis, files);
      buildFiles.forEach(file -> Highlighter.highlight(context, file));
      if (context.config().getBoolean(KbuildProperties.COUNT_LINES).orElse(false)) {
        buildFiles.forEach(file -> LineCounter.count(context, file));
      }
    }
    results.warnings().forEach(warning -> LOG.warn("kbuildlint: {}", Printable.of(warning)));
    results.warnings().forEach(this::warn);
    LOG.info(
        "kbuildlint: {}",
        Printable.of(
            results
                .comparison()
                .baseline()
                .map(name -> "the baseline is " + name + "; " + results.verdict().source())
                .orElse("no baseline is in force")));
    log(results.comparison());
    for (Acceptance.Obstacle obstacle : results.acceptance().obstacles()) {
      LOG.info(
          "kbuildlint: accepting is not enough for {}",
          Printable.of(obstacle.finding().location() + ": " + obstacle.text()));
    }
  }

  private void raise(Issues issues, List<Finding> findings, Map<Finding, Location> blamed) {
    int lost = 0;
    for (Finding finding : findings) {
      Location line = blamed.getOrDefault(finding, finding.location());
      if (!(!line.isWholeFile() && issues.raise(finding.blamedOn(line)))
          && !issues.raise(finding)) {
        LOG.warn("kbuildlint: the scanner has not indexed the file of this finding: {}", finding);
        lost++;
      }
    }
    if (lost > 0) {
      warn(
          lost
              + " findings have no issue, because the scanner has not indexed their files; the log lists them."
              + " Check sonar.inclusions and sonar.exclusions, and set sonar.scm.exclusions.disabled=true if .gitignore matches tracked files.");
    }
  }

  private void log(Comparison comparison) {
    Report report = comparison.whole();
    report.incomplete().forEach(problem -> LOG.warn("kbuildlint: {}", problem));
    if (!report.incomplete().isEmpty()) {
      warn(
          "the analysis is incomplete in "
              + report.incomplete().size()
              + " places, so findings may be missing. The project's Kbuild page lists them.");
    }
    for (Note note : comparison.idleComments()) {
      LOG.warn("kbuildlint: {}", Printable.of(note.location() + ": " + note.message()));
    }
    if (!comparison.idleComments().isEmpty()) {
      warn(
          "comments that silence nothing: "
              + comparison.idleComments().size()
              + ". The project's Kbuild page lists them.");
    }
    Report news = comparison.news();
    LOG.info(
        "kbuildlint: {} findings, {} silenced{}",
        report.findings().size(),
        report.silenced().size(),
        comparison
            .baseline()
            .map(
                name ->
                    "; %d and %d of them are new since %s"
                        .formatted(
                            news.findings().size(), news.silenced().size(), Printable.of(name)))
            .orElse(""));
    news.findings().forEach(finding -> LOG.warn("kbuildlint: new: {}", finding));
    news.silenced().forEach(silenced -> LOG.warn("kbuildlint: newly silenced: {}", silenced));
  }

  /** The server shows a warning as HTML, and this one may hold the tree's own text. */
  private void warn(String text) {
    warnings.addUnique("kbuildlint: " + StringEscapeUtils.escapeHtml4(Printable.of(text)));
  }
}
