package org.kbuildlint.preprocessor;

import java.util.stream.Stream;

/** What an {@code #if} tests. */
public sealed interface Expr
    permits MacroQuery, Expr.Literal, Expr.Opaque, Expr.Binary, Expr.Choice {
  /** A number. */
  record Literal(long value) implements Expr {
    public static final Literal ZERO = new Literal(0);
    public static final Literal ONE = new Literal(1);
  }

  /** Text whose value only the compiler knows, such as a call of a macro. */
  record Opaque(String text) implements Expr {}

  /** Unary operators are spelt with these too: {@code !x} is {@code x == 0}. */
  record Binary(Operator operator, Expr left, Expr right) implements Expr {}

  /** {@code test ? then : otherwise}. */
  record Choice(Expr test, Expr then, Expr otherwise) implements Expr {}

  /** The macros that it asks about, from left to right. */
  default Stream<MacroQuery> probes() {
    Stream.Builder<MacroQuery> probes = Stream.builder();
    collect(this, probes);
    return probes.build();
  }

  private static void collect(Expr expr, Stream.Builder<MacroQuery> probes) {
    if (expr instanceof MacroQuery probe) {
      probes.add(probe);
    } else if (expr instanceof Binary binary) {
      collect(binary.left, probes);
      collect(binary.right, probes);
    } else if (expr instanceof Choice choice) {
      collect(choice.test, probes);
      collect(choice.then, probes);
      collect(choice.otherwise, probes);
    }
  }

  static Expr not(Expr operand) {
    return new Binary(Operator.EQUAL, operand, Literal.ZERO);
  }
}
