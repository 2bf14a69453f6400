package org.kbuildlint.kconfig.solve;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.syntax.Type;

/** A slice in which every departure from a given configuration has a cost. */
final class Repair extends Encoding {
  /** What must stay as it is at the start, from the most to the least. */
  enum Kept {
    /** A string such as a board's name is better changed by picking that board than by typing. */
    TOOLCHAIN_AND_TEXTS,
    TOOLCHAIN,
    NOTHING
  }

  /** In the solver's variables. A choice among hundreds of boards takes ten times as many. */
  private static final int SMALL_SLICE = 2_000;

  private final Valuation start;
  private final Kept kept;
  private final Map<Symbol, Integer> set = new LinkedHashMap<>();

  private Repair(Valuation start, Bounds bounds, Kept kept) {
    super(start.assumptions, bounds);
    this.start = start;
    this.kept = kept;
  }

  /** The configuration that meets the goal with the fewest user values changed. */
  static Optional<Valuation> nearest(Valuation start, Bounds bounds, Search.Goal goal, Kept kept) {
    return nearest(start, bounds, goal, kept, Integer.MAX_VALUE);
  }

  /** The same with nothing kept. Throws {@link LimitException} if the slice grows large. */
  static Optional<Valuation> nearestInSmallSlice(Valuation start, Bounds bounds, Search.Goal goal) {
    return nearest(start, bounds, goal, Kept.NOTHING, SMALL_SLICE);
  }

  private static Optional<Valuation> nearest(
      Valuation start, Bounds bounds, Search.Goal goal, Kept kept, int variables) {
    List<Symbol> refined = List.of();
    while (true) {
      // Minimizing spends the solver, so each round starts a new one.
      Repair repair = new Repair(start, bounds, kept);
      repair.solver.limitVariables(variables);
      Search search = new Search(repair, goal);
      search.refine(refined);
      if (!search.solveSlice()) {
        return Optional.empty();
      }
      List<Integer> costs = repair.costs();
      repair.solver.solve(search.assumptionsWithGuesses());
      repair.solver.minimize(costs, search.assumptionsWithGuesses());
      Valuation completed =
          new Valuation(start.assumptions, repair.solution().over(start.userValues));
      List<Symbol> mistaken =
          goal.truthIn(completed) == TRUE ? List.of() : search.mistakenCuts(completed);
      if (mistaken.isEmpty()) {
        return Optional.of(completed);
      }
      refined = Stream.concat(search.refined().stream(), mistaken.stream()).toList();
    }
  }

  @Override
  public int isSet(Symbol symbol) {
    return start.isSet(symbol) == TRUE
        ? TRUE
        : set.computeIfAbsent(symbol, absent -> solver.newVariable());
  }

  @Override
  List<String> candidatesFor(Symbol symbol) {
    return Stream.concat(
            start.userText(symbol).keySet().stream(), super.candidatesFor(symbol).stream())
        .distinct()
        .toList();
  }

  @Override
  Tri guess(Symbol symbol) {
    return start.forced(symbol);
  }

  @Override
  List<Integer> premises() {
    return kept == Kept.NOTHING ? List.of() : sameInputs(kept == Kept.TOOLCHAIN_AND_TEXTS);
  }

  /** The literals that say that the toolchain, and perhaps what was typed, is as at the start. */
  private List<Integer> sameInputs(boolean withTyped) {
    List<Integer> same = new ArrayList<>();
    probes.forEach((key, outcome) -> same.add(outcome * start.probe(key)));
    typed.forEach(
        (symbol, texts) -> {
          if (withTyped || symbol.prompts().isEmpty()) {
            same.add(texts.values().iterator().next());
          }
        });
    set.forEach(
        (symbol, isSet) -> {
          if (withTyped && symbol.type().isText()) {
            same.add(-isSet);
          }
        });
    return same;
  }

  private List<Integer> costs() {
    List<Integer> same = sameInputs(true);
    set.values().forEach(isSet -> same.add(-isSet));
    switches.forEach(
        (name, value) -> {
          Symbol symbol = assumptions.model.find(name);
          Tri before = start.userValue(name, symbol);
          if (!set.containsKey(symbol)) {
            same.add(
                asserting(
                        value,
                        symbol != null && symbol.type() == Type.BOOL
                            ? Tri.bool(before.on())
                            : before)
                    .stream()
                    .reduce(TRUE, this::and));
          }
        });
    return same.stream()
        .filter(literal -> literal != TRUE && literal != FALSE)
        .map(literal -> -literal)
        .distinct()
        .toList();
  }

  @Override
  UserValues solution() {
    UserValues solution = super.solution();
    set.forEach(
        (symbol, isSet) -> {
          if (!solver.holds(isSet) && !symbol.prompts().isEmpty()) {
            solution.values().put(symbol.name, UserValues.UNSET);
          }
        });
    return solution;
  }
}
