package org.kbuildlint.logic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes conditions and keeps them canonical. Conditions of different factories must not be mixed.
 * Safe to share between threads.
 */
public final class Conditions {
  private static final int LEADING_LEVELS = 64;

  private final Diagrams diagrams = new Diagrams();
  private final RecentResults conjunctions = new RecentResults(diagrams::and);
  private final RecentResults disjunctions = new RecentResults(diagrams::or);
  private final Map<Atom, Condition> byAtom = new HashMap<>();
  private final List<Atom> leading = new ArrayList<>();
  private final List<Atom> ordinary = new ArrayList<>();
  private Condition[] byNode = {Condition.FALSE, Condition.TRUE};

  /**
   * The condition that the atom holds. A new atom goes above the older ones, so that adding it to a
   * long conjunction or disjunction takes one step.
   */
  public synchronized Condition of(Atom atom) {
    Condition known = byAtom.get(atom);
    if (known != null) {
      return known;
    }
    int level = Diagrams.LEVELS - 1 - ordinary.size();
    if (level < LEADING_LEVELS) {
      throw new LimitException("there are too many variables");
    }
    ordinary.add(atom);
    return declare(atom, level);
  }

  /**
   * Declares an atom that is tested before all ordinary ones. It is for the few that split a
   * condition into unrelated cases, which would multiply if they were tested last.
   */
  public synchronized Condition leading(Atom atom) {
    Condition known = byAtom.get(atom);
    if (known != null) {
      return known;
    }
    if (leading.size() == LEADING_LEVELS) {
      throw new LimitException("there are too many architectures");
    }
    leading.add(atom);
    return declare(atom, leading.size() - 1);
  }

  private Condition declare(Atom atom, int level) {
    Condition condition = intern(diagrams.variable(level));
    byAtom.put(atom, condition);
    return condition;
  }

  /** The work done so far, the same on any machine, for callers that keep a budget. */
  public synchronized long steps() {
    return diagrams.steps() + conjunctions.hits() + disjunctions.hits();
  }

  synchronized Condition and(Condition left, Condition right) {
    return intern(conjunctions.of(left.node(), right.node()));
  }

  synchronized Condition or(Condition left, Condition right) {
    return intern(disjunctions.of(left.node(), right.node()));
  }

  synchronized Condition not(Condition condition) {
    return intern(diagrams.not(condition.node()));
  }

  synchronized Condition branch(Condition condition, boolean value) {
    return intern(diagrams.branch(condition.node(), value));
  }

  /** A decision on the same atom. The branches hold only atoms that its own branches do. */
  synchronized Condition withBranches(Condition decision, Condition whenTrue, Condition whenFalse) {
    return intern(diagrams.withBranches(decision.node(), whenTrue.node(), whenFalse.node()));
  }

  private Condition intern(int node) {
    if (node >= byNode.length) {
      byNode = Arrays.copyOf(byNode, node * 2);
    }
    if (byNode[node] == null) {
      diagrams.keep(node);
      int level = diagrams.levelOf(node);
      Atom atom =
          level < LEADING_LEVELS ? leading.get(level) : ordinary.get(Diagrams.LEVELS - 1 - level);
      byNode[node] = new Condition(this, node, atom);
    }
    return byNode[node];
  }
}
