package org.kbuildlint.analysis;

import java.util.List;
import org.kbuildlint.source.Note;

/**
 * Why a file or a symbol can be built, or why not.
 *
 * @param possible false only where that is proved
 * @param verdict one sentence
 */
public record Explanation(boolean possible, String verdict, List<Reason> reasons) {
  /**
   * The evidence that some architectures share.
   *
   * @param architectures sorted; none in a tree that has no architectures
   * @param summary one sentence, such as the condition under which the file is built
   */
  public record Reason(List<String> architectures, String summary, List<Note> notes) {}
}
