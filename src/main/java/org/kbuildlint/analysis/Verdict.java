package org.kbuildlint.analysis;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.source.Location;

/**
 * A file's class, and what it follows from.
 *
 * @param includer the file whose fate this one shares, or null
 * @param outermostIncluder the last of the chain of such files, or null
 * @param reason a clause that says why, where the build graph does not; else null
 * @param place where the reason is found, or null
 */
public record Verdict(
    FileClass fileClass,
    @Nullable String includer,
    @Nullable String outermostIncluder,
    @Nullable String reason,
    @Nullable Location place) {
  static Verdict of(FileClass fileClass) {
    return new Verdict(fileClass, null, null, null, null);
  }

  static Verdict because(FileClass fileClass, String reason) {
    return because(fileClass, reason, null);
  }

  static Verdict because(FileClass fileClass, String reason, @Nullable Location place) {
    return new Verdict(fileClass, null, null, reason, place);
  }

  /**
   * @param ofIncluder null for a file that gets no class
   */
  static Verdict through(FileClass fileClass, String includer, @Nullable Verdict ofIncluder) {
    String outermost =
        ofIncluder == null || ofIncluder.outermostIncluder == null
            ? includer
            : ofIncluder.outermostIncluder;
    return new Verdict(fileClass, includer, outermost, null, null);
  }
}
