package org.kbuildlint.kconfig.semantics;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;

/**
 * What holds in every configuration, found without search: all inputs are unknown, and what is
 * known spreads. It settles most of what belongs to other architectures.
 */
public final class Bounds extends Semantics {
  private static final int UNKNOWN = 0;
  private static final Tri ANY = new Tri(UNKNOWN, UNKNOWN);

  private final Map<Symbol, Tri> forced = new HashMap<>();

  private final Set<Symbol> picked;

  public Bounds(ModelAssumptions assumptions) {
    this(assumptions, Set.of());
  }

  /** For the configurations that pick these members of their choices. */
  public Bounds(ModelAssumptions assumptions, Set<Symbol> picked) {
    super(assumptions);
    this.picked = picked;
  }

  @Override
  public Tri compute(Symbol symbol) {
    boolean isSettled =
        symbol.choice() != null
            && picked.stream().anyMatch(member -> member.choice() == symbol.choice());
    return isSettled ? picked.contains(symbol) ? Tri.Y : Tri.N : super.compute(symbol);
  }

  @Override
  public int and(int left, int right) {
    return Math.min(left, right);
  }

  @Override
  public Tri userValue(String name, @Nullable Symbol symbol) {
    return ANY;
  }

  @Override
  public int isSet(Symbol symbol) {
    return TRUE;
  }

  @Override
  public Map<String, Integer> userText(Symbol symbol) {
    return Map.of(TextSemantics.ANY, TRUE);
  }

  @Override
  public int probe(String key) {
    return UNKNOWN;
  }

  @Override
  public Tri circular() {
    return ANY;
  }

  @Override
  public Tri forced(Symbol symbol) {
    Tri known = forced.get(symbol);
    if (known == null) {
      known = super.forced(symbol);
      forced.put(symbol, known);
    }
    return known;
  }
}
