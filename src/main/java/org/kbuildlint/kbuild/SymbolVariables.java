package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.kconfig.SymbolAtom;
import org.kbuildlint.kconfig.SymbolCatalog;
import org.kbuildlint.kconfig.SymbolCatalog.Shape;
import org.kbuildlint.kconfig.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.make.Value;

/** Kconfig's symbols as make variables, each with all the values that it can have. */
final class SymbolVariables implements Environment {
  /** A string with more values than this is spelt out only against the names that it meets. */
  private static final int MAX_SPELT_OUT = 16;

  private final Conditions conditions;
  private final Unknowns unknowns;
  private final SymbolCatalog catalog;
  private final Dialect dialect;
  private final Condition quoted;
  private final Set<String> hidden;
  private final Set<String> outsideSymbols;
  private final Map<String, Given> known = new HashMap<>();

  /** The values that conditions compare strings and numbers with. */
  final Set<SymbolAtom.HasValue> askedValues = new LinkedHashSet<>();

  /** Hidden variables are not symbols, though they have the prefix. */
  SymbolVariables(Project project, Condition quoted, Set<String> hidden) {
    this.conditions = project.conditions;
    this.unknowns = project.unknowns;
    this.catalog = project.catalog();
    this.dialect = project.dialect;
    this.outsideSymbols = project.outsideSymbols;
    this.quoted = quoted;
    this.hidden = hidden;
  }

  void define(String symbol, Given bare) {
    known.put(
        dialect.prefix() + symbol, new Given(inQuotes(bare.value()), bare.defined(), Origin.FILE));
  }

  @Override
  public Given find(String variable) {
    String prefix = dialect.prefix();
    if (!variable.startsWith(prefix)
        || variable.length() == prefix.length()
        || hidden.contains(variable)) {
      return null;
    }
    if (!known.containsKey(variable)) {
      String symbol = variable.substring(prefix.length());
      known.put(variable, prefix.isEmpty() && !catalog.declares(symbol) ? null : valueOf(symbol));
    }
    return known.get(variable);
  }

  private Given valueOf(String symbol) {
    Shape shape = catalog.shapeOf(symbol);
    // The later an atom is made, the earlier it is tested.
    Condition builtIn =
        shape.type() == Type.BOOL || shape.type().isText()
            ? Condition.TRUE
            : conditions.of(new SymbolAtom.BuiltIn(symbol));
    Condition enabled = conditions.of(new SymbolAtom.Enabled(symbol));
    Value value;
    if (shape.type().isText()) {
      value = shape.type() == Type.STRING ? inQuotes(textOf(symbol, shape)) : textOf(symbol, shape);
    } else if (shape.type() == Type.NONE && outsideSymbols.contains(symbol)) {
      value = Value.choice(builtIn, Value.of("y"), anyText(symbol));
    } else {
      value = Value.choice(builtIn, Value.of("y"), Value.of("m"));
    }
    return new Given(value.when(enabled), enabled, Origin.FILE);
  }

  private Value inQuotes(Value text) {
    return Value.choice(quoted, Value.glued(List.of(Value.of("\""), text, Value.of("\""))), text);
  }

  private Value textOf(String symbol, Shape shape) {
    if (shape.values().size() > MAX_SPELT_OUT) {
      return anyText(symbol);
    }
    List<Value.Case> cases = new ArrayList<>();
    Condition rest = Condition.TRUE;
    for (String text : shape.values()) {
      cases.add(new Value.Case(rest.and(has(symbol, text)), Value.of(text)));
      rest = rest.andNot(has(symbol, text));
    }
    cases.add(new Value.Case(rest, shape.isOpen() ? anyText(symbol) : Value.EMPTY));
    return Value.cases(cases);
  }

  private Value anyText(String symbol) {
    return Value.of(
        unknowns.create(
            "it depends on the value of " + dialect.prefix() + symbol, text -> has(symbol, text)));
  }

  Condition has(String symbol, String text) {
    SymbolAtom.HasValue atom = new SymbolAtom.HasValue(symbol, text);
    askedValues.add(atom);
    return conditions.of(atom);
  }
}
