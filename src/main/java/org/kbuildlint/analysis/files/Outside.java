package org.kbuildlint.analysis.files;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.preprocessor.Inclusions;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Tells the files that are not Kbuild's business. */
public final class Outside {
  private static final Pattern ASIDE = Pattern.compile("(?i)documentation|docs?");
  private static final Pattern MAIN = Pattern.compile("(?m)^(?:\\w++[ \\t]++){0,3}main[ \\t]*+\\(");

  /** The other is tried at every character, and this only where the word is. */
  private static final Pattern MAIN_NAME = Pattern.compile("main[ \\t]*+\\(");

  private static final Pattern HOSTED =
      Pattern.compile("#\\s*+include\\s*+<(stdio|stdlib|unistd|string|stdint|sys/\\w++)\\.h>");
  private static final Pattern IN_KERNEL =
      Pattern.compile(
          "<linux/(module|kernel|slab|init|device|platform_device|delay|interrupt|mutex|spinlock)\\.h>|__KERNEL__");
  private static final Pattern OWN_RULES =
      Pattern.compile(
          "(?m)^([^#\t\n=:]*+:[^=\n]*+\n\t|include |\\w{0,40}(PROG|CFLAGS|SRC)\\w*+\\s*+[:+?]?=)");
  private static final Pattern KERNEL_LIST =
      Pattern.compile("(?m)^[ \\t]*+(obj|lib)-(y|\\$[({]CONFIG_\\w++[)}])[ \\t]*+[:+?]?=");
  private static final Pattern MAY_LIST_MODULE =
      Pattern.compile("(?m)^[ \\t]*+(obj-[m$]|-?include\\b|obj-y.*/(\\s|$))");
  private static final Pattern ANDROID_MODULE =
      Pattern.compile("(?m)^[^#\n]*(\\.ko\\b|KernelModule|DLKM|\\sM=)");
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
          "Build");

  private final SourceTree tree;
  private final Dialect dialect;
  private final BuildGraph graph;
  private final Set<String> readFolders;
  private final Map<String, Map<String, String>> scriptsBySource = new HashMap<>();
  private final Map<String, Optional<String>> reasons = new HashMap<>();
  private final Map<String, Optional<String>> firmReasons = new HashMap<>();

  public Outside(SourceTree tree, Dialect dialect, BuildGraph graph) {
    this.tree = tree;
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
    if (ASIDE.matcher(name).matches()
        && (folder.equals("Documentation") || !hasKernelList(folder))) {
      return Optional.of(folder + "/ holds documentation");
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

  /** Such a folder holds what is kept for reference, like the source of a shipped binary. */
  private boolean isForReading(String folder) {
    Set<String> names = tree.entries(folder).keySet();
    return (TreePaths.nameOf(folder).matches("examples?")
            || names.stream().anyMatch(name -> name.matches(".*\\.(ihex|HEX|H16)"))
            || names.stream().anyMatch(name -> name.startsWith("README")) && !hasKernelCode(folder))
        && names.stream().noneMatch(name -> dialect.isFolderMakefile(folder + "/" + name))
        && tree.filesWithin(folder).stream().allMatch(file -> graph.nodesOf(file).isEmpty());
  }

  /** A Makefile that has rules but none of Kbuild's lists, or that builds its folder by itself. */
  private boolean hasOwnBuild(String folder) {
    String makefile = tree.textOrEmpty(folder + "/Makefile");
    boolean isOwn =
        Dialects.buildsModule(makefile) && makefile.contains("-C") && !isOnlyBuiltIn(folder)
            || !Dialects.hasLists(makefile)
                && !tree.isFile(folder + "/Kbuild")
                && !makefile.contains("$(obj)")
                && OWN_RULES.matcher(makefile).find()
                && dialect.isFolderMakefile(folder + "/Makefile");
    return isOwn
        || ANDROID_MODULE.matcher(tree.textOrEmpty(folder + "/Android.mk")).find()
            && dialect.isClosed()
        || OTHER_BUILD_FILES.stream()
            .filter(file -> tree.isFile(folder + "/" + file))
            .anyMatch(
                file ->
                    !(dialect.isClosed() && hasKernelList(folder))
                        && !(file.startsWith("Android") && hasKernelCode(folder)));
  }

  private String kbuildTextOf(String folder) {
    return tree.textOrEmpty(folder + "/Kbuild") + "\n" + tree.textOrEmpty(folder + "/Makefile");
  }

  /** Whether the folder lists units as a part of a kernel does. */
  private boolean hasKernelList(String folder) {
    return KERNEL_LIST.matcher(kbuildTextOf(folder)).find();
  }

  /** A build of such a folder by itself gives no module. */
  private boolean isOnlyBuiltIn(String folder) {
    return dialect.isClosed()
        && hasKernelList(folder)
        && !MAY_LIST_MODULE.matcher(kbuildTextOf(folder)).find();
  }

  private boolean hasKernelCode(String folder) {
    return tree.entries(folder).keySet().stream()
        .filter(Sources::isSource)
        .map(name -> tree.textOrEmpty(folder + "/" + name))
        .anyMatch(text -> IN_KERNEL.matcher(text).find() && !HOSTED.matcher(text).find());
  }

  /** Why a source that nothing builds is none of Kbuild's, if it is not. */
  public Optional<String> reasonFor(String path) {
    String folder = TreePaths.folderOf(path);
    String name = TreePaths.nameOf(path);
    if (name.endsWith(".mod.c")
        || name.startsWith(".")
        || tree.isFile(TreePaths.join(folder, "." + name + ".cmd"))
        || tree.isFile(path + "_shipped")) {
      return Optional.of("an earlier build wrote it");
    }
    if (!dialect.isClosed()
        && graph.folders().stream()
            .skip(1)
            .noneMatch(module -> TreePaths.isWithin(folder, module.path()))
        && graph.sources().stream()
            .noneMatch(source -> TreePaths.folderOf(source).equals(folder))) {
      return Optional.of("it lies in no module's folder");
    }
    return reasonForFolder(folder)
        .or(() -> scriptThatUses(path).map(script -> script + " uses it"))
        .or(() -> Optional.of("it is a program by itself").filter(reason -> isProgram(path)))
        .or(() -> Optional.of("it is written for user space").filter(reason -> isUserSpace(path)));
  }

  /** A module's package often holds its tools too, which another Makefile builds. */
  private boolean isUserSpace(String path) {
    String text = tree.textOrEmpty(path);
    return !dialect.isClosed() && HOSTED.matcher(text).find() && !IN_KERNEL.matcher(text).find();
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
      String text = name.matches("[^.]*|.*\\.(sh|pl|py)") ? tree.textOrEmpty(script) : "";
      if (text.startsWith("#!")) {
        Inclusions.namesIn(text)
            .forEach(source -> scripts.putIfAbsent(TreePaths.nameOf(source), script));
      }
    }
    return scripts;
  }

  private boolean isProgram(String path) {
    String text = tree.textOrEmpty(path);
    return MAIN_NAME.matcher(text).find()
        && MAIN.matcher(text).find()
        && (HOSTED.matcher(text).find() || !text.contains("<linux/"));
  }
}
