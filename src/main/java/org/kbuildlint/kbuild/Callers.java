package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.SourceTree;

/**
 * The build systems and scripts around a whole tree that start its make, such as Android's. What
 * they give it may have any value.
 */
final class Callers {
  private static final Pattern CALLER =
      Pattern.compile(
          ".*\\.(sh|bash|bb|bbappend|spec)|Android.*\\.mk|.*kernel.*\\.mk|build\\.config.*|kenv\\.mk");
  private static final Pattern SETTING = Pattern.compile("(?s)([A-Z][A-Z0-9_]++)[:?+]?=.*");
  private static final Pattern MAKE =
      Pattern.compile("[@+-]*+(g?make|\\$[({]?MAKE[)}]?|oe_runmake)");
  private static final Pattern OPTIONS =
      Pattern.compile("(?s)\\w*(MAKE|KBUILD|KERNEL)\\w*(OPT|ARG|FLAG|ENV|PARAM)\\w*+([:?+]?=.*)?");

  /** Android's build has these in the environment of all that it starts. */
  private static final List<String> ANDROID =
      List.of(
          "TARGET_BUILD_VARIANT",
          "TARGET_PRODUCT",
          "TARGET_DEVICE",
          "TARGET_BOARD_PLATFORM",
          "ANDROID_BUILD_TOP");

  private Callers() {}

  /** The variables that they give, but for those which the top Makefile or Kconfig decides. */
  static Set<String> variablesOf(Project project) {
    SourceTree tree = project.workspace.tree;
    Set<String> names = new HashSet<>(ANDROID);
    tree.entries("").keySet().stream()
        .filter(CALLER.asMatchPredicate())
        .flatMap(path -> ShellWords.commandsIn(tree.textOrEmpty(path)).stream())
        .filter(Callers::reachesMake)
        .flatMap(List::stream)
        .flatMap(word -> ShellWords.commandsIn(word.replaceFirst("=", "= ")).stream())
        .flatMap(List::stream)
        .map(SETTING::matcher)
        .filter(Matcher::matches)
        .forEach(setting -> names.add(setting.group(1)));
    String top = tree.textOrEmpty("Makefile");
    String prefix = project.dialect.prefix();
    names.removeIf(
        name ->
            name.matches("(SUB|SRC)?ARCH")
                || project.variables.containsKey(name)
                || Pattern.compile("\\b" + name + "\\s*+[:+?]?=").matcher(top).find()
                || name.startsWith(prefix)
                    && project.catalog().declares(name.substring(prefix.length())));
    return names;
  }

  private static boolean reachesMake(List<String> command) {
    return command.get(0).equals("export")
        || OPTIONS.matcher(command.get(0)).matches()
        || command.stream().anyMatch(MAKE.asMatchPredicate());
  }
}
