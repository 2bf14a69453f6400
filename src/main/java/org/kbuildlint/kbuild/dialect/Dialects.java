package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Tells from a tree's files which project's conventions it follows. */
public final class Dialects {
  private static final Pattern MAIN_MENU = Pattern.compile("(?m)^[ \\t]*+mainmenu\\b");
  private static final Pattern LIST =
      Pattern.compile("(?m)^(?:@\\w++@)*+[ \\t]*+(obj|lib)-(y|m|[$@][^\\s=]*?)[ \\t]*+[:+?]?=");
  private static final Pattern MODULE_BUILD =
      Pattern.compile("\\s(M|SUBDIRS|KBUILD_EXTMOD)=|KERNELRELEASE");
  private static final Pattern MISNAMED =
      Pattern.compile("(?i)(GNU)?makefile(\\.\\w++)?|kbuild(\\.\\w++)?");

  private Dialects() {}

  /** Nothing if the tree is not built with Kbuild. */
  public static Optional<Dialect> of(SourceTree tree) {
    return closed(tree)
        .or(
            () ->
                Optional.<Dialect>of(new Modules(tree))
                    .filter(modules -> !modules.marks().isEmpty()));
  }

  /** Nothing unless the tree has a Kconfig root of its own. */
  public static Optional<Dialect> closed(SourceTree tree) {
    if (BusyBox.matches(tree)) {
      return Optional.of(new BusyBox(tree));
    }
    if (UClibc.matches(tree)) {
      return Optional.of(new UClibc(tree));
    }
    if (UBoot.matches(tree)) {
      return Optional.of(new UBoot(tree));
    }
    boolean hasRules = NestedTrees.hasScripts(tree, "");
    List<String> kconfigs =
        tree.isFile("Kconfig") ? List.of("Kconfig") : Globs.expand(tree, "arch/*/Kconfig");
    boolean hasMainMenu = kconfigs.stream().anyMatch(path -> hasMainMenu(tree, path));
    if (hasRules && (hasMainMenu || !kconfigs.isEmpty() && tree.isFolder("arch"))) {
      return Optional.of(new Dialect(tree, Dialect.Start.TOP_RULES));
    }
    Optional<String> script = OwnScript.in(tree).filter(found -> hasMainMenu);
    if (script.isPresent()) {
      return script.map(own -> Xen.matches(tree) ? new Xen(tree, own) : new OwnScript(tree, own));
    }
    Dialect modules = new Modules(tree);
    Supplier<Stream<String>> makefiles =
        () -> NestedTrees.filesBeside(tree).filter(modules::isFolderMakefile);
    boolean hasTop = tree.isFile("Kbuild") || tree.isFile("Makefile");
    if (hasTop
        && !callsKernel(tree.textOrEmpty("Makefile"))
        && (hasMainMenu || tree.isFile("Rules.make"))
        && (tree.isFile("Kbuild")
            || makefiles
                .get()
                .map(tree::textOrEmpty)
                .anyMatch(
                    text ->
                        text.contains("obj-") || text.contains("lib-") || text.contains("-y ")))) {
      return Optional.of(new Dialect(tree, Dialect.Start.TOP_LISTS));
    }
    return Optional.empty();
  }

  /** Whether a Makefile's text starts a kernel's make for a module, which no whole tree does. */
  static boolean callsKernel(String makefile) {
    return makefile
        .lines()
        .anyMatch(
            line -> line.contains(" -C ") && line.contains(" M=") && !line.matches(".*(#|echo).*"));
  }

  static boolean hasMainMenu(SourceTree tree, String kconfig) {
    return MAIN_MENU.matcher(tree.textOrEmpty(kconfig)).find();
  }

  /** The files that list modules under a name that Kbuild does not look for, and nothing reads. */
  public static List<String> misnamedMakefiles(SourceTree tree) {
    Dialect modules = new Modules(tree);
    return NestedTrees.filesBeside(tree)
        .filter(path -> MISNAMED.matcher(TreePaths.nameOf(path)).matches())
        .filter(
            path ->
                tree.entries(TreePaths.folderOf(path)).keySet().stream()
                    .map(name -> TreePaths.join(TreePaths.folderOf(path), name))
                    .noneMatch(modules::isFolderMakefile))
        .filter(path -> Modules.listsModules(tree.textOrEmpty(path)))
        .toList();
  }

  /** Whether a Makefile's text assigns to one of Kbuild's lists of units. */
  public static boolean hasLists(String makefile) {
    return LIST.matcher(makefile).find();
  }

  /** Whether a Makefile's text can be run by hand, to build its folder against a kernel. */
  public static boolean buildsModule(String makefile) {
    return MODULE_BUILD.matcher(makefile).find();
  }
}
