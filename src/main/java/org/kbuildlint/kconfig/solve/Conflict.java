package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.SatSolver;
import org.kbuildlint.source.Note;

/**
 * Finds a minimal set of Kconfig lines that rule out a goal. Each line and each symbol's definition
 * can be lifted, which leaves its effect free; those that cannot be spared are the answer.
 */
final class Conflict extends Encoding {
  /** By what can be lifted: a {@link Line}'s property, a {@link Symbol}, or an undeclared name. */
  private final Map<Object, Integer> inForce = new LinkedHashMap<>();

  private final Map<Property, Line> lines = new HashMap<>();
  private final Map<String, Tri> undeclared = new HashMap<>();

  /** Every other symbol is lifted from the start. Without suspects, none is. */
  private final @Nullable SuspectSymbols suspects;

  private Conflict(ModelAssumptions assumptions, @Nullable SuspectSymbols suspects) {
    super(assumptions, null);
    this.suspects = suspects;
  }

  /** None if the goal can be met, or contradicts itself. It takes in all that bears on the goal. */
  static List<Note> against(ModelAssumptions assumptions, Search.Goal goal) {
    Conflict conflict = new Conflict(assumptions, null);
    Search search = new Search(conflict, goal);
    return search.find(List.of(UserValues.all("n"))).isPresent()
        ? List.of()
        : conflict.notesOn(conflict.solver.minimalCore(search.assumptions()));
  }

  /** Nothing unless the suspects' lines rule out the goal by themselves. */
  static Optional<List<Note>> among(
      SuspectSymbols suspects, ModelAssumptions assumptions, Search.Goal goal) {
    Conflict conflict = new Conflict(assumptions, suspects);
    Search search = new Search(conflict, goal);
    for (List<Symbol> cuts = conflict.cutsAmong(suspects);
        !cuts.isEmpty();
        cuts = conflict.cutsAmong(suspects)) {
      search.refine(cuts);
    }
    SatSolver solver = conflict.solver;
    List<Integer> selectors = search.assumptions();
    List<Integer> minimal =
        suspects.cores.computeIfAbsent(
            List.of(solver.content(), selectors),
            absent -> solver.solve(selectors) ? List.of() : solver.minimalCore(selectors));
    // Circular definitions can conflict without the goal, which explains nothing.
    return Optional.of(minimal)
        .filter(core -> !Set.copyOf(conflict.premises()).containsAll(core))
        .map(conflict::notesOn);
  }

  private List<Symbol> cutsAmong(SuspectSymbols some) {
    return cuts.keySet().stream().filter(cut -> some.selected.contains(cut.name)).toList();
  }

  private List<Note> notesOn(List<Integer> core) {
    Set<Integer> needed = new HashSet<>(core);
    List<Object> culprits =
        inForce.keySet().stream().filter(part -> needed.contains(inForce.get(part))).toList();
    return new ConflictWording(assumptions.model, culprits, lines).notes();
  }

  /**
   * Parts are numbered as they are met, from the goal outward, which is the order to read them in.
   */
  private Tri liftable(Object part, Supplier<Tri> value) {
    int holds = inForce.computeIfAbsent(part, absent -> solver.newVariable());
    return choose(holds, value.get(), lifted(part));
  }

  private Tri lifted(Object part) {
    boolean isBool = part instanceof Symbol symbol && symbol.type() == Type.BOOL;
    return isBool ? Tri.bool(solver.newVariable()) : anyValue();
  }

  @Override
  List<Integer> premises() {
    return List.copyOf(inForce.values());
  }

  @Override
  public Tri compute(Symbol symbol) {
    if (!symbol.type().isSwitch()) {
      return Tri.N;
    }
    return suspects == null || suspects.defined.contains(symbol.name)
        ? liftable(symbol, () -> super.compute(symbol))
        : lifted(symbol);
  }

  @Override
  public Tri valueOf(String name) {
    if (assumptions.model.find(name) != null || assumptions.isFree(name, false)) {
      return super.valueOf(name);
    }
    return undeclared.computeIfAbsent(name, absent -> liftable(name, () -> Tri.N));
  }

  @Override
  public Tri effect(Line line, Supplier<Tri> value) {
    lines.putIfAbsent(line.property(), line);
    return liftable(line.property(), value);
  }

  @Override
  public Tri reverseDependency(Line line) {
    return effect(line, () -> super.reverseDependency(line));
  }
}
