package org.kbuildlint.kbuild.dialect;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.shell.Invocation;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What Kbuild's conventions make of a Makefile's syntax tree, without evaluating it. */
public record KbuildText(ParsedMakefile makefile) {
  /** Stands for the compiler, the assembler and the linker in the outline of a command. */
  public static final String TOOLCHAIN = "<toolchain>";

  /** The variables that name programs, and the one that only silences a recipe. */
  public static final Map<String, String> TOOLS =
      Map.of(
          "Q",
          "",
          "RM",
          "rm",
          "MAKE",
          Invocation.MAKE,
          "CC",
          TOOLCHAIN,
          "HOSTCC",
          TOOLCHAIN,
          "CPP",
          TOOLCHAIN,
          "AS",
          TOOLCHAIN,
          "LD",
          TOOLCHAIN);

  /** The variables that tell a kernel's make which module to build. */
  public static final List<String> MODULE_VARIABLES = List.of("M", "KBUILD_EXTMOD", "SUBDIRS");

  /** Starts a prerequisite that lies in the target's folder. */
  public static final String BESIDE = "$(@D)/";

  public static KbuildText at(SourceTree tree, String path) {
    return new KbuildText(ParsedMakefile.at(tree, path));
  }

  /** The values that are known in any Makefile of a folder, for {@link MakeText#outline}. */
  public static Map<String, String> valuesIn(String folder) {
    Map<String, String> values = new HashMap<>(TOOLS);
    Stream.of("src", "obj").forEach(name -> values.put(name, MakePaths.absolute(folder)));
    Stream.of("srctree", "objtree").forEach(name -> values.put(name, MakePaths.ROOT));
    return values;
  }

  /**
   * The shell text of a line of a recipe, or of a {@code cmd_} variable, which Kbuild runs as one.
   */
  public static Optional<MakeText> recipeIn(Statement statement) {
    if (statement instanceof Statement.Assign assign && assign.name().text().startsWith("cmd_")) {
      return Optional.of(assign.value());
    }
    return statement instanceof Statement.RecipeLine line
        ? Optional.of(line.command())
        : Optional.empty();
  }

  /** The outlines of the commands that a statement gives to {@code $(shell)}. */
  public static Stream<String> shellCallsIn(Statement statement, Map<String, String> values) {
    return statement.texts().stream()
        .flatMap(text -> text.calls(Builtin.SHELL))
        .map(call -> call.arguments().get(0).outline(values));
  }

  /** Whether an include in a build script is the one that reads the folder's own Makefile. */
  public static boolean includesFoldersMakefile(Statement.Include include) {
    return include.files().variables().anyMatch("kbuild-file"::equals)
        || include
            .files()
            .outlines(Map.of())
            .anyMatch(
                name -> name.strip().endsWith("/Makefile") || name.strip().endsWith("/Kbuild"));
  }

  /**
   * For a build script: its rules about the files of the folder at hand, as pattern rules that hold
   * in any. Each is a target and its prerequisites, with blanks between them.
   */
  public Stream<String> rulesForAnyFolder() {
    return makefile
        .all(Statement.RuleHead.class)
        .filter(rule -> rule.pattern() == null)
        .flatMap(rule -> inAnyFolder(rule.targets(), rule));
  }

  /**
   * The same for its static pattern rules that make one kind of object from another, as {@code
   * %.init.o} is made.
   */
  Stream<String> staticRulesForObjects() {
    return makefile
        .all(Statement.RuleHead.class)
        .flatMap(
            rule ->
                Stream.ofNullable(rule.pattern())
                    .filter(pattern -> pattern.text().strip().endsWith(".o"))
                    .flatMap(pattern -> inAnyFolder(pattern, rule)));
  }

  /** For a build script: whether a pattern rule takes a device tree from outside the folder. */
  public boolean makesBlobsFromAfar() {
    return makefile
        .all(Statement.RuleHead.class)
        .filter(rule -> rule.targets().text().contains("%.dtb") || rule.pattern() != null)
        .flatMap(rule -> rule.prerequisites().words().stream())
        .filter(word -> word.text().contains("%") && FileKind.isDeviceTree(word.text()))
        .anyMatch(word -> namesInFolder(word).anyMatch(String::isEmpty));
  }

  /** Whether an assignment spells out the name of a compiled device tree, or of its object. */
  public boolean listsBlobs() {
    return makefile
        .assignments()
        .flatMap(assign -> assign.value().words().stream())
        .filter(word -> word.isLiteral() && StringUtils.containsNone(word.text(), "*%"))
        .anyMatch(word -> FileKind.isBlob(TreePaths.replaceEnd(word.text(), ".o", "")));
  }

  private static Stream<String> inAnyFolder(MakeText targets, Statement.RuleHead rule) {
    List<String> prerequisites =
        namesInFolder(rule.prerequisites()).takeWhile(name -> !name.isEmpty()).toList();
    return namesInFolder(targets)
        .filter(target -> !target.isEmpty() && !prerequisites.isEmpty())
        .flatMap(target -> asPatternRule(target, prerequisites).stream());
  }

  /**
   * For each word, the plain name that follows {@code $(obj)/} or {@code $(src)/}; else an empty
   * one.
   */
  private static Stream<String> namesInFolder(MakeText words) {
    return Word.split(words.outline(Map.of("obj", "<here>", "src", "<here>"))).stream()
        .map(
            word ->
                word.startsWith("<here>/") && !Unknowns.isIn(word)
                    ? word.substring("<here>/".length())
                    : "");
  }

  private static Optional<String> asPatternRule(String target, List<String> prerequisites) {
    String start = target.contains("%") ? "" : "%/";
    Stream<String> objects =
        prerequisites.stream()
            .skip(1)
            .filter(name -> name.endsWith(".o") && !name.contains("%"))
            .map(BESIDE::concat);
    return Optional.of(
            Stream.concat(Stream.of(start + target, start + prerequisites.get(0)), objects)
                .collect(Collectors.joining(" ")))
        .filter(rule -> rule.startsWith("%") && (start + prerequisites.get(0)).startsWith("%"));
  }

  /** The lists that it assigns. */
  public Stream<ListName> lists() {
    return makefile.possibleAssignments().flatMap(assign -> ListName.of(assign).stream());
  }

  /** Whether it assigns to one of Kbuild's lists of units. */
  public boolean hasLists() {
    return lists().anyMatch(ListName::holdsUnits);
  }

  /**
   * Whether it assigns to {@code obj-m}, or to a list that a symbol or a configure step may make
   * that.
   */
  public boolean listsModules() {
    return lists()
        .anyMatch(
            list ->
                list.stem().equals("obj")
                    && (list.endsIn("m")
                        || list.endsInSymbol()
                        || list.ending().text().startsWith("@")));
  }

  /** The folders that it, or a comment in it, gives to a kernel's make as those of modules. */
  public Stream<String> moduleFolders() {
    return Stream.concat(makefile.textsWith("="), makefile.comments())
        .filter(
            text -> MODULE_VARIABLES.stream().anyMatch(name -> text.text().contains(name + "=")))
        .flatMap(text -> text.outlines(Map.of()))
        .flatMap(KbuildText::moduleFoldersIn);
  }

  /** The same for shell text. */
  public static Stream<String> moduleFoldersIn(String commands) {
    return Invocation.in(commands).stream()
        .flatMap(command -> command.settings().stream())
        .filter(setting -> MODULE_VARIABLES.contains(setting.name()))
        .map(setting -> setting.value().text());
  }

  /** Whether it can be run by hand, to build its folder against a kernel. */
  public boolean buildsModule() {
    return makefile.reads("KERNELRELEASE")
        || MODULE_VARIABLES.stream().anyMatch(name -> makefile.source().contains(name + "="))
            && moduleFolders().findAny().isPresent();
  }

  /** Whether some command in it, or in a comment, changes make's folder. */
  public boolean entersOtherFolder() {
    return Stream.concat(makefile.textsWith("-C"), makefile.comments())
        .flatMap(text -> text.words().stream())
        .anyMatch(word -> word.text().startsWith("-C"));
  }

  /** Whether it starts a kernel's make for a module, which no whole tree does. */
  public boolean callsKernel() {
    return makefile
        .textsWith(" M=")
        .flatMap(text -> Invocation.in(text.outline(TOOLS)).stream())
        .anyMatch(
            command ->
                !command.isHarmless()
                    && command.words().stream().anyMatch(word -> word.text().equals("-C"))
                    && command.settings().stream().anyMatch(setting -> setting.name().equals("M")));
  }

  /** The names of the files that it includes, less any variable for their folder. */
  public Stream<String> includedNames() {
    return makefile.all(Statement.Include.class).flatMap(KbuildText::namesOf);
  }

  /** The same for one line. */
  public static Stream<String> namesOf(Statement.Include include) {
    return include.files().words().stream()
        .map(name -> PathPattern.of(name.outline(Map.of()), "").glob());
  }

  /** Whether it has an {@code include}, be it in the text of an {@code $(eval)}. */
  public boolean includesFiles() {
    return includedNames().findAny().isPresent()
        || makefile
            .textsWith("include")
            .flatMap(text -> text.calls(Builtin.EVAL))
            .anyMatch(
                call ->
                    ParsedMakefile.parse(makefile.path(), call.arguments().get(0).outline(Map.of()))
                        .all(Statement.Include.class)
                        .findAny()
                        .isPresent());
  }

  /** Whether it has a rule for one of these targets. */
  public boolean hasTarget(Set<String> names) {
    return makefile
        .all(Statement.RuleHead.class)
        .flatMap(rule -> rule.targets().words().stream())
        .anyMatch(target -> names.contains(target.text()));
  }
}
