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
    Map<Integer, Integer> copied = new HashMap<>();
    this.goal = own.copy(circuit, goal, copied);
    this.facts =
        facts.stream()
            .map(
                fact ->
                    new Fact(
                        own.copy(circuit, fact.premise, copied),
                        own.copy(circuit, fact.consequence, copied)))
            .toList();
  }

  /** Whether the literal is this proof's goal, and each of its facts is one there too. */
  public boolean refutes(int literal, Simulation simulation) {
    Circuit circuit = simulation.circuit;
    Map<Integer, Integer> copied = new HashMap<>();
    if (circuit.copy(own, goal, copied) != literal) {
      return false;
    }
    for (Fact fact : facts) {
      int meaning = simulation.meaningOf(circuit.copy(own, fact.premise, copied));
      if (!hasConjunct(circuit, meaning, circuit.copy(own, fact.consequence, copied))) {
        return false;
      }
    }
    return true;
  }

  /** The names of the variables whose definitions it draws on. */
  public List<Object> premises() {
    return facts.stream().map(fact -> own.nameOf(Math.abs(fact.premise))).toList();
  }

  private static boolean hasConjunct(Circuit circuit, int whole, int part) {
    return whole == part
        || whole == SatSolver.FALSE
        || circuit.isConjunction(whole)
            && (hasConjunct(circuit, circuit.shallowOperand(whole), part)
                || hasConjunct(circuit, circuit.deepOperand(whole), part));
  }
}
