package org.kbuildlint.preprocessor;

import java.util.List;

/**
 * One block of a conditional: the lines after an {@code #if}, {@code #elif} or {@code #else}.
 *
 * @param directive as it is written, on one line and without comments
 * @param test what it asks, beyond that the branches before it were not taken
 * @param line where the directive starts
 * @param firstLine the one after the directive
 * @param endLine that of the directive which ends the block
 * @param nested the conditionals right inside, each as its branches
 */
public record Branch(
    String directive,
    Expr test,
    int line,
    int firstLine,
    int endLine,
    Content content,
    List<List<Branch>> nested) {

  /** What a block is there for. Of its own lines, a later kind outranks an earlier one. */
  public enum Content {
    NOTHING,
    /** Only {@code #define} and {@code #undef}. */
    DEFINITIONS,
    CODE,
    /** It stops the build or warns, as {@code #error} does; or it holds only blocks that do. */
    COMPLAINT
  }

  public boolean holds(int number) {
    return number >= firstLine && number < endLine;
  }

  public boolean isElse() {
    return directive.equals("#else");
  }
}
