package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.logic.SatSolver;

/**
 * A slice of the model as a circuit in the solver. Dependencies are followed at once. Selects are
 * not, because they lead to nearly every symbol: their effect stays a free variable, a cut, until
 * the {@link Search} finds that it matters. So a slice that cannot be satisfied is a proof.
 */
class Encoding extends ClauseSemantics {
  final SatSolver solver;

  /** The symbols whose selects have not been encoded. */
  final Map<Symbol, Tri> cuts = new LinkedHashMap<>();

  private final @Nullable Bounds bounds;

  /** What the bounds, if there are any, know to be constant is left out of the circuit. */
  Encoding(ModelAssumptions assumptions, @Nullable Bounds bounds) {
    this(assumptions, bounds, new SatSolver());
  }

  private Encoding(ModelAssumptions assumptions, @Nullable Bounds bounds, SatSolver solver) {
    super(assumptions, solver);
    this.solver = solver;
    this.bounds = bounds;
  }

  private static boolean isKnown(Tri bound) {
    return bound.on() != 0 && bound.yes() != 0;
  }

  @Override
  public Tri compute(Symbol symbol) {
    return bounds != null && isKnown(bounds.valueOf(symbol))
        ? bounds.valueOf(symbol)
        : super.compute(symbol);
  }

  @Override
  public final Tri forced(Symbol symbol) {
    if (bounds != null && isKnown(bounds.forced(symbol))) {
      return bounds.forced(symbol);
    }
    return cuts.computeIfAbsent(symbol, absent -> anyValue());
  }

  /** Ties a cut to the selects that it stood for. */
  final void refine(Symbol symbol) {
    Tri cut = cuts.remove(symbol);
    Tri actual = strongest(symbol.selectors());
    equate(cut.on(), actual.on());
    equate(cut.yes(), actual.yes());
  }

  /**
   * Holds each cut at or above those of its selects whose symbols are in the slice already. Most
   * proofs need no more than that, of a symbol that hundreds of others select too.
   */
  final void raiseCuts() {
    for (var cut : new LinkedHashMap<>(cuts).entrySet()) {
      for (Line line : cut.getKey().selectors()) {
        if (isInSlice(line.entry().defined())) {
          Tri least = reverseDependency(line);
          solver.require(-least.on(), cut.getValue().on());
          solver.require(-least.yes(), cut.getValue().yes());
        }
      }
    }
  }

  private void equate(int left, int right) {
    solver.require(-left, right);
    solver.require(left, -right);
  }

  /** What a cut is taken to be for as long as that works. */
  Tri guess(Symbol symbol) {
    return Tri.N;
  }

  /** The literals that hold throughout the search, besides its goal. */
  List<Integer> premises() {
    return List.of();
  }

  /** The literals that say that a value is this constant. */
  static List<Integer> asserting(Tri value, Tri constant) {
    return List.of(value.on() * constant.on(), value.yes() * constant.yes());
  }

  final Tri solved(Tri value) {
    return solver.holds(value.yes()) ? Tri.Y : solver.holds(value.on()) ? Tri.M : Tri.N;
  }

  /** The inputs of the solver's last solution. */
  UserValues solution() {
    Map<String, String> values = new HashMap<>();
    switches.forEach((name, value) -> values.put(name, solved(value).letter()));
    typed.forEach(
        (symbol, cases) ->
            cases.forEach(
                (text, taken) -> {
                  if (solver.holds(taken)) {
                    values.put(symbol.name, text);
                  }
                }));
    Map<String, Boolean> outcomes = new HashMap<>();
    probes.forEach((key, outcome) -> outcomes.put(key, solver.holds(outcome)));
    return new UserValues(values, outcomes, UserValues.UNSET);
  }
}
