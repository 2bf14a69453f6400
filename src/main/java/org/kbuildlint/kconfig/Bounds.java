package org.kbuildlint.kconfig;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;

/**
 * What holds in every configuration, found without search: all inputs are unknown, and what is
 * known spreads. It settles most of what belongs to other architectures.
 */
final class Bounds extends Semantics {
  private static final int UNKNOWN = 0;
  private static final Tri ANY = new Tri(UNKNOWN, UNKNOWN);

  private final Map<Symbol, Tri> forced = new HashMap<>();

  private final Set<Symbol> picked;

  Bounds(World world) {
    this(world, Set.of());
  }

  /** For the configurations that pick these members of their choices. */
  Bounds(World world, Set<Symbol> picked) {
    super(world);
    this.picked = picked;
  }

  @Override
  Tri compute(Symbol symbol) {
    boolean isSettled =
        symbol.choice != null && picked.stream().anyMatch(member -> member.choice == symbol.choice);
    return isSettled ? picked.contains(symbol) ? Tri.Y : Tri.N : super.compute(symbol);
  }

  @Override
  int and(int left, int right) {
    return Math.min(left, right);
  }

  @Override
  Tri wish(String name, Symbol symbol) {
    return ANY;
  }

  @Override
  int isSet(Symbol symbol) {
    return TRUE;
  }

  @Override
  Map<String, Integer> wishedText(Symbol symbol) {
    return Map.of(TextSemantics.ANY, TRUE);
  }

  @Override
  int probe(String key) {
    return UNKNOWN;
  }

  @Override
  Tri circular() {
    return ANY;
  }

  @Override
  Tri forced(Symbol symbol) {
    Tri known = forced.get(symbol);
    if (known == null) {
      known = super.forced(symbol);
      forced.put(symbol, known);
    }
    return known;
  }
}
