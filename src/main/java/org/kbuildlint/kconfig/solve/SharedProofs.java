package org.kbuildlint.kconfig.solve;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.kbuildlint.logic.BacktrackingSearch.Outcome;
import org.kbuildlint.logic.Proof;

/**
 * The proofs that the models of a tree have found. Most of what is impossible on one architecture
 * is so on all, for the same few lines, and checking a proof costs far less than finding it.
 * Threads may share it.
 */
public final class SharedProofs {
  private final boolean hasSeveralModels;
  private final Map<Object, List<Proof>> byQuestion = new ConcurrentHashMap<>();

  public SharedProofs(int models) {
    hasSeveralModels = models > 1;
  }

  boolean hasSomeFor(Object question) {
    return byQuestion.containsKey(question);
  }

  /** The question only says which proofs are worth checking against the goal. */
  boolean refutes(Object question, Search.Goal goal, ModelCircuit circuit) {

    int literal = goal.truthIn(circuit);
    return byQuestion.getOrDefault(question, List.of()).stream()
        .anyMatch(proof -> proof.refutes(literal, circuit.simulation));
  }

  Outcome searchByBacktracking(Object question, Search.Goal goal, ModelCircuit circuit) {
    Outcome outcome = circuit.searchByBacktracking(goal);
    if (outcome == Outcome.REFUTED && hasSeveralModels) {
      byQuestion.merge(
          question,
          List.of(circuit.backtracking.proof()),
          (known, found) -> Stream.concat(known.stream(), found.stream()).toList());
    }
    return outcome;
  }
}
