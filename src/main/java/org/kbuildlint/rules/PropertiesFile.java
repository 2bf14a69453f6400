package org.kbuildlint.rules;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.DiskTree;

/**
 * A {@code sonar-project.properties} as the scanner reads it: {@code ${env.X}} stands for a
 * variable of the environment, {@code ${key}} for another property, and either for nothing if it is
 * not set.
 */
final class PropertiesFile {
  static final String NAME = "sonar-project.properties";

  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.]++)}");
  private static final String ENVIRONMENT = "env.";
  private static final int MAX_DEPTH = 100;
  private static final int MAX_SUBSTITUTED = 1 << 22;

  private final Properties written = new Properties();
  private final Map<String, String> environment;
  private final Map<String, String> resolved = new HashMap<>();
  private final Set<String> inProgress = new HashSet<>();
  private long substituted;

  PropertiesFile(String text, Map<String, String> environment) {
    this.environment = environment;
    try {
      written.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException(NAME + ": " + e.getMessage());
    }
  }

  /** An empty one for a project that has none. */
  static PropertiesFile in(Path project) {
    DiskTree files = new DiskTree(project);
    try {
      return new PropertiesFile(files.isFile(NAME) ? files.text(NAME) : "", System.getenv());
    } catch (IOException e) {
      throw new UsageException(NAME + ": " + e.getMessage());
    }
  }

  List<String> keys() {
    return written.stringPropertyNames().stream().sorted().toList();
  }

  Optional<String> value(String key) {
    return written.containsKey(key) ? Optional.of(resolve(key)) : Optional.empty();
  }

  private String resolve(String key) {
    String known = resolved.get(key);
    if (known != null) {
      return known;
    }
    if (!inProgress.add(key)) {
      throw new UsageException(NAME + ": ${" + key + "} is defined by itself");
    }
    String text =
        key.startsWith(ENVIRONMENT)
            ? environment.getOrDefault(key.substring(ENVIRONMENT.length()), "")
            : written.getProperty(key, "").strip();
    String value =
        PLACEHOLDER
            .matcher(text)
            .replaceAll(name -> Matcher.quoteReplacement(substitute(name.group(1))));
    inProgress.remove(key);
    resolved.put(key, value);
    return value;
  }

  /** A few lines that each repeat the one before would otherwise fill the memory. */
  private String substitute(String key) {
    if (inProgress.size() > MAX_DEPTH || substituted > MAX_SUBSTITUTED) {
      throw new UsageException(NAME + ": ${" + key + "} is nested too deeply or used too often");
    }
    String value = resolve(key);
    substituted += value.length();
    return value;
  }
}
