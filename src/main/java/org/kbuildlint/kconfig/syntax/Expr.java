package org.kbuildlint.kconfig.syntax;

import java.util.function.Consumer;
import java.util.function.Predicate;

/** A Kconfig expression. It prints as Kconfig would write it. */
public sealed interface Expr {
  /** A word, which names a symbol or, if none is declared, stands for itself. */
  record Ref(String name) implements Expr {
    @Override
    public String toString() {
      return name;
    }
  }

  record Constant(String text) implements Expr {
    public static final Constant YES = new Constant("y");

    public boolean isTristate() {
      return text.length() == 1 && "nmy".contains(text);
    }

    @Override
    public String toString() {
      return isTristate() ? text : '"' + text + '"';
    }
  }

  /** What a shell command or the environment would give. The same key gives the same value. */
  record Probe(String key) implements Expr {
    @Override
    public String toString() {
      return "(a toolchain test)";
    }
  }

  record Not(Expr operand) implements Expr {
    @Override
    public String toString() {
      return operand instanceof Binary ? "!(" + operand + ")" : "!" + operand;
    }
  }

  /** An expression with two operands. */
  sealed interface Binary extends Expr {
    Expr left();

    Expr right();
  }

  record And(Expr left, Expr right) implements Binary {
    @Override
    public String toString() {
      return operand(left) + " && " + operand(right);
    }

    private static String operand(Expr side) {
      return side instanceof Or ? "(" + side + ")" : side.toString();
    }
  }

  record Or(Expr left, Expr right) implements Binary {
    @Override
    public String toString() {
      return left + " || " + right;
    }
  }

  record Compare(Expr left, String operator, Expr right) implements Binary {
    /** Whether it holds of operands whose order has this sign. */
    public boolean accepts(int order) {
      return switch (operator) {
        case "=" -> order == 0;
        case "!=" -> order != 0;
        case "<" -> order < 0;
        case "<=" -> order <= 0;
        case ">" -> order > 0;
        default -> order >= 0;
      };
    }

    @Override
    public String toString() {
      return left + " " + operator + " " + right;
    }
  }

  /** Whether m is an operand of it, other than in a comparison. */
  default boolean holdsM() {
    if (this instanceof Binary binary) {
      return !(this instanceof Compare) && (binary.left().holdsM() || binary.right().holdsM());
    }
    return this instanceof Not not
        ? not.operand().holdsM()
        : this instanceof Constant constant && constant.text().equals("m");
  }

  /** With X for each {@code X != n} on a tristate. It is this very object if there is none. */
  default Expr withoutUnequalToN(Predicate<String> isTristate, boolean isNegated) {
    if (this instanceof Compare test) {
      boolean asksOn =
          test.operator().equals(isNegated ? "=" : "!=")
              && test.right().equals(new Constant("n"))
              && test.left() instanceof Ref ref
              && isTristate.test(ref.name());
      return !asksOn ? this : isNegated ? new Not(test.left()) : test.left();
    }
    if (this instanceof Not not) {
      Expr operand = not.operand().withoutUnequalToN(isTristate, !isNegated);
      return operand == not.operand() ? this : new Not(operand);
    }
    if (this instanceof Binary both) {
      Expr left = both.left().withoutUnequalToN(isTristate, isNegated);
      Expr right = both.right().withoutUnequalToN(isTristate, isNegated);
      if (left != both.left() || right != both.right()) {
        return this instanceof And ? new And(left, right) : new Or(left, right);
      }
    }
    return this;
  }

  /** Visits this expression and all within it. */
  default void forEach(Consumer<Expr> visitor) {
    visitor.accept(this);
    if (this instanceof Not not) {
      not.operand().forEach(visitor);
    } else if (this instanceof Binary binary) {
      binary.left().forEach(visitor);
      binary.right().forEach(visitor);
    }
  }
}
