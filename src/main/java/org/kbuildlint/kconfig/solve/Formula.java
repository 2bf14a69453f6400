package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.World;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Cnf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Printable;

/**
 * A whole model as clauses. Its free variables are what the user asks for and what the toolchain
 * answers, so each solution is a configuration that {@code conf} leaves as it is.
 */
public final class Formula extends Semantics {
  private final Cnf cnf;
  private final Map<String, Tri> wishes = new LinkedHashMap<>();
  private final Map<Symbol, Map<String, Integer>> typed = new LinkedHashMap<>();
  private final Map<String, Integer> probes = new HashMap<>();
  private final Map<Condition, Integer> conditions = new HashMap<>();

  Formula(World world, Cnf cnf) {
    super(world);
    this.cnf = cnf;
  }

  /** The same from run to run, whatever the order in which the condition's atoms were made. */
  public int literalOf(Condition condition) {
    return conditions.computeIfAbsent(condition, absent -> OrderedGoal.of(condition).truthIn(this));
  }

  /** Names the bools and tristates, and what else the conditions so far have asked about. */
  public void nameSymbols(String prefix) {
    List<Symbol> switches =
        world.model.symbols().filter(one -> one.type().isSwitch() && !one.isChoice()).toList();
    for (Symbol symbol : switches) {
      cnf.name(prefix + symbol.name, truthOf(new SymbolAtom.BuiltIn(symbol.name)));
    }
    switches.stream()
        .filter(symbol -> symbol.type() == Type.TRISTATE)
        .forEach(symbol -> nameModule(prefix, symbol.name));
    for (String name : List.copyOf(wishes.keySet())) {
      if (!world.model.declares(name) && world.isFree(name, false)) {
        cnf.name(Printable.of(prefix + name), valueOf(name).yes());
        nameModule(prefix, name);
      }
    }
    for (Symbol symbol : List.copyOf(typed.keySet())) {
      for (String text :
          symbol.prompts().isEmpty() ? List.<String>of() : world.candidatesFor(symbol)) {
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

  @Override
  public int and(int left, int right) {
    return cnf.and(left, right);
  }

  @Override
  public Tri wish(String name, @Nullable Symbol symbol) {
    return wishes.computeIfAbsent(
        name,
        absent ->
            symbol != null && symbol.type() == Type.BOOL
                ? Tri.bool(cnf.newVariable())
                : anyValue());
  }

  private Tri anyValue() {
    int on = cnf.newVariable();
    return new Tri(on, and(on, cnf.newVariable()));
  }

  @Override
  public int isSet(Symbol symbol) {
    return TRUE;
  }

  @Override
  public Map<String, Integer> wishedText(Symbol symbol) {
    return typed.computeIfAbsent(symbol, absent -> oneOf(world.candidatesFor(symbol)));
  }

  private Map<String, Integer> oneOf(List<String> texts) {
    Map<String, Integer> cases = new LinkedHashMap<>();
    int undecided = TRUE;
    for (String text : texts) {
      int taken = cases.size() == texts.size() - 1 ? TRUE : cnf.newVariable();
      cases.put(text, and(undecided, taken));
      undecided = and(undecided, -taken);
    }
    return cases;
  }

  @Override
  public int probe(String key) {
    return probes.computeIfAbsent(key, absent -> cnf.newVariable());
  }

  @Override
  public Tri circular() {
    return anyValue();
  }
}
