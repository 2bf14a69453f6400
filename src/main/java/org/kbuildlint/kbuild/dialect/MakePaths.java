package org.kbuildlint.kbuild.dialect;

import org.kbuildlint.source.TreePaths;

/**
 * Paths as make spells them. Makefiles do arithmetic on absolute paths, so the tree gets a fixed,
 * made-up place, which keeps results the same wherever it really lies.
 */
public final class MakePaths {
  public static final String ROOT = "/<tree>";
  public static final String KERNEL = "/<kernel>";
  public static final String BUILD_SCRIPT = "scripts/Makefile.build";

  private MakePaths() {}

  /**
   * The name without the tree's own place or a leading {@code ./}, and otherwise as it is spelt.
   */
  public static String relative(String name) {
    // Modules put the kernel's place before their own, as in $(KERNEL_SRC)/$(M).
    int place = name.startsWith("/") ? name.lastIndexOf(ROOT) : -1;
    String rest = place >= 0 ? "." + name.substring(place + ROOT.length()) : name;
    while (rest.startsWith("./")) {
      rest = rest.substring(rest.startsWith(".//") ? 3 : 2);
    }
    return rest;
  }

  public static String pathOf(String name) {
    return TreePaths.normalize(relative(name));
  }

  public static String absolute(String name) {
    return TreePaths.join(ROOT, name);
  }
}
