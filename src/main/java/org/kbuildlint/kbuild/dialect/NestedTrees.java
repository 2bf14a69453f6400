package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Whole Kbuild trees in subfolders, such as the kernel that a BSP keeps beside its modules. */
public final class NestedTrees {
  private static final List<String> MARKS = List.of("/" + MakePaths.BUILD_SCRIPT, "/Kconfig");

  private NestedTrees() {}

  /** Whether the folder is the top of one. */
  public static boolean isTop(SourceTree tree, String folder) {
    return hasScripts(tree, folder) || hasMenuAndLists(tree, folder);
  }

  /** Whether the folder has Kbuild's scripts, and a Makefile that calls them. */
  static boolean hasScripts(SourceTree tree, String folder) {
    return tree.isFile(TreePaths.join(folder, MakePaths.BUILD_SCRIPT))
        && ParsedMakefile.at(tree, TreePaths.join(folder, "Makefile")).reads("build");
  }

  /** A module may have a menu of its own too, but it has the kernel build it. */
  private static boolean hasMenuAndLists(SourceTree tree, String folder) {
    String makefile = TreePaths.join(folder, "Makefile");
    return Dialects.hasMainMenu(tree, TreePaths.join(folder, "Kconfig"))
        && (tree.isFile(makefile) || tree.isFile(TreePaths.join(folder, "Kbuild")))
        && !KbuildText.at(tree, makefile).callsKernel()
        && tree.filesWithin(folder).stream()
            .filter(path -> List.of("Makefile", "Kbuild").contains(TreePaths.nameOf(path)))
            .flatMap(path -> KbuildText.at(tree, path).lists())
            .anyMatch(list -> list.stem().equals("obj") && list.endsIn("y"));
  }

  /** The top folder of each. */
  public static List<String> in(SourceTree tree) {
    return in(tree, folder -> true);
  }

  /** The same among some folders, whose test comes before any file is read. */
  public static List<String> in(SourceTree tree, Predicate<String> among) {
    return tree.files().stream()
        .flatMap(
            path ->
                MARKS.stream()
                    .filter(path::endsWith)
                    .map(mark -> path.substring(0, path.length() - mark.length())))
        .distinct()
        .filter(among)
        .filter(folder -> isTop(tree, folder))
        .toList();
  }

  /** The files that lie in none of them. */
  public static Stream<String> filesBeside(SourceTree tree) {
    List<String> tops = in(tree);
    return tree.files().stream()
        .filter(path -> tops.stream().noneMatch(top -> TreePaths.isWithin(path, top)));
  }
}
