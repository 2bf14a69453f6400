package org.kbuildlint.kbuild.project;

import org.apache.commons.lang3.math.NumberUtils;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.SourceTree;

/** The release of Linux that a top Makefile states. */
record Release(int version, int patchLevel) {
  static final Release NEWEST = new Release(Integer.MAX_VALUE, 0);

  /** A tree that states none is taken for the newest. */
  static Release of(SourceTree tree) {
    Release stated = new Release(numberOf(tree, "VERSION"), numberOf(tree, "PATCHLEVEL"));
    // A larger number is a year, by which boot loaders count.
    boolean isOfLinux = stated.version >= 2 && stated.version < 100 && stated.patchLevel >= 0;
    return isOfLinux ? stated : tree.isFile("Rules.make") ? new Release(2, 4) : NEWEST;
  }

  private static int numberOf(SourceTree tree, String variable) {
    return ParsedMakefile.at(tree, "Makefile")
        .assignments()
        .filter(assign -> assign.name().text().equals(variable))
        .findFirst()
        .map(assign -> NumberUtils.toInt(assign.value().text().strip(), -1))
        .orElse(-1);
  }

  boolean isAtLeast(int otherVersion, int otherPatchLevel) {
    return version > otherVersion || version == otherVersion && patchLevel >= otherPatchLevel;
  }
}
