package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.shell.Effect;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Reads what the scripts and Makefiles that start a tree's make give to it, as Android's do. */
public final class Callers {
  /** The name of a variable that collects make's options, such as {@code KERNEL_MAKE_ARGS}. */
  private static final Pattern OPTIONS =
      Pattern.compile("\\w{0,40}(MAKE|KBUILD|KERNEL)\\w{0,40}(OPT|ARG|FLAG|ENV|PARAM)\\w*+");

  /** Android's build has these in the environment of all that it starts. */
  private static final List<String> ANDROID =
      List.of(
          "TARGET_BUILD_VARIANT",
          "TARGET_PRODUCT",
          "TARGET_DEVICE",
          "TARGET_BOARD_PLATFORM",
          "ANDROID_BUILD_TOP");

  /** What every caller passes, and the analysis has its own values for. */
  private static final Set<String> MODELLED =
      Set.of("ARCH", "SUBARCH", "SRCARCH", "KBUILD_EXTMOD", "SUBDIRS", "KERNELRELEASE", "PWD");

  private Callers() {}

  /** The variables that those at the top give, but for the ones that the top Makefile decides. */
  static Set<String> variablesOf(SourceTree tree) {
    Stream<String> given =
        tree.entries("").keySet().stream()
            .filter(Callers::isCaller)
            .flatMap(path -> settingsIn(tree, path))
            .map(Map.Entry::getKey);
    return Stream.concat(ANDROID.stream(), given)
        .filter(name -> isOpen(tree, name))
        .collect(Collectors.toSet());
  }

  /**
   * The variables that a folder's Makefile gives to the kernel's make, if it starts one. A wrapper
   * beside a {@code Kbuild} may pass its {@code CONFIG_} variables by computed names, so all of
   * those count.
   */
  public static List<String> variablesPassedIn(SourceTree tree, String folder) {
    String path = TreePaths.join(folder, "Makefile");
    KbuildText text = KbuildText.at(tree, path);
    if (!text.makefile().source().contains("-C") || !text.buildsModule()) {
      return List.of();
    }
    Stream<String> own =
        tree.isFile(TreePaths.join(folder, "Kbuild"))
            ? text.makefile().assignedNames().stream().filter(name -> name.startsWith("CONFIG_"))
            : Stream.empty();
    return Stream.concat(
            own,
            text.makefile()
                .all(Statement.RecipeLine.class)
                .flatMap(line -> settingsIn(line, KbuildText.TOOLS))
                .map(Map.Entry::getKey))
        .filter(name -> isOpen(tree, name))
        .toList();
  }

  private static boolean isOpen(SourceTree tree, String name) {
    return !MODELLED.contains(name)
        && !ParsedMakefile.at(tree, "Makefile").assignedNames().contains(name);
  }

  private static boolean isCaller(String name) {
    return FileKind.of(name) == FileKind.SHELL_SCRIPT
            && !name.startsWith("configure")
            && !name.startsWith("dkms.conf")
        || name.endsWith(".mk")
            && (name.startsWith("Android") || name.contains("kernel") || name.equals("kenv.mk"));
  }

  /** What the scripts and Makefiles of one folder give to make, as far as their text shows. */
  public static Stream<Map.Entry<String, String>> settingsFrom(SourceTree tree, String folder) {
    return tree.entries(folder).keySet().stream()
        .filter(name -> isCaller(name) || name.equals("Makefile"))
        .flatMap(name -> settingsIn(tree, TreePaths.join(folder, name)));
  }

  private static Stream<Map.Entry<String, String>> settingsIn(SourceTree tree, String path) {
    String place = MakePaths.absolute(TreePaths.folderOf(path));
    Map<String, String> values =
        Map.of("PWD", place, "CURDIR", place, "MAKE", Invocation.MAKE, "Q", "");
    return FileKind.of(path) == FileKind.MAKEFILE
        ? ParsedMakefile.at(tree, path)
            .statements()
            .flatMap(statement -> settingsIn(statement, values))
        : settingsIn(Invocation.in(tree.textOrEmpty(path), values));
  }

  private static Stream<Map.Entry<String, String>> settingsIn(
      Statement statement, Map<String, String> values) {
    if (statement instanceof Statement.Assign assign
        && (assign.exports() || OPTIONS.matcher(assign.name().text()).matches())) {
      return settingsOf(assign.name().text(), assign.value().outline(values).strip());
    }
    return statement.texts().stream()
        .filter(text -> text.text().contains("="))
        .flatMap(text -> settingsIn(Invocation.in(text.outline(values), values)));
  }

  private static Stream<Map.Entry<String, String>> settingsIn(List<Invocation> commands) {
    return commands.stream()
        .filter(Callers::reachesMake)
        .flatMap(command -> command.settings().stream())
        .flatMap(setting -> settingsOf(setting.name(), setting.value().text()));
  }

  /** A variable that collects make's options holds settings in its value. */
  private static Stream<Map.Entry<String, String>> settingsOf(String name, String value) {
    if (OPTIONS.matcher(name).matches()) {
      return Word.split(value).stream()
          .flatMap(word -> Invocation.Setting.of(new Word(word, Condition.TRUE, null)).stream())
          .flatMap(setting -> settingsOf(setting.name(), setting.value().text()));
    }
    return name.length() > 1 && name.equals(name.toUpperCase(Locale.ROOT)) && !Unknowns.isIn(name)
        ? Stream.of(Map.entry(name, value))
        : Stream.empty();
  }

  private static boolean reachesMake(Invocation command) {
    return command.program().equals("export")
        || command.settings().stream()
            .anyMatch(setting -> OPTIONS.matcher(setting.name()).matches())
        || command.words().stream().anyMatch(word -> Effect.MAKES.isProgram(word.text()));
  }
}
