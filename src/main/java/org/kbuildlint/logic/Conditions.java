package org.kbuildlint.logic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A table of conditions, which keeps them canonical. An analysis has one shared table, and each run
 * of make has a {@linkplain #local local} one, so that no run can fill another's or change its
 * order.
 *
 * <p>Conditions of different tables may be combined. That happens in the local table that the
 * thread has {@linkplain #using in use}, if one of them is of that table, and else in the shared
 * one.
 *
 * <p>No library's diagrams serve: a tree needs thousands of tables that start with no room, gain
 * variables as they go, and give up on an operation that takes too long.
 */
public final class Conditions {
  /** What is done with two conditions. */
  enum Operator {
    AND,
    OR,
    AND_NOT
  }

  private static final int MAX_STEPS_PER_OPERATION = 100_000;
  private static final int MAX_SHARED_NODES = 4_000_000;
  private static final int MAX_CACHE_ENTRIES = 1 << 17;
  private static final int FIRST_ROOM = 1 << 4;

  // The halves of the cache. Makefiles repeat whole operations, which the inner steps of a few
  // large ones would push out.
  private static final int INNER = 0;
  private static final int OUTERMOST = 1;

  /** The first leading atom has this level, and the others follow below it. */
  private static final int TOP_LEVEL = Integer.MAX_VALUE;

  private static final int LEADING_LEVELS = 64;

  private final Conditions shared;
  private final Map<Atom, Condition> byAtom = new HashMap<>();

  /** Those that do not lead, the oldest first. */
  private final List<Atom> ordinary = new ArrayList<>();

  /** How many of them the shared table has been told of. */
  private int handedOn;

  private final Map<Atom, Integer> leadingLevels;

  /** The nodes, by open addressing. */
  private @Nullable Condition[] nodes = new Condition[FIRST_ROOM];

  private int size = 2;
  private int maxSize = MAX_SHARED_NODES;

  /** Recent operations and their results. A new one takes the place of any old one. */
  private long[] cacheKeys = {};

  private @Nullable Condition[] cacheResults = {};

  /** For the conditions of other tables that a local one has taken in, its own. */
  private Map<Condition, Condition> imported = Map.of();

  private long steps;
  private long lastStep;
  private volatile @Nullable Thread user;

  /** A shared table. It is safe to use from any thread. */
  public Conditions() {
    shared = this;
    leadingLevels = new ConcurrentHashMap<>();
  }

  private Conditions(Conditions shared) {
    this.shared = shared;
    leadingLevels = shared.leadingLevels;
  }

  /** A new, empty table that hands its conditions on to the same shared one. */
  public Conditions local() {
    return new Conditions(shared);
  }

  /** Does work with this local table in use. One thread at a time may, and the others wait. */
  public synchronized <T> T using(Supplier<T> work) {
    Thread before = user;
    user = Thread.currentThread();
    try {
      return work.get();
    } finally {
      user = before;
      if (before == null && shared != this) {
        cacheKeys = new long[0];
        cacheResults = new Condition[0];
        imported = Map.of();
      }
    }
  }

  static Conditions forBoth(Condition left, Condition right) {
    Conditions first = left.table();
    Conditions second = right.table();
    return first.isInUse() ? first : second.isInUse() ? second : first.shared;
  }

  private boolean isInUse() {
    return shared != this && user == Thread.currentThread();
  }

  /**
   * The condition that the atom holds. A new atom goes above the older ones, so that adding it to a
   * long conjunction or disjunction takes one step.
   */
  public synchronized Condition of(Atom atom) {
    Condition known = byAtom.get(atom);
    if (known == null) {
      Integer leading = leadingLevels.get(atom);
      known =
          node(
              new Condition.Variable(atom, leading != null ? leading : ordinary.size(), this),
              Condition.TRUE,
              Condition.FALSE);
      byAtom.put(atom, known);
      if (leading == null) {
        ordinary.add(atom);
      }
    }
    return known;
  }

  /**
   * Declares an atom that every table tests before all ordinary ones. It is for the few that split
   * a condition into unrelated cases, which would multiply if they were tested last.
   */
  public synchronized Condition leading(Atom atom) {
    if (!leadingLevels.containsKey(atom) && leadingLevels.size() == LEADING_LEVELS) {
      throw new LimitException("there are too many architectures");
    }
    leadingLevels.putIfAbsent(atom, TOP_LEVEL - leadingLevels.size());
    return of(atom);
  }

  /** The work done so far, the same on any machine, for callers that keep a budget. */
  public long steps() {
    return steps;
  }

  /**
   * Lets the table grow by so many nodes from now on, and gives what it could still have grown by.
   */
  public synchronized int allowNodes(int more) {
    int left = maxSize - size;
    maxSize = size + more;
    return left;
  }

  /** The same condition in this table. */
  public Condition own(Condition condition) {
    return condition.isConstant() || condition.table() == this
        ? condition
        : apply(Operator.AND, Condition.TRUE, condition);
  }

  synchronized Condition apply(Operator operator, Condition left, Condition right) {
    lastStep = steps + MAX_STEPS_PER_OPERATION;
    if (cacheKeys.length < Math.min(nodes.length, MAX_CACHE_ENTRIES)) {
      growCache();
    }
    return combine(operator, taken(left), taken(right), OUTERMOST);
  }

  private void growCache() {
    long[] keys = cacheKeys;
    @Nullable Condition[] results = cacheResults;
    cacheKeys = new long[Math.min(nodes.length, MAX_CACHE_ENTRIES)];
    cacheResults = new Condition[cacheKeys.length];
    for (int old = OUTERMOST; old < keys.length; old += 2) {
      if (results[old] != null) {
        cacheKeys[cacheSlot(keys[old], OUTERMOST)] = keys[old];
        cacheResults[cacheSlot(keys[old], OUTERMOST)] = results[old];
      }
    }
  }

  private int cacheSlot(long key, int half) {
    return (spread(key) & cacheKeys.length - 2) + half;
  }

  /** A decision on the same atom. The branches hold only atoms that its own branches do. */
  synchronized Condition withBranches(Condition decision, Condition whenTrue, Condition whenFalse) {
    steps++;
    return node(decision.variable(), whenTrue, whenFalse);
  }

  private Condition combine(Operator operator, Condition left, Condition right) {
    return combine(operator, left, right, INNER);
  }

  private Condition combine(Operator operator, Condition left, Condition right, int half) {
    Condition plain =
        switch (operator) {
          case AND ->
              left == right || right.isTrue() || left.isFalse()
                  ? left
                  : left.isTrue() || right.isFalse() ? right : null;
          case OR ->
              left == right || right.isFalse() || left.isTrue()
                  ? left
                  : left.isFalse() || right.isTrue() ? right : null;
          case AND_NOT ->
              left == right || left.isFalse() || right.isTrue()
                  ? Condition.FALSE
                  : right.isFalse() ? left : null;
        };
    if (plain != null) {
      return plain;
    }
    if (++steps > lastStep) {
      throw LimitException.ofOneCondition();
    }
    boolean swaps = operator != Operator.AND_NOT && left.id > right.id;
    long key =
        (long) (swaps ? right : left).id << 32
            | (long) (swaps ? left : right).id << 2
            | operator.ordinal();
    int slot = cacheSlot(key, half);
    Condition result = cacheResults[slot];
    if (cacheKeys[slot] != key || result == null) {
      Condition top = left.level >= right.level ? left : right;
      boolean splitsLeft = left.level == top.level;
      boolean splitsRight = right.level == top.level;
      result =
          node(
              top.variable(),
              combine(operator, splitsLeft ? left.high : left, splitsRight ? right.high : right),
              combine(operator, splitsLeft ? left.low : left, splitsRight ? right.low : right));
      cacheKeys[slot] = key;
      cacheResults[slot] = result;
    }
    return result;
  }

  /** Multiplies by 2^64 over the golden ratio, which spreads keys that are close. */
  private static int spread(long key) {
    return (int) (key * 0x9E37_79B9_7F4A_7C15L >>> 33);
  }

  private Condition node(Condition.Variable variable, Condition high, Condition low) {
    if (high == low) {
      return high;
    }
    int slot = slotOf(variable.level(), high, low);
    Condition found = nodes[slot];
    if (found != null) {
      return found;
    }
    // An atom by itself is always allowed, so that a guess can stand in for what is too complex.
    if (size >= maxSize && !(high.isConstant() && low.isConstant())) {
      throw new LimitException("the conditions grow too complex");
    }
    Condition made = new Condition(size++, variable, high, low);
    nodes[slot] = made;
    if (2 * size > nodes.length) {
      @Nullable Condition[] old = nodes;
      nodes = new Condition[2 * old.length];
      for (Condition one : old) {
        if (one != null) {
          nodes[slotOf(one.level, one.high, one.low)] = one;
        }
      }
    }
    return made;
  }

  private int slotOf(int level, Condition high, Condition low) {
    int slot = spread(((long) high.id << 32 | low.id) * 31 + level) & nodes.length - 1;
    for (Condition one = nodes[slot];
        one != null && (one.level != level || one.high != high || one.low != low);
        one = nodes[slot]) {
      slot = slot + 1 & nodes.length - 1;
    }
    return slot;
  }

  /**
   * Takes a condition in. Atoms that are new here keep their order, so most nodes are just copied.
   */
  private Condition taken(Condition condition) {
    if (condition.isConstant() || condition.table() == this) {
      return condition;
    }
    Conditions other = condition.table();
    for (; shared == this && other.handedOn < other.ordinary.size(); other.handedOn++) {
      of(other.ordinary.get(other.handedOn));
    }
    Condition known = shared == this ? condition.shared : imported.get(condition);
    if (known == null) {
      Condition low = taken(condition.low);
      Condition high = taken(condition.high);
      Condition atom = of(condition.atom());
      known =
          atom.level > Math.max(high.level, low.level)
              ? node(atom.variable(), high, low)
              : combine(
                  Operator.OR,
                  combine(Operator.AND, atom, high),
                  combine(Operator.AND_NOT, low, atom));
      if (shared == this) {
        condition.shared = known;
      } else {
        imported = imported.isEmpty() ? new IdentityHashMap<>() : imported;
        imported.put(condition, known);
      }
    }
    return known;
  }
}
