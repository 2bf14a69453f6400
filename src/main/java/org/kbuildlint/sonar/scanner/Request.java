package org.kbuildlint.sonar.scanner;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildRules;
import org.sonar.api.batch.rule.ActiveRules;
import org.sonar.api.config.Configuration;

/**
 * All that the engine needs from a scan.
 *
 * @param target the branch that a pull request is to be merged into
 */
record Request(
    Path project, Map<String, String> properties, List<String> rules, Optional<String> target) {
  private static final Set<String> LISTS =
      Set.of(
          ProjectSettings.VARIABLES,
          ProjectSettings.IGNORE,
          ProjectSettings.IGNORE_SYMBOLS,
          ProjectSettings.BOARDS);

  static Request of(Path project, Configuration config, ActiveRules rules) {
    Map<String, String> properties = new HashMap<>();
    ProjectSettings.KEYS.forEach(
        key -> valueOf(config, key).ifPresent(value -> properties.put(key, value)));
    return new Request(
        project,
        properties,
        rules.findByRepository(KbuildRules.REPOSITORY).stream()
            .map(rule -> rule.ruleKey().rule())
            .sorted()
            .toList(),
        config.get("sonar.pullrequest.base").filter(base -> isPullRequest(config)));
  }

  static boolean isPullRequest(Configuration config) {
    return config.hasKey("sonar.pullrequest.key");
  }

  ProjectSettings settings() {
    return ProjectSettings.parse(key -> Optional.ofNullable(properties.get(key)));
  }

  /** The scanner has split a list at its commas; quotes keep the commas inside an item. */
  private static Optional<String> valueOf(Configuration config, String key) {
    return !LISTS.contains(key)
        ? config.get(key)
        : Optional.of(
            Stream.of(config.getStringArray(key))
                .map(item -> item.contains(",") ? '"' + item.replace("\"", "\"\"") + '"' : item)
                .collect(Collectors.joining(",")));
  }
}
