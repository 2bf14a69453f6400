package org.kbuildlint.kbuild.dialect;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The build systems and scripts around a tree that start its make, such as Android's. What they
 * give it may have any value.
 */
public final class Callers {
  private static final Pattern CALLER =
      Pattern.compile(
          ".*\\.(sh|bash|bb|bbappend|spec)|Android.*\\.mk|.*kernel.*\\.mk|build\\.config.*|kenv\\.mk");
  private static final Pattern SETTING = Pattern.compile("(?s)([A-Z][A-Z0-9_]++)[:?+]?=(.*)");
  private static final Pattern OWN_FOLDER =
      Pattern.compile("\\$[({](PWD|CURDIR|(shell )?pwd)[)}]|\\$PWD\\b|`pwd`");
  private static final Pattern MAKE =
      Pattern.compile("[@+-]*+(g?make|\\$[({]?MAKE[)}]?|oe_runmake)");
  private static final Pattern OPTIONS =
      Pattern.compile(
          "(?s)\\w{0,40}(MAKE|KBUILD|KERNEL)\\w{0,40}(OPT|ARG|FLAG|ENV|PARAM)\\w*+([:?+]?=.*)?");

  /** Android's build has these in the environment of all that it starts. */
  private static final List<String> ANDROID =
      List.of(
          "TARGET_BUILD_VARIANT",
          "TARGET_PRODUCT",
          "TARGET_DEVICE",
          "TARGET_BOARD_PLATFORM",
          "ANDROID_BUILD_TOP");

  private Callers() {}

  /** The variables that they give, but for those which the top Makefile decides. */
  static Set<String> variablesOf(SourceTree tree) {
    Set<String> names = new HashSet<>(ANDROID);
    tree.entries("").keySet().stream()
        .filter(CALLER.asMatchPredicate())
        .flatMap(path -> settingsIn(tree.textOrEmpty(path)))
        .forEach(setting -> names.add(setting.getKey()));
    String top = tree.textOrEmpty("Makefile");

    names.removeIf(
        name ->
            name.matches("(SUB|SRC)?ARCH")
                || Pattern.compile("\\b" + name + "\\s*+[:+?]?=").matcher(top).find());
    return names;
  }

  /** What the scripts and Makefiles of one folder give to make, as far as their text shows. */
  public static Stream<Map.Entry<String, String>> settingsFrom(SourceTree tree, String folder) {
    String place = Matcher.quoteReplacement(MakePaths.absolute(folder));
    return tree.entries(folder).keySet().stream()
        .filter(CALLER.asMatchPredicate().or("Makefile"::equals))
        .map(name -> tree.textOrEmpty(TreePaths.join(folder, name)))
        .flatMap(text -> settingsIn(OWN_FOLDER.matcher(text).replaceAll(place)));
  }

  /** A variable that collects make's options holds settings in its value. */
  private static Stream<Map.Entry<String, String>> settingsIn(String text) {
    return ShellWords.commandsIn(text).stream()
        .filter(Callers::reachesMake)
        .flatMap(List::stream)
        .flatMap(
            word ->
                OPTIONS.matcher(word).matches()
                    ? Stream.of(word.replaceFirst("^[^=]*+=?", "").split("\\s++"))
                    : Stream.of(word))
        .map(SETTING::matcher)
        .filter(Matcher::matches)
        .map(setting -> Map.entry(setting.group(1), setting.group(2)));
  }

  private static boolean reachesMake(List<String> command) {
    return command.get(0).equals("export")
        || OPTIONS.matcher(command.get(0)).matches()
        || command.stream().anyMatch(MAKE.asMatchPredicate());
  }
}
