package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.Wishes;
import org.kbuildlint.kconfig.semantics.World;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;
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

  private Conflict(World world) {
    super(world, null);
  }

  /** None if the goal can be met, or contradicts itself. */
  static List<Note> against(World world, Search.Goal goal) {
    Conflict conflict = new Conflict(world);
    Search search = new Search(conflict, goal);
    if (search.find(List.of(Wishes.all("n"))).isPresent()) {
      return List.of();
    }
    Set<Integer> core = new HashSet<>(conflict.solver.minimalCore(search.assumptions()));
    List<Object> culprits =
        conflict.inForce.keySet().stream()
            .filter(part -> core.contains(conflict.inForce.get(part)))
            .toList();
    return new ConflictWording(world.model, culprits, conflict.lines).notes();
  }

  /**
   * Parts are numbered as they are met, from the goal outward, which is the order to read them in.
   */
  private Tri liftable(Object part, Supplier<Tri> value) {
    int holds = inForce.computeIfAbsent(part, absent -> solver.newVariable());
    boolean isBool = part instanceof Symbol symbol && symbol.type() == Type.BOOL;
    return choose(holds, value.get(), isBool ? Tri.bool(solver.newVariable()) : anyValue());
  }

  @Override
  List<Integer> premises() {
    return List.copyOf(inForce.values());
  }

  @Override
  public Tri compute(Symbol symbol) {
    return symbol.type().isSwitch() ? liftable(symbol, () -> super.compute(symbol)) : Tri.N;
  }

  @Override
  public Tri valueOf(String name) {
    if (world.model.find(name) != null || world.isFree(name, false)) {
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
  public Tri push(Line line) {
    return effect(line, () -> super.push(line));
  }
}
