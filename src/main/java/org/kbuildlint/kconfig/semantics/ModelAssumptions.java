package org.kbuildlint.kconfig.semantics;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;

/** A model, and what lies beyond it: the symbols that it does not decide. */
public final class ModelAssumptions {
  public final KconfigModel model;
  private final FreeSymbols freeSymbols;
  private final boolean doubting;
  private final Collection<SymbolAtom.HasValue> askedValues;
  private @Nullable Candidates candidates;

  /** A doubting world frees what the model's errors leave in doubt. */
  public ModelAssumptions(
      KconfigModel model,
      FreeSymbols freeSymbols,
      Collection<SymbolAtom.HasValue> askedValues,
      boolean doubting) {
    this.model = model;
    this.freeSymbols = freeSymbols;
    this.askedValues = askedValues;
    this.doubting = doubting;
  }

  public boolean isFree(String name, boolean isDeclared) {
    if (freeSymbols.always().contains(name) || doubting && model.isDoubtful(name)) {
      return true;
    }
    if (isDeclared && doubting && model.lacksFile()) {
      return awaitsSelect(model.find(name));
    }
    return !isDeclared
        && (freeSymbols.ifUndeclared().test(name) || doubting && model.lacksFile())
        && !KconfigModel.isNumber(name);
  }

  /** Nothing at hand sets it, so it is there for a file that we cannot see. BROKEN is not. */
  private static boolean awaitsSelect(@Nullable Symbol symbol) {
    return symbol != null
        && symbol.prompts().isEmpty()
        && symbol.selectors().isEmpty()
        && !symbol.isChoice()
        && symbol.type().isSwitch()
        && symbol.defaults().stream()
            .allMatch(line -> line.property().value().toString().equals("n"))
        && !symbol.name.equals("BROKEN");
  }

  public List<String> candidatesFor(Symbol symbol) {
    return candidates().of(symbol);
  }

  /**
   * Call it before the solver gets a condition, which may compare a number with a new bound.
   * Returns whether it does, which outdates the circuits made so far.
   */
  public boolean addBound(Condition condition) {
    boolean isNew = false;
    for (Atom atom : condition.atoms()) {
      if (atom instanceof SymbolAtom.AtLeast least) {
        isNew |= candidates().addBound(least);
      }
    }
    return isNew;
  }

  private Candidates candidates() {
    candidates = candidates == null ? new Candidates(model, askedValues) : candidates;
    return candidates;
  }
}
