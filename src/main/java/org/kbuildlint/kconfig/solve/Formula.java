package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Cnf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Printable;

/** A whole model as clauses, for export. */
public final class Formula extends ClauseSemantics {
  private final Cnf cnf;

  private final Map<Condition, Integer> conditions = new HashMap<>();

  Formula(ModelAssumptions assumptions, Cnf cnf) {
    super(assumptions, cnf);
    this.cnf = cnf;
  }

  /** The same from run to run, whatever the order in which the condition's atoms were made. */
  public int literalOf(Condition condition) {
    return conditions.computeIfAbsent(condition, absent -> OrderedGoal.of(condition).truthIn(this));
  }

  /** Names the bools and tristates, and what else the conditions so far have asked about. */
  public void nameSymbols(String prefix) {
    List<Symbol> declared =
        assumptions
            .model
            .symbols()
            .filter(one -> one.type().isSwitch() && !one.isChoice())
            .toList();
    for (Symbol symbol : declared) {
      cnf.name(prefix + symbol.name, truthOf(new SymbolAtom.BuiltIn(symbol.name)));
    }
    declared.stream()
        .filter(symbol -> symbol.type() == Type.TRISTATE)
        .forEach(symbol -> nameModule(prefix, symbol.name));
    for (String name : List.copyOf(switches.keySet())) {
      if (!assumptions.model.declares(name) && assumptions.isFree(name, false)) {
        cnf.name(Printable.of(prefix + name), valueOf(name).yes());
        nameModule(prefix, name);
      }
    }
    for (Symbol symbol : List.copyOf(typed.keySet())) {
      for (String text :
          symbol.prompts().isEmpty() ? List.<String>of() : assumptions.candidatesFor(symbol)) {
        cnf.name(
            Printable.of(DotConfig.line(prefix, symbol, text)),
            truthOf(new SymbolAtom.HasValue(symbol.name, text)));
      }
    }
  }

  private void nameModule(String prefix, String name) {
    int isModule =
        and(truthOf(new SymbolAtom.Enabled(name)), -truthOf(new SymbolAtom.BuiltIn(name)));
    cnf.name(Printable.of(prefix + name + "_MODULE"), isModule);
  }
}
