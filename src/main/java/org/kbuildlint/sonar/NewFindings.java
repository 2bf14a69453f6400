package org.kbuildlint.sonar;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.rules.Baseline;
import org.kbuildlint.rules.BranchHistory;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.SourceTree;
import org.sonar.api.batch.sensor.SensorContext;

/**
 * The findings that the baseline lacks.
 *
 * @param baseline what they were compared with, in words; null if there was nothing
 */
record NewFindings(List<Finding> findings, String baseline) {
  private static final String CACHE_KEY = "kbuildlint:history";

  /** Compares with what earlier analyses left in the cache, and leaves this one's there. */
  static NewFindings fromCache(
      SensorContext context, SourceTree tree, Collection<String> rules, List<Finding> findings) {
    if (!context.isCacheEnabled()) {
      return new NewFindings(List.of(), null);
    }
    Baseline current = Baseline.of(tree, rules, findings);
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

  static boolean isPullRequest(SensorContext context) {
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
