package org.kbuildlint.rules;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Suggestion;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.SourceTree;

/** Finds the settings that have no effect, which is seldom what their author meant. */
public final class SettingsWarnings {
  private static final String PREFIX = "sonar.kbuild.";
  private static final List<String> KNOWN =
      Stream.concat(ProjectSettings.KEYS.stream(), Stream.of(ProjectSettings.COUNT_LINES)).toList();

  private SettingsWarnings() {}

  public static List<String> about(Path project, ProjectSettings settings, SourceTree tree) {
    return Stream.concat(aboutFile(project, settings).stream(), aboutGlobs(settings, tree).stream())
        .toList();
  }

  /** The unknown keys in the project's file, and the placeholders that are not expanded. */
  public static List<String> aboutFile(Path project, ProjectSettings settings) {
    return Stream.concat(aboutKeys(project).stream(), settings.file().warnings().stream()).toList();
  }

  /** Warns of unknown keys. Only the file is checked, since a scanner does not list its keys. */
  private static List<String> aboutKeys(Path project) {
    try {
      return new PropertiesFile(PropertiesFile.textIn(project), name -> Optional.empty())
          .keys().stream()
              .filter(key -> key.toLowerCase(Locale.ROOT).matches("sonar\\.kbuild(lint)?\\..*"))
              .filter(key -> !KNOWN.contains(key))
              .map(key -> PropertiesFile.NAME + ": there is no setting " + key + suggestionFor(key))
              .toList();
    } catch (UsageException unreadable) {
      return List.of(unreadable.getMessage());
    }
  }

  private static String suggestionFor(String key) {
    List<String> names = KNOWN.stream().map(known -> known.substring(PREFIX.length())).toList();
    String name = key.substring(key.indexOf('.', "sonar.".length()) + 1);
    return Suggestion.among(names.contains(name) ? key : PREFIX + name, KNOWN);
  }

  public static List<String> aboutGlobs(ProjectSettings settings, SourceTree tree) {
    Redaction redaction = settings.file().redaction(ProjectSettings.IGNORE);
    return settings.ignoreGlobs().stream()
        .filter(glob -> !matchesAny(Glob.of(glob), tree, settings.root()))
        .map(redaction::apply)
        .distinct()
        .map(glob -> ProjectSettings.IGNORE + ": '" + glob + "' matches no file" + advice(glob))
        .toList();
  }

  private static boolean matchesAny(Glob glob, SourceTree tree, String root) {
    return tree.files().stream().anyMatch(path -> glob.matches(path, root));
  }

  private static String advice(String glob) {
    if (glob.contains(",")) {
      return "; the quotes make it one glob, so leave them out to give several";
    }
    if (glob.contains(" ")) {
      return "; separate globs with commas";
    }
    return glob.contains("/") ? "" : "; to match in any folder, write **/" + glob;
  }
}
