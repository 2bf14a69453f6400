package org.kbuildlint.logic;

import java.util.function.IntBinaryOperator;

/**
 * The latest results of a commutative operation on diagrams whose nodes are never collected.
 *
 * <p>Makefiles repeat operations: a variable is expanded anew for each target and folder that reads
 * it. The kernel's own cache is of no help there, since the inner steps of a few large operations
 * overwrite all of it.
 */
final class RecentResults {
  private static final int SLOT_BITS = 15;

  /** 2^64 over the golden ratio, which spreads keys that are close. */
  private static final long SPREAD = 0x9E3779B97F4A7C15L;

  private final IntBinaryOperator operation;
  private final long[] operands = new long[1 << SLOT_BITS];
  private final int[] results = new int[1 << SLOT_BITS];
  private long hits;

  RecentResults(IntBinaryOperator operation) {
    this.operation = operation;
  }

  /** Neither node is a constant, so no pair looks like an empty slot. */
  int of(int left, int right) {
    long pair = (long) Math.min(left, right) << Integer.SIZE | Math.max(left, right);
    int slot = (int) (pair * SPREAD >>> Long.SIZE - SLOT_BITS);
    if (operands[slot] == pair) {
      hits++;
    } else {
      results[slot] = operation.applyAsInt(left, right);
      operands[slot] = pair;
    }
    return results[slot];
  }

  long hits() {
    return hits;
  }
}
