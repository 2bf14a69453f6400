package org.kbuildlint.kconfig.syntax;

import java.util.function.Consumer;
import org.kbuildlint.source.Location;

/**
 * One attribute line of an entry.
 *
 * @param value the dependency, the default, the selected symbol, or a range's lower bound
 * @param upper a range's upper bound
 * @param condition what follows {@code if}
 */
public record Property(Kind kind, Location location, Expr value, Expr upper, Expr condition) {
  public enum Kind {
    PROMPT,
    DEPENDS,
    VISIBLE,
    DEFAULT,
    SELECT,
    IMPLY,
    RANGE
  }

  /** Whether it acts on another symbol, which its value names. */
  public boolean isSelectOrImply() {
    return kind == Kind.SELECT || kind == Kind.IMPLY;
  }

  /** The condition that the line states: its whole expression, or what follows its {@code if}. */
  public Expr guard() {
    return kind == Kind.DEPENDS || kind == Kind.VISIBLE ? value : condition;
  }

  public void forEachExpr(Consumer<Expr> visitor) {
    value.forEach(visitor);
    upper.forEach(visitor);
    condition.forEach(visitor);
  }

  /** The line's {@code if} with a space before it, or nothing. */
  public String suffix() {
    return condition == Expr.Constant.YES ? "" : " if " + condition;
  }
}
