package org.kbuildlint.analysis;

import org.kbuildlint.source.Location;

/**
 * A file's class, and what it follows from.
 *
 * @param includer the file whose fate this one shares, or null
 * @param reason a clause that says why, where the build graph does not; else null
 * @param place where the reason is found, or null
 */
public record Verdict(FileClass fileClass, String includer, String reason, Location place) {
  static Verdict of(FileClass fileClass) {
    return new Verdict(fileClass, null, null, null);
  }

  static Verdict because(FileClass fileClass, String reason) {
    return new Verdict(fileClass, null, reason, null);
  }
}
