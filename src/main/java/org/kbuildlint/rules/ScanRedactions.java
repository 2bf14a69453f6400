package org.kbuildlint.rules;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.kbuildlint.analysis.UsageException;

/** The {@link Redaction}s that only a scan needs, since it prints more than our settings. */
public final class ScanRedactions {
  private ScanRedactions() {}

  /**
   * Hides what the project's file puts into our settings, whether or not they make sense.
   *
   * @param scanner gives any property as the scanner has it
   */
  public static Redaction ofSettings(Path project, Function<String, Optional<String>> scanner) {
    try {
      return ProjectFile.in(project, scanner, Optional::empty).redaction();
    } catch (UsageException malformed) {
      return Redaction.NONE;
    }
  }

  /** The same for one of the scanner's own properties, such as the project version. */
  public static Redaction ofProperty(
      String key, Path project, Function<String, Optional<String>> scanner) {
    try {
      return ProjectFile.in(project, scanner, Optional::empty).redactionOfProperty(key);
    } catch (UsageException malformed) {
      return scanner
          .apply(key)
          .map(value -> Redaction.of(Map.of(key, value)))
          .orElse(Redaction.NONE);
    }
  }

  /**
   * Shows the make variables that have changed since a stored baseline by their names, in what the
   * change has silenced. A stored baseline does not say which values came from placeholders.
   */
  public static Report withoutEarlierVariables(
      Report report, ProjectSettings earlier, ProjectSettings now) {
    Map<String, String> changed = new TreeMap<>(earlier.analysis().variables());
    changed.entrySet().removeAll(now.analysis().variables().entrySet());
    Report silenced = new Report(List.of(), List.of(), report.silenced());
    return new Report(
        report.findings(),
        report.incomplete(),
        Redaction.of(changed).ofDistinctiveValues().apply(silenced).silenced());
  }
}
