package org.kbuildlint.kconfig.solve;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.SatSolver;

/**
 * Looks for a configuration that meets a goal. The solver works on a slice, and its solution is
 * checked by completing it as {@code conf} would. Where the two disagree, the slice grows.
 */
final class Search {
  /** A question that can be put to any {@link Semantics}. */
  @FunctionalInterface
  interface Goal {
    int truthIn(Semantics logic);
  }

  private final Encoding encoding;
  private final Goal goal;
  private final int goalLiteral;
  private final List<Symbol> refined = new ArrayList<>();

  Search(Encoding encoding, Goal goal) {
    this.encoding = encoding;
    this.goal = goal;
    this.goalLiteral = goal.truthIn(encoding);
  }

  /**
   * A solution, completed with the first of the backgrounds that keeps it one. Nothing if there is
   * none.
   *
   * @throws LimitException if the solver gives up
   */
  Optional<Valuation> find(List<UserValues> backgrounds) {
    while (solveSlice()) {
      UserValues solution = encoding.solution();
      List<Valuation> completions = new ArrayList<>();
      for (UserValues background : backgrounds) {
        Valuation completed = new Valuation(encoding.assumptions, solution.over(background));
        if (goal.truthIn(completed) == Semantics.TRUE) {
          return Optional.of(completed);
        }
        completions.add(completed);
      }
      Valuation completed = completions.get(completions.size() - 1);
      List<Symbol> mistaken = mistakenCuts(completed);
      if (mistaken.isEmpty()) {
        // Only a circular definition, or a value too open to follow, ends here. Neither is a proof.
        return Optional.of(completed);
      }
      refine(mistaken);
    }
    if (!encoding.solver.solve(encoding.premises())) {
      throw new LimitException("Kconfig's definitions are circular");
    }
    return Optional.empty();
  }

  /** Solves with every cut at its guess, refining the cuts that stand in the way. */
  boolean solveSlice() {
    SatSolver solver = encoding.solver;
    while (goalLiteral != Semantics.FALSE) {
      List<Integer> guessed = assumptionsWithGuesses();
      if (solver.solve(guessed)) {
        return true;
      }
      Set<Integer> core = new HashSet<>(solver.core(guessed));
      if (encoding.cuts.isEmpty() || !solver.solve(assumptions())) {
        return false;
      }
      List<Symbol> blamed =
          encoding.cuts.entrySet().stream()
              .filter(cut -> !Collections.disjoint(core, guessFor(cut)))
              .map(Map.Entry::getKey)
              .toList();
      refine(blamed.isEmpty() ? List.copyOf(encoding.cuts.keySet()) : blamed);
    }
    return false;
  }

  List<Integer> assumptions() {
    List<Integer> assumptions = new ArrayList<>(List.of(goalLiteral));
    assumptions.addAll(encoding.premises());
    return assumptions;
  }

  List<Integer> assumptionsWithGuesses() {
    List<Integer> assumptions = assumptions();
    encoding.cuts.entrySet().forEach(cut -> assumptions.addAll(guessFor(cut)));
    return assumptions;
  }

  private List<Integer> guessFor(Map.Entry<Symbol, Tri> cut) {
    return Encoding.asserting(cut.getValue(), encoding.guess(cut.getKey()));
  }

  List<Symbol> mistakenCuts(Valuation completed) {
    return encoding.cuts.keySet().stream()
        .filter(cut -> !completed.valueOf(cut).equals(encoding.solved(encoding.valueOf(cut))))
        .filter(cut -> !completed.forced(cut).equals(encoding.guess(cut)))
        .toList();
  }

  /** In the order given, which may make later ones cuts. */
  void refine(List<Symbol> cuts) {
    for (Symbol cut : cuts) {
      encoding.refine(cut);
      refined.add(cut);
    }
  }

  List<Symbol> refined() {
    return refined;
  }
}
