package org.kbuildlint.logic;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What the refutation of a goal took from the definitions of variables. It holds in any circuit
 * whose definitions say as much. Threads may share it.
 */
public final class Proof {
  /** The literal of a variable implies the other, which is one of its definition's conjuncts. */
  record Fact(int premise, int consequence) {}

  private final Circuit own = new Circuit();
  private final int goal;
  private final List<Fact> facts;

  Proof(Circuit circuit, int goal, List<Fact> facts) {
    Map<Integer, Integer> kept = new HashMap<>();
    this.goal = keep(goal, circuit, kept);
    this.facts =
        facts.stream()
            .map(
                fact ->
                    new Fact(
                        keep(fact.premise, circuit, kept), keep(fact.consequence, circuit, kept)))
            .toList();
  }

  private int keep(int literal, Circuit from, Map<Integer, Integer> kept) {
    int node = Math.abs(literal);
    Integer copy = node == SatSolver.TRUE ? Integer.valueOf(node) : kept.get(node);
    if (copy == null) {
      copy =
          from.isConjunction(node)
              ? own.and(
                  keep(from.shallowOperand(node), from, kept),
                  keep(from.deepOperand(node), from, kept))
              : own.variable(from.nameOf(node), from.depthOf(node));
      kept.put(node, copy);
    }
    return Integer.signum(literal) * copy;
  }

  /** Whether the literal is this proof's goal, and each of its facts is one there too. */
  public boolean refutes(int literal, Simulation simulation) {
    Circuit circuit = simulation.circuit;
    int[] copies = new int[own.size()];
    if (copyOf(goal, circuit, copies) != literal) {
      return false;
    }
    for (Fact fact : facts) {
      int meaning = simulation.meaningOf(copyOf(fact.premise, circuit, copies));
      if (!hasConjunct(circuit, meaning, copyOf(fact.consequence, circuit, copies))) {
        return false;
      }
    }
    return true;
  }

  private int copyOf(int literal, Circuit circuit, int[] copies) {
    int node = Math.abs(literal);
    if (node != SatSolver.TRUE && copies[node] == 0) {
      copies[node] =
          own.isConjunction(node)
              ? circuit.and(
                  copyOf(own.shallowOperand(node), circuit, copies),
                  copyOf(own.deepOperand(node), circuit, copies))
              : circuit.variable(own.nameOf(node), own.depthOf(node));
    }
    return node == SatSolver.TRUE ? literal : Integer.signum(literal) * copies[node];
  }

  private static boolean hasConjunct(Circuit circuit, int whole, int part) {
    return whole == part
        || whole == SatSolver.FALSE
        || circuit.isConjunction(whole)
            && (hasConjunct(circuit, circuit.shallowOperand(whole), part)
                || hasConjunct(circuit, circuit.deepOperand(whole), part));
  }
}
