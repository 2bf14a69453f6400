package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.kbuildlint.sonar.baseline.Recovery;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.sonar.issues.IssueHistory;
import org.kbuildlint.sonar.issues.Issues;
import org.kbuildlint.sonar.issues.RaisedIssue;
import org.kbuildlint.sonar.server.GateData;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Printable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.utils.MessageException;

/**
 * Ends a scan in which the engine has failed. The other analyzers' results go to the server, the
 * project's issues and baseline stay as they were, and the gate does not pass.
 */
final class EngineFailure {
  private static final Logger LOG = LoggerFactory.getLogger(EngineFailure.class);

  private EngineFailure() {}

  /** Returns what users are to be told. */
  static String report(
      SensorContext context,
      Request request,
      ScanFacts occasion,
      AnalysisCache memory,
      Throwable error) {
    String cause =
        error instanceof OutOfMemoryError
            ? "it ran out of memory; give the scanner more, as in SONAR_SCANNER_JAVA_OPTS=-Xmx4g"
            : "an internal error, please report it: "
                + Printable.of(request.redacted(error.toString()));
    LOG.error("kbuildlint: the analysis failed: {}", cause);
    LOG.debug(
        "kbuildlint: where it failed: {}", request.redacted(ExceptionUtils.getStackTrace(error)));
    Optional<List<RaisedIssue>> issues = memory.issues().map(IssueHistory::open);
    if (issues.isEmpty()
        && !occasion.isPullRequest()
        && memory.history().filter(history -> history.latest().hasFaults()).isPresent()) {
      throw MessageException.of(
          "kbuildlint: the analysis failed, and release 1.0.0 has left no record by which to keep the project's issues open, so the scan stops: "
              + cause);
    }
    DiskTree project = new DiskTree(context.fileSystem().baseDir().toPath());
    Issues raiser = new Issues(context, new IndexedFiles(context.fileSystem(), ""));
    issues.orElse(List.of()).forEach(issue -> raiser.raise(issue.in(project)));
    memory.save();
    String message =
        "the analysis failed, which counts as one new finding. "
            + (issues.isPresent() ? "The issues are those of the analysis before. " : "")
            + "The cause: "
            + cause;
    Measures.save(
        context, context.project(), KbuildMetrics.GATE_DATA, new GateData(1, Map.of()).toJson());
    Measures.save(
        context,
        context.project(),
        KbuildMetrics.PAGE,
        ServerPage.ofFailure(message, recoveryOf(occasion, memory)));
    return message;
  }

  /** The page's data is replaced, and has to keep what leads back to the baseline. */
  private static Optional<Recovery> recoveryOf(ScanFacts occasion, AnalysisCache memory) {
    if (occasion.isPullRequest()) {
      return Optional.empty();
    }
    return memory.hasHistory()
        ? memory
            .lineage()
            .map(lineage -> Recovery.of(lineage, memory.issues().orElse(IssueHistory.UNKNOWN)))
        : Optional.of(occasion.lastAnalysis().find(true).orElse(Recovery.BEFORE_THE_FIRST));
  }
}
