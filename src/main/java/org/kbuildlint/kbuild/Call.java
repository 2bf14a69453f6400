package org.kbuildlint.kbuild;

import java.util.List;
import java.util.Map;
import org.kbuildlint.make.value.Word;

/**
 * A sub-make that a run starts.
 *
 * @param word what names the folder, and when it is entered
 */
record Call(Node from, Word word, Callee callee, List<Word> goals, Purpose purpose) {
  /**
   * What is started.
   *
   * @param obj the folder, or the stage's name
   * @param script the Makefile; null for Kbuild's own, which reads the folder's
   * @param variables those on the command line, each with its values
   */
  record Callee(String obj, String script, Map<String, List<Word>> variables) {}

  /** What the caller wants of the folder. */
  enum Purpose {
    /** A recipe names it. */
    PLAIN,
    /** A recipe names it, and links its {@code obj-y}. */
    PLAIN_BUILT_IN,
    /** It is in a list such as {@code lib-y}. */
    LISTED,
    /** It is in {@code subdir-y} or {@code subdir-m}, which link nothing. */
    VISITED,
    /** It is in a list of the top Makefile, which links its {@code obj-y}. */
    BUILT_IN,
    /** It is in {@code obj-y}, and so is linked if the caller is. */
    AS_CALLER,
    /** It is in {@code obj-m}. */
    MODULAR;

    boolean isListed() {
      return this != PLAIN && this != PLAIN_BUILT_IN;
    }
  }
}
