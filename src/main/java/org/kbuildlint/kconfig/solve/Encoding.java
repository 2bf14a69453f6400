package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.Wishes;
import org.kbuildlint.kconfig.semantics.World;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.SatSolver;

/**
 * A slice of the model as a circuit in the solver. Dependencies are followed at once. Selects are
 * not, because they lead to nearly every symbol: their effect stays a free variable, a cut, until
 * the {@link Search} finds that it matters. So a slice that cannot be satisfied is a proof.
 */
class Encoding extends Semantics {
  final SatSolver solver = new SatSolver();

  /** The symbols whose selects have not been encoded. */
  final Map<Symbol, Tri> cuts = new LinkedHashMap<>();

  final Map<String, Tri> switches = new LinkedHashMap<>();
  final Map<Symbol, Map<String, Integer>> typed = new LinkedHashMap<>();
  final Map<String, Integer> probes = new LinkedHashMap<>();
  private final @Nullable Bounds bounds;

  /** What the bounds, if there are any, know to be constant is left out of the circuit. */
  Encoding(World world, @Nullable Bounds bounds) {
    super(world);
    this.bounds = bounds;
  }

  final Tri anyValue() {
    int on = solver.newVariable();
    return new Tri(on, and(on, solver.newVariable()));
  }

  @Override
  public final int and(int left, int right) {
    return solver.and(left, right);
  }

  @Override
  public Tri wish(String name, @Nullable Symbol symbol) {
    return switches.computeIfAbsent(
        name,
        absent ->
            symbol != null && symbol.type() == Type.BOOL
                ? Tri.bool(solver.newVariable())
                : anyValue());
  }

  @Override
  public int isSet(Symbol symbol) {
    return TRUE;
  }

  List<String> candidatesFor(Symbol symbol) {
    return world.candidatesFor(symbol);
  }

  @Override
  public final Map<String, Integer> wishedText(Symbol symbol) {
    return typed.computeIfAbsent(symbol, absent -> oneOf(candidatesFor(symbol)));
  }

  private Map<String, Integer> oneOf(List<String> texts) {
    Map<String, Integer> cases = new LinkedHashMap<>();
    int undecided = TRUE;
    for (String text : texts) {
      int taken = cases.size() == texts.size() - 1 ? TRUE : -solver.newVariable();
      cases.put(text, and(undecided, taken));
      undecided = and(undecided, -taken);
    }
    return cases;
  }

  @Override
  public final int probe(String key) {
    return probes.computeIfAbsent(key, absent -> -solver.newVariable());
  }

  @Override
  public final Tri circular() {
    return anyValue();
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
          Tri least = push(line);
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
  Wishes solution() {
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
    return new Wishes(values, outcomes, Wishes.UNSET);
  }
}
