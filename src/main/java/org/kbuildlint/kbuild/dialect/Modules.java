package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.Set;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** One out-of-tree module, or a collection of them. The kernel that builds them is elsewhere. */
final class Modules extends Dialect {

  private final BuildTemplates templates;

  Modules(SourceTree tree) {
    super(tree, Start.MODULES);
    templates = new BuildTemplates(tree);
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

  @Override
  public List<String> misnamedMakefiles() {
    return Dialects.misnamedMakefiles(tree);
  }

  @Override
  public BuildFiles files() {
    return templates;
  }

  /** That of the module, as from Linux 6.13, so that it is the same alone and in a collection. */
  @Override
  public String workingFolder(String first) {
    return first;
  }

  @Override
  public String placeOf(String folder) {
    return MakePaths.absolute(folder);
  }

  /** A module's callers are evaluated instead, and any variable may open its conditionals. */
  @Override
  public Set<String> callersVariables() {
    return Set.of();
  }

  @Override
  public boolean isFolderMakefile(String path) {
    return super.isFolderMakefile(templates.productOf(path))
        && templates.storedAs(path).equals(path);
  }

  /** The variable that would hold the module's top folder is set by its own wrapper. */
  @Override
  public String included(String path) {
    return path.startsWith("/") && tree.isFile(path.substring(1)) ? path.substring(1) : path;
  }

  @Override
  public String buildOf(String first) {
    return first;
  }

  @Override
  public boolean hasArchitectures() {
    return false;
  }

  private boolean isModuleMakefile(String path) {
    KbuildText text = KbuildText.at(tree, path);
    boolean isKbuild = TreePaths.nameOf(path).startsWith("Kbuild");
    return text.listsModules()
        || isKbuild && wrapperIn(TreePaths.folderOf(path)).isPresent()
        || text.hasLists() && (isKbuild || tree.isFile("Kconfig") || text.buildsModule());
  }
}
