package org.kbuildlint.sonar;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.rules.Baseline;
import org.kbuildlint.rules.Blame;
import org.kbuildlint.rules.BranchHistory;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.RevisionTree;
import org.kbuildlint.source.SourceTree;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.sensor.SensorContext;

/**
 * The findings that the baseline lacks.
 *
 * @param baseline what they were compared with, in words; null if there was nothing
 */
record NewFindings(List<Finding> findings, String baseline) {
  private static final Logger LOG = LoggerFactory.getLogger(NewFindings.class);
  private static final String CACHE_KEY = "kbuildlint:history";

  /** Compares with what earlier analyses left in the cache, and leaves this one's there. */
  static NewFindings fromCache(SensorContext context, Outcome outcome) {
    if (!context.isCacheEnabled()) {
      return new NewFindings(List.of(), null);
    }
    SourceTree tree = outcome.tree();
    List<Finding> findings = outcome.report().findings();
    Baseline current = outcome.baseline();
    Optional<BranchHistory> stored = stored(context);
    if (isPullRequest(context)) {
      return stored
          .map(
              target ->
                  new NewFindings(
                      target.forPullRequest(current).lacks(tree, findings),
                      "the last analysis of the target branch"))
          .orElse(new NewFindings(List.of(), null));
    }
    String version = context.config().get("sonar.projectVersion").orElse("");
    BranchHistory history =
        stored
            .map(earlier -> earlier.next(version, current))
            .orElse(BranchHistory.start(version, current));
    context.nextCache().write(CACHE_KEY, history.write());
    return new NewFindings(
        history.baseline().lacks(tree, findings),
        stored.isEmpty() ? null : "the previous project version, or else the first analysis");
  }

  /**
   * A pull request shows an issue only on a line that it changed. Without git, none is moved there.
   */
  Map<Finding, Location> changedLines(SensorContext context, Outcome outcome) {
    Map<Finding, Location> lines = new HashMap<>();
    if (findings.isEmpty() || !isPullRequest(context)) {
      return lines;
    }
    Stream<String> targets =
        context.config().get("sonar.pullrequest.base").stream()
            .flatMap(branch -> Stream.of("origin/" + branch, branch));
    for (String revision : Stream.concat(outcome.settings().since().stream(), targets).toList()) {
      try (RevisionTree base = RevisionTree.atMergeBase(outcome.tree(), revision)) {
        Blame blame = new Blame(base);
        findings.forEach(
            finding -> blame.find(finding).ifPresent(line -> lines.put(finding, line)));
        break;
      } catch (GitException e) {
        LOG.debug("kbuildlint: {}", Printable.of(e.getMessage()));
      }
    }
    return lines;
  }

  private static boolean isPullRequest(SensorContext context) {
    return context.config().hasKey("sonar.pullrequest.key");
  }

  private static Optional<BranchHistory> stored(SensorContext context) {
    if (!context.previousCache().contains(CACHE_KEY)) {
      return Optional.empty();
    }
    try (InputStream bytes = context.previousCache().read(CACHE_KEY)) {
      return BranchHistory.read(bytes.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException("the analysis cache cannot be read", e);
    }
  }
}
