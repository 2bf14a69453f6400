package org.kbuildlint.kconfig.semantics;

import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Generation;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;

/** Where an older {@code conf} gives m for y, or y for m. See {@link Generation.Tristates}. */
final class LegacySelectRules {
  private final Semantics logic;

  LegacySelectRules(Semantics logic) {
    this.logic = logic;
  }

  Tri raisedByImply(Symbol symbol, Tri value) {
    if (symbol.impliers().isEmpty()
        || !generation().implyForbidsM()
        || symbol.type() != Type.TRISTATE
        || symbol.choice() != null
        || value.isN()
        || value.isY()) {
      return value;
    }
    int raised = logic.and(value.on(), logic.implied(symbol).yes());
    return new Tri(value.on(), logic.or(value.yes(), raised));
  }

  /** What is left of the lower bound that comes from a {@code select} or an {@code imply}. */
  Tri weakened(Line line, Tri reverseDependency) {
    if (!generation().dropsUnequalToN()
        || reverseDependency.yes() == Semantics.FALSE
        || line.entry().defined().type() == Type.TRISTATE
        || !isTristate(line.property().value().toString())) {
      return reverseDependency;
    }
    int yes = logic.and(reverseDependency.yes(), allowsY(line));
    // A member of a choice inherits the choice's value, and not its lines.
    for (Entry entry = line.entry();
        entry != null && entry.statement().kind != Statement.Kind.CHOICE;
        entry = entry.parent()) {
      for (Property property : entry.statement().properties) {
        if (property.kind() == Property.Kind.DEPENDS) {
          yes = logic.and(yes, allowsY(new Line(entry, property)));
        }
      }
    }
    return new Tri(reverseDependency.on(), yes);
  }

  private int allowsY(Line line) {
    Expr written = line.property().guard();
    Expr read = written.withoutUnequalToN(this::isTristate, false);
    return read == written
        ? Semantics.TRUE
        : logic.effect(line, () -> logic.evaluate(read, true)).yes();
  }

  private boolean isTristate(String name) {
    Symbol symbol = logic.assumptions.model.find(name);
    return symbol != null && symbol.type() == Type.TRISTATE;
  }

  private Generation.Tristates generation() {
    return logic.assumptions.model.generation.tristates();
  }
}
