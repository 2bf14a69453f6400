package org.kbuildlint.kconfig;

/**
 * A tristate as two truth values of a {@link Semantics}.
 *
 * @param on it is m or y
 * @param yes it is y
 */
record Tri(int on, int yes) {
  static final Tri N = new Tri(Semantics.FALSE, Semantics.FALSE);
  static final Tri M = new Tri(Semantics.TRUE, Semantics.FALSE);
  static final Tri Y = new Tri(Semantics.TRUE, Semantics.TRUE);

  static Tri of(String text) {
    return text.equals("y") ? Y : text.equals("m") ? M : N;
  }

  static Tri bool(int value) {
    return value == Semantics.TRUE ? Y : value == Semantics.FALSE ? N : new Tri(value, value);
  }

  boolean isN() {
    return on == Semantics.FALSE;
  }

  boolean isY() {
    return yes == Semantics.TRUE;
  }

  Tri not() {
    return new Tri(-yes, -on);
  }

  /** The letter of a value that is known. */
  String letter() {
    return isY() ? "y" : isN() ? "n" : "m";
  }
}
