package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What sets one project's use of Kbuild apart. The defaults are those of Linux. Everything else is
 * read from the tree's own files.
 */
public class Dialect {
  /** Where the build starts. */
  public enum Start {
    /** At the default goal of the top Makefile, whose recipes descend into the folders. */
    TOP_RULES,
    /** At the lists of the top Makefile, in a tree that lacks Kbuild's own scripts. */
    TOP_LISTS,
    /** At each module's folder, as {@code make M=folder} does. */
    MODULES
  }

  private static final Pattern BUILD_OUTPUT =
      Pattern.compile(
          "(^|/)(include/(generated|config)(/|$)|include/linux/(autoconf|version|utsrelease)\\.h$|(Module\\.symvers|System\\.map|vmlinux(\\.o)?|modules\\.order)$)");

  private static final int MAX_MARKS = 4;

  final SourceTree tree;
  private final Start start;

  Dialect(SourceTree tree, Start start) {
    this.tree = tree;
    this.start = start;
  }

  public final SourceTree tree() {
    return tree;
  }

  public final Start start() {
    return start;
  }

  /** Whether the tree's Kconfig declares every symbol that there is. */
  public final boolean isClosed() {
    return start != Start.MODULES;
  }

  /** A sentence that says what kind of tree this is, and which files show it. */
  public final String recognition() {
    List<String> marks = marks();
    String shown = String.join(", ", marks.subList(0, Math.min(marks.size(), MAX_MARKS)));
    String rest = marks.size() > MAX_MARKS ? " and " + (marks.size() - MAX_MARKS) + " more" : "";
    return "recognized " + kind() + ", from " + shown + rest;
  }

  /** What the tree is, in words. A baseline keeps them, to tell when that changes. */
  public final String description() {
    return kind();
  }

  String kind() {
    return start == Start.TOP_RULES
        ? "a whole Kbuild tree"
        : "a whole Kbuild tree without Kbuild's scripts";
  }

  /** The files that list modules where Kbuild will not find them. */
  public List<String> misnamedMakefiles() {
    return List.of();
  }

  /** The files by which the tree is recognized. */
  List<String> marks() {
    return present("Makefile", "Kbuild", "Kconfig", "Rules.make", MakePaths.BUILD_SCRIPT);
  }

  final List<String> present(String... paths) {
    return Stream.of(paths).filter(tree::isFile).toList();
  }

  /** What stands before a symbol's name in make. */
  public String prefix() {
    return "CONFIG_";
  }

  /** The words by which a file may refer to a symbol. A macro may add the prefix to a bare name. */
  public Stream<String> spellingsOf(String symbol) {
    return Stream.of(symbol, prefix() + symbol, prefix() + symbol + "_MODULE");
  }

  /** The starts of the comments in sources of which the build makes code. */
  public List<String> marksOfEmbeddedCode() {
    return List.of();
  }

  public BuildFiles files() {
    return path -> BuildFiles.bounded(tree, path);
  }

  /** The top Makefile's lists that name each folder by an object which is linked there. */
  public List<String> listsOfLinkedFolders() {
    return List.of();
  }

  /** The Makefile that is run for each folder. */
  public String buildScript() {
    return MakePaths.BUILD_SCRIPT;
  }

  /** What is read before each folder's Makefile, besides the files that Kbuild's script names. */
  public List<String> prelude() {
    return tree.isFile(MakePaths.BUILD_SCRIPT) ? List.of() : List.of(KbuildHelpers.PATH);
  }

  /** The lists whose objects are linked into the image. */
  public List<String> builtInLists() {
    return List.of("obj-y");
  }

  /** Pattern rules for every folder beyond Kbuild's, each as a target and its prerequisite. */
  public List<String> patternRules() {
    return List.of();
  }

  /** The values of {@code ARCH} that build a folder under {@code arch/}. */
  public List<String> namesOfArchitecture(String folder) {
    return List.of(folder);
  }

  /** The variables that the build systems around the tree give to its make. */
  public Set<String> callersVariables() {
    return Callers.variablesOf(tree);
  }

  /** Whether the tree has Kbuild's rules, by which its top Makefile starts the build. */
  public final boolean hasRules() {
    return start == Start.TOP_RULES;
  }

  /** Whether it is a whole tree whose top Makefile only lists what Kbuild's rules would build. */
  public final boolean isBare() {
    return start == Start.TOP_LISTS;
  }

  /** What {@code obj} and {@code src} are in a folder. */
  public String placeOf(String folder) {
    return folder.isEmpty() ? "." : folder;
  }

  /** The folder in which commands start, given the first that the build entered on its way. */
  public String workingFolder(String first) {
    return "";
  }

  /** The text that is read in place of a Makefile which the tree counts on, but does not hold. */
  public Optional<String> standInFor(String path) {
    return path.equals(KbuildHelpers.PATH) ? Optional.of(KbuildHelpers.text()) : Optional.empty();
  }

  /** The folder of the project's {@code conf} program. */
  public String confFolder() {
    return "scripts/kconfig";
  }

  /** The candidates for the file that Kconfig starts at, best first. */
  public List<String> kconfigRoots(String architecture) {
    return List.of("Kconfig", "arch/" + architecture + "/Kconfig");
  }

  /**
   * The symbol that names the architecture, if the configuration picks it instead of {@code ARCH}.
   */
  public Optional<String> architectureSymbol() {
    return Optional.empty();
  }

  /** Whether there is one build for each folder under {@code arch/}. */
  public boolean hasArchitectures() {
    return true;
  }

  /** The symbols that something other than Kconfig may define. */
  public Set<String> outsideSymbols() {
    return Set.of();
  }

  /** Those among them that a board with these values may have, if its values tell. */
  public Optional<Set<String>> outsideSymbolsOn(Function<String, Optional<String>> values) {
    return Optional.empty();
  }

  /** The further programs that one build makes, each with the macros that tell it to the code. */
  public Map<String, Set<String>> stages() {
    return Map.of();
  }

  /** The variables that only the stages of the build set. */
  public Set<String> stageVariables() {
    return Set.of();
  }

  /**
   * The variables of a stage that a sub-make with this {@code obj} starts; none if it is no stage.
   */
  public Map<String, Value> stage(String obj) {
    return Map.of();
  }

  /** The file that the build adds to a device tree of this name, or to those of such a chip. */
  public Optional<String> deviceTreeAddedFor(String name) {
    return Optional.empty();
  }

  /** The endings of the paths that the build may make of one word in a board's string. */
  public Stream<String> filesNamedBy(String symbol, String word) {
    String stem =
        FileKind.isBlob(word)
            ? TreePaths.withoutSuffix(word)
            : TreePaths.replaceEnd(word, ".o", "");
    return Stream.of(word, stem + ".dts", stem + ".dtso");
  }

  /**
   * Whether the build installs a header for programs, which may use it though the tree does not.
   */
  public boolean isExported(String header) {
    return ("/" + header).contains("/uapi/");
  }

  /** Whether configuring writes the file. What it would say comes from Kconfig instead. */
  public boolean isConfiguration(String path) {
    return path.equals(".config") || path.startsWith("include/config/auto.conf");
  }

  /** Whether every configured or built tree has the path, though no clean one does. */
  public boolean isBuildOutput(String path) {
    return BUILD_OUTPUT.matcher(path).find();
  }

  /** Whether a Makefile is a part of Kbuild itself, and so says nothing about any one folder. */
  public boolean isKbuildScript(String path) {
    return TreePaths.folderOf(path).equals("scripts") && TreePaths.nameOf(path).indexOf('.') > 0;
  }

  /** The top Makefile, and the scripts that Kbuild may read along with a folder's Makefile. */
  public final Stream<ParsedMakefile> scripts() {
    return Stream.of(
            "Makefile", buildScript(), "Rules.m*", "scripts/Makefile.*", "scripts/Kbuild.*")
        .flatMap(pattern -> Globs.expand(tree, pattern).stream())
        .distinct()
        .map(path -> ParsedMakefile.at(tree, path));
  }

  /** The file that an {@code include} of this path means. */
  public String included(String path) {
    return path;
  }

  /** What tells one run of the build from another, given the first folder that it entered. */
  public String buildOf(String first) {
    return "";
  }

  /** Whether the top Makefile's rules compile objects themselves, without Kbuild's lists. */
  public boolean compilesAtTop() {
    return false;
  }

  /** Whether a file is a Kbuild Makefile by its name. */
  public boolean isFolderMakefile(String path) {
    return TreePaths.nameOf(path).equals("Makefile") || TreePaths.nameOf(path).equals("Kbuild");
  }

  /** Whether a file is a Kconfig file by its name. */
  public boolean isKconfig(String path) {
    return TreePaths.nameOf(path).startsWith("Kconfig") && FileKind.of(path) == FileKind.KCONFIG;
  }

  /** The file that plain make reads in a folder, if it or one that it includes calls Kbuild. */
  public final Optional<String> wrapperIn(String folder) {

    return Stream.of("GNUmakefile", "makefile", "Makefile")
        .map(name -> files().storedAs(TreePaths.join(folder, name)))
        .filter(tree::isFile)
        .filter(
            path ->
                KbuildText.at(tree, path).buildsModule()
                    || KbuildText.at(tree, path)
                        .includedNames()
                        .map(name -> KbuildText.at(tree, TreePaths.join(folder, name)))
                        .anyMatch(
                            included -> included.buildsModule() && included.entersOtherFolder()))
        .findFirst();
  }
}
