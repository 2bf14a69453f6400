package org.kbuildlint.sonar.server;

import java.util.List;
import java.util.stream.IntStream;
import org.kbuildlint.rules.ProjectSettings;
import org.sonar.api.PropertyType;
import org.sonar.api.config.PropertyDefinition;

/** The settings, as the server's settings page shows them. */
public final class KbuildProperties {
  /** The qualifier of a project. Its constant has moved between versions of the API. */
  private static final String PROJECT = "TRK";

  public static final String COUNT_LINES = ProjectSettings.COUNT_LINES;

  private KbuildProperties() {}

  public static List<PropertyDefinition> all() {
    List<PropertyDefinition.Builder> settings =
        List.of(
            setting(
                ProjectSettings.ROOT,
                "Tree",
                "The folder of the Kbuild tree, if it is a subfolder of the project."),
            setting(
                ProjectSettings.KERNEL,
                "Kernel",
                "The folder, on the scanner's machine, of the kernel to check an out-of-tree module against."),
            setting(
                    ProjectSettings.VARIABLES,
                    "Make variables",
                    "NAME=value pairs that your team gives to make.")
                .multiValues(true),
            setting(
                    ProjectSettings.IGNORE,
                    "Ignored files",
                    "Globs of files that raise no finding, such as drivers/staging/**.")
                .multiValues(true),
            setting(
                    ProjectSettings.IGNORE_SYMBOLS,
                    "Free symbols",
                    "Kconfig symbols that may take any value, such as BROKEN.")
                .multiValues(true),
            setting(
                    ProjectSettings.BOARDS,
                    "Boards",
                    "The defconfigs that your team ships, each as PATH or PATH+FRAGMENT. A glob names one board for each match.")
                .multiValues(true),
            setting(
                ProjectSettings.SINCE,
                "Baseline revision",
                "The git revision that new findings are counted from. Without it, they are counted from the previous project version."),
            setting(
                    COUNT_LINES,
                    "Count lines",
                    "Count Makefiles and Kconfig files as lines of code, so that the project is not shown as empty. Commercial licences are priced by such lines.")
                .type(PropertyType.BOOLEAN)
                .defaultValue("false"),
            setting(
                    "sonar.lang.patterns." + KbuildLanguage.KEY,
                    "File patterns",
                    "The files of the Kbuild language. Makefiles and sources are analysed whether or not they match.")
                .multiValues(true)
                .defaultValue(KbuildLanguage.PATTERNS));
    return IntStream.range(0, settings.size())
        .mapToObj(i -> settings.get(i).index(i).build())
        .toList();
  }

  @SuppressWarnings({"deprecation", "removal"}) // Its successor is newer than SonarQube 9.9.
  private static PropertyDefinition.Builder setting(String key, String name, String description) {
    return PropertyDefinition.builder(key)
        .name(name)
        .description(description)
        .category("Kbuild")
        .onQualifiers(PROJECT);
  }
}
