package org.kbuildlint.kbuild.project;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.SourceTree;

/** The release of Linux that a top Makefile states. */
record Release(int version, int patchLevel) {
  static final Release NEWEST = new Release(Integer.MAX_VALUE, 0);

  /** A longer number is a year, by which boot loaders count. */
  private static final Pattern NUMBERS =
      Pattern.compile("(?m)^VERSION *+:?= *+([2-9]|\\d\\d)\\s++PATCHLEVEL *+:?= *+(\\d{1,3})\\b");

  /** A tree that states none is taken for the newest. */
  static Release of(SourceTree tree) {
    Matcher numbers = NUMBERS.matcher(tree.textOrEmpty("Makefile"));
    return numbers.find()
        ? new Release(Integer.parseInt(numbers.group(1)), Integer.parseInt(numbers.group(2)))
        : tree.isFile("Rules.make") ? new Release(2, 4) : NEWEST;
  }

  boolean isAtLeast(int otherVersion, int otherPatchLevel) {
    return version > otherVersion || version == otherVersion && patchLevel >= otherPatchLevel;
  }
}
