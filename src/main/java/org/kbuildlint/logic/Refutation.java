package org.kbuildlint.logic;

import java.util.ArrayList;
import java.util.List;

/** What the last refutation of a {@link BacktrackingSearch} has drawn on. */
final class Refutation {
  private final Simulation simulation;
  private final Circuit circuit;

  /** The literals of variables whose definitions it has followed. */
  private final List<Integer> premises = new ArrayList<>();

  // These go by Circuit.indexOf. Each holds the number of a refutation, so none is ever cleared.
  private int[] followed = {};
  private int[] clashing = {};

  /** By node: that number once it has been checked, and its negative while it is on the path. */
  private int[] checked = {};

  private int number;
  private int goal;

  Refutation(Simulation simulation) {
    this.simulation = simulation;
    circuit = simulation.circuit;
  }

  /**
   * Takes a nogood of the goal alone, and returns whether it is a proof. Definitions that rest on
   * each other may conflict whatever the goal is, which is none.
   */
  boolean accepts(Nogood nogood, int goal) {
    if (checked.length < circuit.size()) {
      checked = new int[circuit.size() + circuit.size() / 2];
      followed = new int[2 * checked.length];
      clashing = new int[2 * checked.length];
    }
    this.goal = goal;
    number++;
    premises.clear();
    mark(nogood);
    return !isCircular(Math.abs(goal));
  }

  private void mark(Nogood nogood) {
    if (nogood.lastRefutation == number) {
      return;
    }
    nogood.lastRefutation = number;
    for (int step : nogood.steps) {
      if (!isFollowed(step) && !circuit.isConjunction(Math.abs(step))) {
        premises.add(step);
      }
      followed[Circuit.indexOf(step)] = number;
    }
    if (nogood.grounds.isEmpty()) {
      for (int literal : nogood.literals) {
        clashing[Circuit.indexOf(literal)] = number;
      }
    }
    for (int i = 0; i < nogood.grounds.size(); i++) {
      mark(nogood.grounds.get(i));
    }
  }

  private boolean isFollowed(int literal) {
    return followed[Circuit.indexOf(literal)] == number;
  }

  private boolean isCircular(int node) {
    if (Math.abs(checked[node]) == number || !isFollowed(node) && !isFollowed(-node)) {
      return checked[node] == -number;
    }
    checked[node] = -number;
    boolean isCircular =
        circuit.isConjunction(node)
            ? isCircular(Math.abs(circuit.shallowOperand(node)))
                || isCircular(Math.abs(circuit.deepOperand(node)))
            : isCircular(Math.abs(simulation.meaningOf(node)));
    checked[node] = number;
    return isCircular;
  }

  List<Object> namesOfPremises() {
    return premises.stream().map(premise -> circuit.nameOf(Math.abs(premise))).toList();
  }

  Proof proof() {
    List<Proof.Fact> facts = new ArrayList<>();
    for (int premise : premises) {
      addFacts(premise, simulation.meaningOf(premise), facts);
    }
    return new Proof(circuit, goal, facts);
  }

  /** A conjunction that only leads to some of its operands is left out, since others may differ. */
  private void addFacts(int premise, int conjunct, List<Proof.Fact> facts) {
    boolean leadsOn = circuit.isConjunction(conjunct) && isFollowed(conjunct);
    if (clashing[Circuit.indexOf(conjunct)] == number || isFollowed(conjunct) && !leadsOn) {
      facts.add(new Proof.Fact(premise, conjunct));
    } else if (leadsOn) {
      addFacts(premise, circuit.shallowOperand(conjunct), facts);
      addFacts(premise, circuit.deepOperand(conjunct), facts);
    }
  }
}
