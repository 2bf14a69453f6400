package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.syntax.KconfigParser;
import org.kbuildlint.kconfig.syntax.Statement.Kind;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Tells from a tree's files which project's conventions it follows. */
public final class Dialects {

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
        && !KbuildText.at(tree, "Makefile").callsKernel()
        && (hasMainMenu || tree.isFile("Rules.make"))
        && (tree.isFile("Kbuild")
            || makefiles
                .get()
                .anyMatch(path -> KbuildText.at(tree, path).lists().findAny().isPresent()))) {
      return Optional.of(new Dialect(tree, Dialect.Start.TOP_LISTS));
    }
    return Optional.empty();
  }

  static boolean hasMainMenu(SourceTree tree, String kconfig) {
    return tree.textOrEmpty(kconfig).contains("mainmenu")
        && KconfigParser.statementsOf(tree, kconfig).stream()
            .anyMatch(statement -> statement.kind == Kind.MAIN_MENU);
  }

  /** The files that list modules under a name that Kbuild does not look for, and nothing reads. */
  public static List<String> misnamedMakefiles(SourceTree tree) {
    Dialect modules = new Modules(tree);
    return NestedTrees.filesBeside(tree)
        .filter(
            path ->
                FileKind.of(path) == FileKind.MAKEFILE
                    && List.of("gnumakefile", "makefile", "kbuild")
                        .contains(
                            TreePaths.withoutSuffix(TreePaths.nameOf(path))
                                .toLowerCase(Locale.ROOT)))
        .filter(
            path ->
                tree.entries(TreePaths.folderOf(path)).keySet().stream()
                    .map(name -> TreePaths.join(TreePaths.folderOf(path), name))
                    .noneMatch(modules::isFolderMakefile))
        .filter(path -> KbuildText.at(tree, path).listsModules())
        .toList();
  }
}
