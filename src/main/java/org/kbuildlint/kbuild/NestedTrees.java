package org.kbuildlint.kbuild;

import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Whole Kbuild trees in subfolders, such as the kernel that a BSP keeps beside its modules. */
public final class NestedTrees {
  private NestedTrees() {}

  /** Whether the folder has Kbuild's scripts, and a Makefile that calls them. */
  public static boolean isTop(SourceTree tree, String folder) {
    return tree.isFile(TreePaths.join(folder, Workspace.BUILD_SCRIPT))
        && tree.textOrEmpty(TreePaths.join(folder, "Makefile")).contains("$(build)=");
  }

  /** The top folder of each. */
  public static List<String> in(SourceTree tree) {
    String script = "/" + Workspace.BUILD_SCRIPT;
    return tree.files().stream()
        .filter(path -> path.endsWith(script))
        .map(path -> path.substring(0, path.length() - script.length()))
        .filter(folder -> isTop(tree, folder))
        .toList();
  }

  /** The files that lie in none of them. */
  static Stream<String> filesBeside(SourceTree tree) {
    List<String> tops = in(tree);
    return tree.files().stream()
        .filter(path -> tops.stream().noneMatch(top -> TreePaths.isWithin(path, top)));
  }
}
