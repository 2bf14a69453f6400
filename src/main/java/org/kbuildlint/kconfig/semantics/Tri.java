package org.kbuildlint.kconfig.semantics;

/**
 * A tristate as two truth values of a {@link Semantics}.
 *
 * @param on it is m or y
 * @param yes it is y
 */
public record Tri(int on, int yes) {
  public static final Tri N = new Tri(Semantics.FALSE, Semantics.FALSE);
  public static final Tri M = new Tri(Semantics.TRUE, Semantics.FALSE);
  public static final Tri Y = new Tri(Semantics.TRUE, Semantics.TRUE);

  public static Tri of(String text) {
    return text.equals("y") ? Y : text.equals("m") ? M : N;
  }

  public static Tri bool(int value) {
    return value == Semantics.TRUE ? Y : value == Semantics.FALSE ? N : new Tri(value, value);
  }

  public boolean isN() {
    return on == Semantics.FALSE;
  }

  public boolean isY() {
    return yes == Semantics.TRUE;
  }

  Tri not() {
    return new Tri(-yes, -on);
  }

  /** The letter of a value that is known. */
  public String letter() {
    return isY() ? "y" : isN() ? "n" : "m";
  }
}
