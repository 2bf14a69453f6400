package org.kbuildlint.kconfig.solve;

/** Whether some configuration meets a condition. */
public enum Possibility {
  /** Proved: there is none. */
  NO,
  /** An error or a limit stands in the way of an answer. */
  UNKNOWN,
  YES;

  public Possibility or(Possibility other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
