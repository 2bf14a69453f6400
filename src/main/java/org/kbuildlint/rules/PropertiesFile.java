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
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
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
  static final String ENVIRONMENT = "env.";

  /** Stands in a value where a placeholder has not been expanded. */
  static final String WITHHELD = "\0";

  private static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.]++)}");
  private static final int MAX_DEPTH = 100;
  private static final int MAX_SUBSTITUTED = 1 << 22;

  private final Properties written = new Properties();
  private final Function<String, Optional<String>> external;

  /** The function gives the value of {@code env.X}, and of a property that the text lacks. */
  PropertiesFile(String text, Function<String, Optional<String>> external) {
    this.external = external;
    try {
      written.load(new StringReader(text));
    } catch (IOException | IllegalArgumentException e) {
      throw new UsageException(NAME + ": " + e.getMessage());
    }
  }

  /** The text of a project's file; empty if it has none. */
  static String textIn(Path project) {
    DiskTree files = new DiskTree(project);
    try {
      return files.isFile(NAME) ? files.text(NAME) : "";
    } catch (IOException e) {
      throw new UsageException(NAME + ": " + e.getMessage());
    }
  }

  List<String> keys() {
    return written.stringPropertyNames().stream().sorted().toList();
  }

  /** Whether the file itself gives the placeholder of this name its value. */
  boolean defines(String name) {
    return !name.startsWith(ENVIRONMENT) && written.containsKey(name);
  }

  /** The value with all placeholders expanded. */
  Optional<String> value(String key) {
    return value(key, Set.of());
  }

  /** The value with {@link #WITHHELD} for the placeholders of the given names. */
  Optional<String> value(String key, Set<String> withheld) {
    return defines(key) ? Optional.of(new Expansion(withheld).resolve(key)) : Optional.empty();
  }

  /** The names of the placeholders that a value uses, also by way of other placeholders. */
  SortedSet<String> placeholdersIn(String key) {
    Expansion expansion = new Expansion(Set.of());
    if (defines(key)) {
      expansion.resolve(key);
    }
    SortedSet<String> names = new TreeSet<>(expansion.resolved.keySet());
    names.remove(key);
    return names;
  }

  /** The state of expanding one value. */
  private final class Expansion {
    private final Map<String, String> resolved = new HashMap<>();
    private final Set<String> inProgress = new HashSet<>();
    private long substituted;

    Expansion(Set<String> withheld) {
      withheld.forEach(name -> resolved.put(name, WITHHELD));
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
          defines(key) ? written.getProperty(key, "").strip() : external.apply(key).orElse("");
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
}
