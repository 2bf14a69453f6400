package org.kbuildlint.kbuild;

import java.util.List;
import java.util.regex.Pattern;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** One out-of-tree module, or a collection of them. The kernel that builds them is elsewhere. */
final class Modules extends Dialect {
  private static final Pattern MODULE_LIST =
      Pattern.compile("(?m)^[ \\t]*+obj-(m|\\$[({]CONFIG_\\w++[)}])[ \\t]*+[:+?]?=");

  Modules(SourceTree tree) {
    super(tree, Start.MODULES);
  }

  @Override
  String kind() {
    return "out-of-tree module code";
  }

  @Override
  List<String> marks() {
    return NestedTrees.filesBeside(tree)
        .filter(this::isFolderMakefile)
        .filter(this::isModuleMakefile)
        .toList();
  }

  private boolean isModuleMakefile(String path) {
    String text = tree.textOrEmpty(path);
    return MODULE_LIST.matcher(text).find()
        || TreePaths.nameOf(path).equals("Kbuild")
            && Dialects.hasWrapper(tree, TreePaths.folderOf(path))
        || Dialects.hasLists(text)
            && (path.endsWith("Kbuild") || tree.isFile("Kconfig") || Dialects.buildsModule(text));
  }
}
