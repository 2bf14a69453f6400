package org.kbuildlint.kconfig.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;

/** Works out from a string's own lines when one of its defaults gives its value. */
public final class Defaults {
  private Defaults() {}

  /**
   * When the first default that applies is this text. A test that is about no bool or tristate may
   * go either way.
   */
  public static Condition whenGiving(
      SymbolAtom.HasValue value, KconfigModel model, Conditions conditions) {
    Symbol symbol = model.find(value.symbol());
    Condition gives = Condition.FALSE;
    Condition undecided = Condition.TRUE;
    for (Symbol.Line line : symbol == null ? List.<Symbol.Line>of() : symbol.defaults) {
      Expr guard =
          Stream.iterate(line.entry(), Objects::nonNull, Entry::parent)
              .flatMap(entry -> entry.statement().properties.stream())
              .filter(property -> property.kind() == Property.Kind.DEPENDS)
              .map(Property::value)
              .reduce(line.property().condition(), Expr.And::new);
      if (!(line.property().value() instanceof Expr.Constant text)
          || text.text().equals(value.value())) {
        gives = gives.or(undecided.and(whenOn(guard, true, model, conditions)));
      }
      undecided = undecided.andNot(whenOn(guard, false, model, conditions));
    }
    return gives;
  }

  private static Condition whenOn(
      Expr expr, boolean ifUnknown, KconfigModel model, Conditions conditions) {
    return whenAtLeast(false, expr, ifUnknown, model, conditions);
  }

  /** When an expression is y, or else when it is at least m. The negation of m is m. */
  private static Condition whenAtLeast(
      boolean yes, Expr expr, boolean ifUnknown, KconfigModel model, Conditions conditions) {
    if (expr instanceof Expr.And and) {
      return whenAtLeast(yes, and.left(), ifUnknown, model, conditions)
          .and(whenAtLeast(yes, and.right(), ifUnknown, model, conditions));
    } else if (expr instanceof Expr.Or or) {
      return whenAtLeast(yes, or.left(), ifUnknown, model, conditions)
          .or(whenAtLeast(yes, or.right(), ifUnknown, model, conditions));
    } else if (expr instanceof Expr.Not not) {
      return whenAtLeast(!yes, not.operand(), !ifUnknown, model, conditions).not();
    } else if (expr instanceof Expr.Ref ref && model.isSwitch(ref.name())) {
      Condition on = conditions.of(new SymbolAtom.Enabled(ref.name()));
      return yes && model.get(ref.name()).type() == Type.TRISTATE
          ? on.and(conditions.of(new SymbolAtom.BuiltIn(ref.name())))
          : on;
    }
    return Condition.of(ifUnknown || expr.equals(Expr.Constant.YES));
  }
}
