package org.kbuildlint.kconfig;

import java.util.Collection;
import java.util.List;

/** A model, and what lies beyond it: the symbols that it does not decide. */
final class World {
  final KconfigModel model;
  private final Freedom freedom;
  private final boolean doubting;
  private final Collection<SymbolAtom.HasValue> askedValues;
  private Candidates candidates;

  /** A doubting world frees what the model's errors leave in doubt. */
  World(
      KconfigModel model,
      Freedom freedom,
      Collection<SymbolAtom.HasValue> askedValues,
      boolean doubting) {
    this.model = model;
    this.freedom = freedom;
    this.askedValues = askedValues;
    this.doubting = doubting;
  }

  boolean isFree(String name, boolean isDeclared) {
    if (freedom.always().contains(name) || doubting && model.doubtful.contains(name)) {
      return true;
    }
    return !isDeclared
        && (freedom.ifUndeclared().test(name) || doubting && model.lacksFile)
        && !KconfigModel.isNumber(name);
  }

  List<String> candidatesFor(Symbol symbol) {
    candidates = candidates == null ? new Candidates(model, askedValues) : candidates;
    return candidates.of(symbol);
  }
}
