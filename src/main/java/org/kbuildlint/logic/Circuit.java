package org.kbuildlint.logic;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;

/**
 * Conjunctions over named variables, each made once. A literal is a node or its negative, and the
 * constants are those of {@link SatSolver}. Not safe to share between threads.
 */
public final class Circuit {
  static final int NO_RIVALRY = 0;

  private static final int FIRST_ROOM = 1 << 4;
  private static final int VARIABLE = 0;

  private final Map<Object, Integer> variables = new HashMap<>();
  private Object[] names = new Object[FIRST_ROOM];
  private int[] shallow = new int[FIRST_ROOM];
  private int[] deep = new int[FIRST_ROOM];
  private int[] depths = new int[FIRST_ROOM];

  /** The conjunctions by their operands, with open addressing. A map would box millions of keys. */
  private int[] table = new int[2 * FIRST_ROOM];

  /** By {@link #indexOf}: the number of a set of literals of which at most one can hold. */
  private int[] rivalryByLiteral = new int[2 * FIRST_ROOM];

  private int rivalries;

  private int size = SatSolver.TRUE + 1;

  /**
   * Equal names give the same variable.
   *
   * @param depth a guess at how much lies behind it. A search tries the shallow way first.
   */
  public int variable(Object name, int depth) {
    Integer node = variables.get(name);
    if (node == null) {
      node = add(VARIABLE, VARIABLE, depth);
      names[node] = name;
      variables.put(name, node);
    }
    return node;
  }

  public int and(int left, int right) {
    int plain = Clauses.plainConjunction(left, right);
    if (plain != Clauses.NEEDS_GATE) {
      return plain;
    }
    int order = depthOf(left) - depthOf(right);
    return order < 0 || order == 0 && left < right
        ? conjunction(left, right)
        : conjunction(right, left);
  }

  private int conjunction(int first, int second) {
    int node = table[slotFor(first, second)];
    if (node == 0) {
      node = add(first, second, depthOf(second) + 1);
      table[slotFor(first, second)] = node;
    }
    return node;
  }

  private int slotFor(int first, int second) {
    int hash = (first * 0x9E37_79B1 + second) * 0x85EB_CA6B;
    int slot = (hash ^ hash >>> 15) & table.length - 1;
    while (table[slot] != 0 && (shallow[table[slot]] != first || deep[table[slot]] != second)) {
      slot = slot + 1 & table.length - 1;
    }
    return slot;
  }

  private int add(int first, int second, int depth) {
    if (size == shallow.length) {
      grow();
    }
    shallow[size] = first;
    deep[size] = second;
    depths[size] = depth;
    return size++;
  }

  private void grow() {
    names = Arrays.copyOf(names, 2 * size);
    shallow = Arrays.copyOf(shallow, 2 * size);
    deep = Arrays.copyOf(deep, 2 * size);
    depths = Arrays.copyOf(depths, 2 * size);
    rivalryByLiteral = Arrays.copyOf(rivalryByLiteral, 4 * size);
    table = new int[4 * size];
    for (int node = 0; node < size; node++) {
      if (isConjunction(node)) {
        table[slotFor(shallow[node], deep[node])] = node;
      }
    }
  }

  /**
   * Notes that no two of the literals can hold at once. That must follow from the circuit alone; it
   * spares a search from finding it out pair by pair.
   */
  public void noteRivals(Collection<Integer> literals) {
    rivalries++;
    for (int literal : literals) {
      if (Math.abs(literal) != SatSolver.TRUE && rivalryOf(literal) == NO_RIVALRY) {
        rivalryByLiteral[indexOf(literal)] = rivalries;
      }
    }
  }

  /** They count from 1. */
  int rivalryOf(int literal) {
    return rivalryByLiteral[indexOf(literal)];
  }

  int rivalries() {
    return rivalries;
  }

  /** For arrays with a place for each literal. */
  static int indexOf(int literal) {
    return literal > 0 ? 2 * literal : 1 - 2 * literal;
  }

  int depthOf(int literal) {
    return depths[Math.abs(literal)];
  }

  /** One more than any node. */
  int size() {
    return size;
  }

  /** False for the negative of one, which is a disjunction. */
  boolean isConjunction(int literal) {
    return literal > 0 && shallow[literal] != VARIABLE;
  }

  int shallowOperand(int conjunction) {
    return shallow[conjunction];
  }

  int deepOperand(int conjunction) {
    return deep[conjunction];
  }

  Object nameOf(int variable) {
    return names[variable];
  }
}
