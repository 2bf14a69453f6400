package org.kbuildlint.logic;

import java.util.HashMap;
import java.util.Map;

/**
 * A circuit in the making, as clauses. A literal is a positive variable or its negative, and each
 * conjunction gets one variable of its own.
 */
public abstract class Clauses {
  public static final int TRUE = 1;
  public static final int FALSE = -1;

  /** What {@link #plainConjunction} gives where a new gate is needed. */
  static final int NEEDS_GATE = 0;

  private final Map<Long, Integer> conjunctions = new HashMap<>();

  Clauses() {}

  public abstract int newVariable();

  /** At least one of the literals holds from now on. */
  public abstract void require(int... clause);

  /** The conjunction of two literals, if it is a constant or one of them. */
  static int plainConjunction(int left, int right) {
    if (left == FALSE || right == FALSE || left == -right) {
      return FALSE;
    }
    return left == TRUE || left == right ? right : right == TRUE ? left : NEEDS_GATE;
  }

  /** A literal that holds just when both do. */
  public final int and(int left, int right) {
    int plain = plainConjunction(left, right);
    // The multiplier keeps Long.hashCode, which folds the halves together, from colliding.
    return plain != NEEDS_GATE
        ? plain
        : conjunctions.computeIfAbsent(
            Math.min(left, right) * 0x1_9E37_79B1L + Math.max(left, right),
            absent -> {
              int both = newVariable();
              require(-both, left);
              require(-both, right);
              require(both, -left, -right);
              return both;
            });
  }
}
