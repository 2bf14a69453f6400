package org.kbuildlint.kbuild.dialect;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The Xen hypervisor: its tools and its architecture come from a file above its folder, and its top
 * Makefile lists each folder by the object that is linked there.
 */
final class Xen extends OwnScript implements BuildFiles {
  private static final String SETTINGS_PATH = "../Config.mk";
  private static final String SETTINGS =
      """
      export XEN_TARGET_ARCH := $(ARCH)
      override SRCARCH := $(patsubst %32,%,$(patsubst %64,%,$(ARCH:_64=)))
      CONFIG_XEN_INSTALL_SUFFIX :=
      """
          + KbuildHelpers.text();
  private static final List<String> TOP_LISTS = List.of("ALL_OBJS-y", "ALL_LIBS-y", "ARCH_LIBS-y");

  Xen(SourceTree tree, String script) {
    super(tree, script);
  }

  static boolean matches(SourceTree tree) {
    return tree.textOrEmpty("Makefile").contains("XEN_TARGET_ARCH");
  }

  @Override
  String kind() {
    return "the Xen hypervisor";
  }

  @Override
  public List<String> namesOfArchitecture(String folder) {
    return switch (folder) {
      case "x86" -> List.of("x86_64");
      case "arm" -> List.of("arm32", "arm64");
      default -> List.of(folder + "64");
    };
  }

  @Override
  public String confFolder() {
    return "tools/kconfig";
  }

  @Override
  public Optional<String> standInFor(String path) {
    return path.equals(SETTINGS_PATH) ? Optional.of(SETTINGS) : super.standInFor(path);
  }

  @Override
  public Set<String> outsideSymbols() {
    return Set.of("XEN_INSTALL_SUFFIX");
  }

  @Override
  public BuildFiles files() {
    return this;
  }

  @Override
  public String text(String path) throws IOException {
    return BuildFiles.bounded(tree, path);
  }

  /** Its {@code build.mk} is what Linux calls {@code Kbuild}. */
  @Override
  public String storedAs(String path) {
    String own = TreePaths.join(TreePaths.folderOf(path), "build.mk");
    return TreePaths.nameOf(path).equals("Kbuild") && tree.isFile(own) ? own : path;
  }

  @Override
  public List<String> listsOfLinkedFolders() {
    return TOP_LISTS;
  }

  @Override
  public boolean isExported(String header) {
    return header.startsWith("include/public/");
  }
}
