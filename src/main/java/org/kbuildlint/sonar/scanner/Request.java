package org.kbuildlint.sonar.scanner;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.rules.ProjectFile;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.ScanRedactions;
import org.kbuildlint.rules.baseline.SettingsLoader;
import org.kbuildlint.sonar.baseline.ScannedBranch;
import org.kbuildlint.sonar.server.KbuildRules;
import org.sonar.api.batch.rule.ActiveRules;
import org.sonar.api.config.Configuration;

/**
 * All that the engine needs from a scan.
 *
 * @param properties our settings, with the placeholders that the scanner has expanded
 * @param scanner gives any property, which a placeholder may name
 */
record Request(
    Path project,
    Map<String, String> properties,
    List<String> rules,
    ScannedBranch branch,
    Function<String, Optional<String>> scanner) {
  static Request of(Path project, Configuration config, ActiveRules rules, ScannedBranch branch) {
    Map<String, String> properties = new HashMap<>();
    ProjectSettings.KEYS.forEach(
        key -> valueOf(config, key).ifPresent(value -> properties.put(key, value)));
    boolean hasBoards = !properties.getOrDefault(ProjectSettings.BOARDS, "").isBlank();
    return new Request(
        project,
        properties,
        rules.findByRepository(KbuildRules.REPOSITORY).stream()
            .filter(
                rule ->
                    hasBoards || !Boolean.parseBoolean(rule.param(KbuildRules.ONLY_WITH_BOARDS)))
            .map(rule -> rule.ruleKey().rule())
            .sorted()
            .toList(),
        branch,
        config::get);
  }

  boolean asksTheSameAs(Request other) {
    return project.equals(other.project)
        && properties.equals(other.properties)
        && rules.equals(other.rules)
        && branch.equals(other.branch);
  }

  /** The settings, less the placeholders that the change under test may not use. */
  ProjectSettings settings() {
    return SettingsLoader.forScanner(project, properties, scanner, branch.targets());
  }

  /** Whether the project's file gives the setting, and not the scanner's options or the server. */
  boolean isFromFile(String key) {
    return ProjectFile.in(project, scanner, Optional::empty)
        .value(key)
        .filter(value -> value.strip().equals(properties.getOrDefault(key, "").strip()))
        .isPresent();
  }

  /** Hides the values of placeholders in a text that may quote a setting or the target's name. */
  String redacted(String text) {
    return ScanRedactions.ofSettings(project, scanner)
        .and(ScanRedactions.ofProperty(ScannedBranch.TARGET, project, scanner))
        .apply(text);
  }

  /**
   * The scanner splits a list at its commas; quotes keep the commas inside an item. Its complaint
   * about a list that it cannot split would print the value, so that one is read as it stands.
   */
  private static Optional<String> valueOf(Configuration config, String key) {
    if (!ProjectSettings.LISTS.contains(key)) {
      return config.get(key);
    }
    try {
      return Optional.of(
          Stream.of(config.getStringArray(key))
              .map(item -> item.contains(",") ? '"' + item.replace("\"", "\"\"") + '"' : item)
              .collect(Collectors.joining(",")));
    } catch (IllegalStateException | UncheckedIOException malformed) {
      return config.get(key);
    }
  }
}
