package org.kbuildlint.kconfig.model;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Property;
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
    if (expr instanceof Expr.And and) {
      return whenOn(and.left(), ifUnknown, model, conditions)
          .and(whenOn(and.right(), ifUnknown, model, conditions));
    } else if (expr instanceof Expr.Or or) {
      return whenOn(or.left(), ifUnknown, model, conditions)
          .or(whenOn(or.right(), ifUnknown, model, conditions));
    } else if (expr instanceof Expr.Not not) {
      return whenOn(not.operand(), !ifUnknown, model, conditions).not();
    }
    return expr instanceof Expr.Ref ref && model.isSwitch(ref.name())
        ? conditions.of(new SymbolAtom.Enabled(ref.name()))
        : Condition.of(ifUnknown || expr.equals(Expr.Constant.YES));
  }
}
