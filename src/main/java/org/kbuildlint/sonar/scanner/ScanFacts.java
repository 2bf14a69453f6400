package org.kbuildlint.sonar.scanner;

import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import org.kbuildlint.rules.ScanRedactions;
import org.kbuildlint.sonar.baseline.LastAnalysis;
import org.kbuildlint.sonar.baseline.ScannedBranch;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.utils.DateUtils;

/**
 * What the scanner knows of this analysis, and of the one before.
 *
 * @param shownVersion the project version with its placeholders in place of their values
 */
record ScanFacts(
    Instant time,
    String version,
    String shownVersion,
    ScannedBranch branch,
    LastAnalysis lastAnalysis) {
  private static final String VERSION = "sonar.projectVersion";
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMMM yyyy, HH:mm 'UTC'", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  /** The server dates an analysis by the start of its scan, unless a setting names a date. */
  static ScanFacts of(SensorContext context, Map<String, String> environment, Instant start) {
    ScannedBranch branch = ScannedBranch.of(context, environment);
    Instant time =
        context
            .config()
            .get("sonar.projectDate")
            .map(date -> DateUtils.parseDateOrDateTime(date).toInstant())
            .orElse(start);
    String version = context.config().get(VERSION).orElse("");
    Path project = context.fileSystem().baseDir().toPath();
    return new ScanFacts(
        time,
        version,
        ScanRedactions.ofProperty(VERSION, project, context.config()::get).apply(version),
        branch,
        new LastAnalysis(context, branch, environment));
  }

  boolean isPullRequest() {
    return branch.isPullRequest();
  }

  String name() {
    return "the analysis of "
        + TIME.format(time)
        + (version.isEmpty() ? "" : ", version " + shownVersion);
  }
}
