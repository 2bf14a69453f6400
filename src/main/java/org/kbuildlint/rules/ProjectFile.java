package org.kbuildlint.rules;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.Lazy;

/**
 * Our settings in a project's {@code sonar-project.properties}, with only those placeholders
 * expanded that are safe to expand.
 *
 * <p>The change under test may have written the file, and must not get a variable of the CI job
 * printed. So a placeholder whose value comes from outside the file is withheld if its name looks
 * like a secret's, or if the baseline's file does not use it under the same key.
 */
public final class ProjectFile {
  public static final String NAME = PropertiesFile.NAME;

  /** Stands for the scanner's properties where there is no scanner. */
  public static final Function<String, Optional<String>> NO_SCANNER = key -> Optional.empty();

  static final ProjectFile NONE = new ProjectFile("", NO_SCANNER, Optional::empty);

  private final Function<String, Optional<String>> scanner;
  private final Supplier<Optional<String>> baselineText;
  private final PropertiesFile file;
  private final Map<String, String> values = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();

  /** For each key, the values that it takes or would take from outside. */
  private final Map<String, Redaction> redactions = new HashMap<>();

  /** For each key that has placeholders withheld, the values of those. */
  private final Map<String, Redaction> withheldValues = new HashMap<>();

  private ProjectFile(
      String text,
      Function<String, Optional<String>> scanner,
      Supplier<Optional<String>> baselineText) {
    this.scanner = scanner;
    this.baselineText = baselineText;
    file = new PropertiesFile(text, this::externalValue);
    Supplier<Optional<ProjectFile>> baseline =
        Lazy.of(() -> baselineText.get().map(this::trustedVersion));
    ProjectSettings.KEYS.forEach(key -> read(key, baseline));
  }

  /**
   * Reads a project's file, if it has one.
   *
   * @param scanner gives any property as the scanner has it
   * @param baselineText that of the baseline's file, or nothing if there is no baseline; it is
   *     asked for only if a setting takes a value from outside
   */
  public static ProjectFile in(
      Path project,
      Function<String, Optional<String>> scanner,
      Supplier<Optional<String>> baselineText) {
    return new ProjectFile(PropertiesFile.textIn(project), scanner, Lazy.of(baselineText));
  }

  /** Another version of this file, under the same limits: the change may have written that too. */
  ProjectFile version(String text) {
    return new ProjectFile(text, scanner, baselineText);
  }

  private ProjectFile trustedVersion(String text) {
    try {
      return new ProjectFile(text, scanner, Optional::empty);
    } catch (UsageException malformed) {
      return NONE;
    }
  }

  private Optional<String> externalValue(String name) {
    return name.startsWith(PropertiesFile.ENVIRONMENT)
        ? Optional.ofNullable(System.getenv(name.substring(PropertiesFile.ENVIRONMENT.length())))
        : scanner.apply(name);
  }

  /** The scanner's command line may also override a property that the file defines. */
  private SortedMap<String, String> externalValuesIn(String key) {
    SortedMap<String, String> external = new TreeMap<>();
    for (String name : file.placeholdersIn(key)) {
      Optional<String> value = externalValue(name);
      if (value.isPresent()
          ? !value.equals(file.value(name))
          : name.startsWith(PropertiesFile.ENVIRONMENT)) {
        external.put(name, value.orElse(""));
      }
    }
    return external;
  }

  private void read(String key, Supplier<Optional<ProjectFile>> baseline) {
    SortedMap<String, String> external = externalValuesIn(key);
    redactions.put(key, Redaction.of(external));
    Map<String, String> withheld = new TreeMap<>();
    for (Map.Entry<String, String> placeholder : external.entrySet()) {
      String name = placeholder.getKey();
      Optional<String> reason = reasonToWithhold(name, key, baseline);
      if (reason.isPresent()) {
        withheld.put(name, placeholder.getValue());
        warnings.add("%s: ${%s} is not expanded, because %s".formatted(key, name, reason.get()));
      }
    }
    if (withheld.isEmpty()) {
      file.value(key).ifPresent(value -> values.put(key, value));
    } else {
      withheldValues.put(key, Redaction.of(withheld));
      valueWithout(withheld.keySet(), key, baseline).ifPresent(value -> values.put(key, value));
    }
  }

  private static Optional<String> reasonToWithhold(
      String name, String key, Supplier<Optional<ProjectFile>> baseline) {
    if (SecretNames.looksSecret(name)) {
      return Optional.of("its name looks like that of a secret");
    }
    return baseline
        .get()
        .filter(before -> !before.file.placeholdersIn(key).contains(name))
        .map(before -> "the baseline does not use it in this setting; it counts once it is merged");
  }

  /**
   * A list loses the items that hold the placeholders, and another setting keeps the baseline's
   * value. An empty expansion would change the meaning: {@code ${env.X}/**} would match all files.
   */
  private Optional<String> valueWithout(
      Set<String> withheld, String key, Supplier<Optional<ProjectFile>> baseline) {
    return ProjectSettings.LISTS.contains(key)
        ? file.value(key, withheld)
            .map(list -> ProjectSettings.withoutItemsHolding(PropertiesFile.WITHHELD, key, list))
        : baseline.get().flatMap(before -> before.value(key));
  }

  public Optional<String> value(String key) {
    return Optional.ofNullable(values.get(key));
  }

  /** Throws {@link UsageException} for a value that makes no sense. */
  public ProjectSettings settings() {
    return settings(this::value);
  }

  private ProjectSettings settings(Function<String, Optional<String>> properties) {
    try {
      return ProjectSettings.parse(properties, this);
    } catch (UsageException refusal) {
      throw new UsageException(redaction().apply(String.valueOf(refusal.getMessage())));
    }
  }

  /**
   * The settings of a scan. The scanner has expanded every placeholder by itself, so where its
   * value holds a withheld one, this file's takes its place. Any other value may come from the
   * server or the scanner's command line, and stays.
   */
  public ProjectSettings settingsOfScan(Map<String, String> expanded) {
    return settings(
        key ->
            Optional.ofNullable(expanded.get(key))
                .flatMap(given -> holdsWithheld(key, given) ? value(key) : Optional.of(given)));
  }

  private boolean holdsWithheld(String key, String given) {
    Redaction withheld = withheldValues.get(key);
    return withheld != null
        && (file.value(key).equals(Optional.of(given)) || withheld.findsAnyIn(given));
  }

  /** One line for each placeholder that is withheld. */
  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Hides what any of our settings takes from outside. */
  Redaction redaction() {
    return ProjectSettings.KEYS.stream()
        .map(this::redaction)
        .reduce(Redaction.NONE, Redaction::and);
  }

  /** Hides what any other property takes from outside. */
  Redaction redactionOfProperty(String key) {
    return Redaction.of(externalValuesIn(key));
  }

  Redaction redaction(String key) {
    return redactions.getOrDefault(key, Redaction.NONE);
  }
}
