package org.kbuildlint.logic;

/** A piece of work went past one of the stated limits. Its message is a reason for the user. */
public final class LimitException extends RuntimeException {
  static final String TOO_COMPLEX = "a condition grows too complex";

  private static final long serialVersionUID = 1L;

  public LimitException(String reason) {
    super(reason, null, false, false);
  }

  /** Whether a single operation on conditions was too large, so that a guess can take its place. */
  public boolean isOfOneCondition() {
    return getMessage().equals(TOO_COMPLEX);
  }
}
