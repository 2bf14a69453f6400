package org.kbuildlint.analysis.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.preprocessor.GlobalSymbols;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.RustFile;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Tells the files that are not Kbuild's business. */
public final class Outside {
  public static final String LONE_PROGRAM = "it is a program by itself";

  private static final Set<String> HOSTED_HEADERS =
      Set.of("stdio.h", "stdlib.h", "unistd.h", "string.h", "stdint.h");
  private static final Set<String> KERNEL_HEADERS =
      Stream.of(
              "module kernel slab init device platform_device delay interrupt mutex spinlock"
                  .split(" "))
          .map(name -> "linux/" + name + ".h")
          .collect(Collectors.toSet());
  private static final List<String> OTHER_BUILD_FILES =
      List.of(
          "Makefile.am",
          "CMakeLists.txt",
          "meson.build",
          "configure",
          "configure.ac",
          "GNUmakefile",
          "makefile",
          "SConstruct",
          "Android.bp",
          "Android.mk",
          "setup.py",
          "Cargo.toml",
          "Build");

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final NameIndex names;
  private final Set<String> readFolders;
  private final Map<String, Map<String, String>> scriptsBySource = new HashMap<>();
  private final Map<String, Optional<String>> reasons = new HashMap<>();
  private final Map<String, Optional<String>> firmReasons = new HashMap<>();

  public Outside(Dialect dialect, BuildGraph graph, NameIndex names) {
    this.tree = dialect.tree();
    this.names = names;
    this.dialect = dialect;
    this.graph = graph;
    readFolders =
        graph.scripts().keySet().stream().map(TreePaths::folderOf).collect(Collectors.toSet());
  }

  /** Why a folder is none of Kbuild's, if it is not. */
  public Optional<String> reasonForFolder(String folder) {
    Optional<String> known = reasons.get(folder);
    if (known == null) {
      known = findReason(folder);
      reasons.put(folder, known);
    }
    return known;
  }

  /** Whether a file lies where a recipe starts a make that is not Kbuild. */
  public boolean isForeign(String path) {
    String folder = TreePaths.folderOf(path);
    return graph.foreignFolders().contains(folder) && !readFolders.contains(folder);
  }

  /** The same, where the reason holds whatever the Makefiles may list beyond what we know. */
  public Optional<String> firmReasonFor(String folder) {
    Optional<String> known = firmReasons.get(folder);
    if (known == null) {
      known =
          folder.isEmpty()
                  || readFolders.contains(folder)
                      && !dialect.isClosed()
                      && ownFirmReason(folder).isEmpty()
              ? Optional.empty()
              : ownFirmReason(folder).or(() -> firmReasonFor(TreePaths.folderOf(folder)));
      firmReasons.put(folder, known);
    }
    return known;
  }

  private Optional<String> ownFirmReason(String folder) {
    String name = TreePaths.nameOf(folder);
    if (folder.equals("tools")) {
      return Optional.of("tools/ holds tools");
    }
    if (Guesses.isDocumentation(folder)
        && (folder.equals("Documentation") || !hasKernelList(folder))) {
      return Optional.of(folder + "/ holds documentation");
    }
    if (tree.isFolder(folder + "/Bindings") && tree.isFolder(folder + "/src")) {
      return Optional.of(folder + "/ is a copy of the kernel's device trees");
    }
    if (tree.isFolder(folder + "/bin")
        && Stream.of("/lib/gcc", "/lib/clang", "/lib64/clang")
            .anyMatch(own -> tree.isFolder(folder + own))) {
      return Optional.of(folder + "/ holds a toolchain");
    }
    if (name.equals("generated") && folder.contains("include/")) {
      return Optional.of("the build writes " + folder + "/");
    }
    return Optional.of(folder + "/ is a whole Kbuild tree, to be analysed by itself")
        .filter(reason -> !readFolders.contains(folder) && NestedTrees.isTop(tree, folder));
  }

  private Optional<String> findReason(String folder) {
    Optional<String> firm = folder.isEmpty() ? Optional.empty() : ownFirmReason(folder);
    if (folder.isEmpty() || firm.isPresent()) {
      return firm;
    }
    if (!readFolders.contains(folder)
        && (graph.foreignFolders().contains(folder) || hasOwnBuild(folder))) {
      return Optional.of(folder + "/ has a build system of its own");
    }
    if (isForReading(folder)) {
      return Optional.of(
          folder + "/ is kept for reference: it has no Makefile, and nothing in it is listed");
    }
    return readFolders.contains(folder) && !dialect.isClosed()
        ? Optional.empty()
        : reasonForFolder(TreePaths.folderOf(folder));
  }

  /** Whether a folder holds what is kept for reference, like the source of a shipped binary. */
  private boolean isForReading(String folder) {
    return Guesses.isForReference(tree, folder, this::hasKernelCode)
        && tree.entries(folder).keySet().stream()
            .noneMatch(name -> dialect.isFolderMakefile(folder + "/" + name))
        && tree.filesWithin(folder).stream().allMatch(file -> graph.nodesOf(file).isEmpty());
  }

  /** A Makefile that has rules but none of Kbuild's lists, or that builds its folder by itself. */
  private boolean hasOwnBuild(String folder) {

    KbuildText makefile = KbuildText.at(tree, folder + "/Makefile");
    boolean isOwn =
        makefile.buildsModule() && makefile.entersOtherFolder() && !isOnlyBuiltIn(folder)
            || !makefile.hasLists()
                && !tree.isFile(folder + "/Kbuild")
                && !makefile.makefile().reads("obj")
                && hasOwnRules(makefile)
                && dialect.isFolderMakefile(folder + "/Makefile");
    return isOwn
        || dialect.isClosed() && isAndroidModule(folder)
        || OTHER_BUILD_FILES.stream()
            .filter(file -> tree.isFile(folder + "/" + file))
            .anyMatch(
                file ->
                    !(dialect.isClosed() && hasKernelList(folder))
                        && !(file.startsWith("Android") && hasKernelCode(folder)));
  }

  private static boolean hasOwnRules(KbuildText text) {
    return text.makefile()
        .statements()
        .anyMatch(
            statement ->
                statement instanceof Statement.RecipeLine
                    || statement instanceof Statement.Include include && !include.optional()
                    || statement instanceof Statement.Assign assign
                        && !assign.name().text().contains(".")
                        && Stream.of("PROG", "CFLAGS", "SRC")
                            .anyMatch(assign.name().text()::contains));
  }

  private boolean isAndroidModule(String folder) {
    return ParsedMakefile.at(tree, folder + "/Android.mk")
        .statements()
        .flatMap(statement -> statement.texts().stream())
        .anyMatch(
            text ->
                Stream.of(".ko", "KernelModule", "DLKM", " M=").anyMatch(text.text()::contains));
  }

  private Stream<KbuildText> makefilesOf(String folder) {
    return Stream.of("/Kbuild", "/Makefile").map(name -> KbuildText.at(tree, folder + name));
  }

  /** Whether the folder lists units as a part of a kernel does. */
  private boolean hasKernelList(String folder) {
    return makefilesOf(folder)
        .flatMap(KbuildText::lists)
        .anyMatch(list -> list.holdsUnits() && (list.endsIn("y") || list.endsInSymbol()));
  }

  /** A build of such a folder by itself gives no module. */
  private boolean isOnlyBuiltIn(String folder) {
    return dialect.isClosed()
        && hasKernelList(folder)
        && makefilesOf(folder).noneMatch(Outside::mayListModule);
  }

  private static boolean mayListModule(KbuildText text) {
    return text.includesFiles()
        || text.makefile()
            .assignments()
            .anyMatch(
                assign ->
                    ListName.of(assign)
                        .filter(
                            list ->
                                list.stem().equals("obj")
                                    && (!list.endsIn("y")
                                        || assign.value().words().stream()
                                            .anyMatch(word -> word.text().endsWith("/"))))
                        .isPresent());
  }

  /** The names that a source includes in angle brackets. */
  private Stream<String> systemHeadersOf(String source) {
    return Outline.of(tree, source).includes().stream()
        .filter(include -> include.form() == Include.Form.SEARCHED)
        .map(Include::operand);
  }

  private boolean usesLibc(String source) {
    return systemHeadersOf(source)
        .anyMatch(name -> HOSTED_HEADERS.contains(name) || name.startsWith("sys/"));
  }

  private boolean usesKernel(String source) {
    return systemHeadersOf(source).anyMatch(KERNEL_HEADERS::contains)
        || Outline.of(tree, source).probes().anyMatch(probe -> probe.name().equals("__KERNEL__"));
  }

  private boolean hasKernelCode(String folder) {
    return tree.entries(folder).keySet().stream()
        .filter(FileKind::isSource)
        .anyMatch(name -> usesKernel(folder + "/" + name) && !usesLibc(folder + "/" + name));
  }

  /** Why a source that nothing builds is none of Kbuild's, if it is not. */
  public Optional<String> reasonFor(String path) {
    String folder = TreePaths.folderOf(path);
    String name = TreePaths.nameOf(path);
    if (path.endsWith(".h") && dialect.isExported(path)) {
      return Optional.of("it is exported for programs to use");
    }
    if (name.endsWith(".mod.c")
        || name.startsWith(".")
        || tree.isFile(TreePaths.join(folder, "." + name + ".cmd"))
        || tree.isFile(path + "_shipped")) {
      return Optional.of("an earlier build wrote it");
    }
    if (!dialect.isClosed()
        && graph.folders().stream()
            .skip(1)
            .noneMatch(
                module -> TreePaths.isWithin(/* path= */ folder, /* folder= */ module.path()))
        && graph.sources().stream()
            .noneMatch(source -> TreePaths.folderOf(source).equals(folder))) {
      return Optional.of("it lies in no module's folder");
    }
    return reasonForFolder(folder)
        .or(() -> scriptThatUses(path).map(script -> script + " uses it"))
        .or(() -> Optional.of(LONE_PROGRAM).filter(reason -> isProgram(path)))
        .or(() -> Optional.of("it is written for user space").filter(reason -> isUserSpace(path)));
  }

  /** A module's package often holds its tools too, which another Makefile builds. */
  private boolean isUserSpace(String path) {
    return !dialect.isClosed() && usesLibc(path) && !usesKernel(path);
  }

  private Optional<String> scriptThatUses(String path) {
    return Optional.ofNullable(
        scriptsBySource
            .computeIfAbsent(TreePaths.folderOf(path), this::scriptsIn)
            .get(TreePaths.nameOf(path)));
  }

  /** For each name of a source, the first script of the folder that spells it. */
  private Map<String, String> scriptsIn(String folder) {
    Map<String, String> scripts = new HashMap<>();
    for (String name : tree.entries(folder).keySet()) {
      String script = TreePaths.join(folder, name);
      String text =
          !name.contains(".") || FileKind.of(name).runsCommands() ? tree.textOrEmpty(script) : "";
      if (text.startsWith("#!")) {
        PathWord.withSuffix(text, "cS")
            .forEach(source -> scripts.putIfAbsent(TreePaths.nameOf(source.text()), script));
      }
    }
    return scripts;
  }

  /** One that its Makefile means Kbuild to build, but lists in vain, is no program by itself. */
  private boolean isProgram(String path) {
    if (!FileKind.isSource(path)) {
      return path.endsWith(".rs")
          && RustFile.at(tree, path).hasMain()
          && names.asProgram(path).findAny().isEmpty();
    }
    return GlobalSymbols.hasMain(tree, path)
        && (usesLibc(path) || systemHeadersOf(path).noneMatch(name -> name.startsWith("linux/")))
        && names.asProgram(path).findAny().isEmpty();
  }
}
