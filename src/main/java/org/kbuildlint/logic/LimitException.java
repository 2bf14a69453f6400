package org.kbuildlint.logic;

/** A piece of work went past one of the stated limits. Its message is a reason for the user. */
public final class LimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public LimitException(String reason) {
    super(reason, null, false, false);
  }
}
