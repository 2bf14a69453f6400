package org.kbuildlint.logic;

/** A piece of work went past one of the stated limits. Its message is a reason for the user. */
public final class LimitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final String reason;
  private final boolean isOfOneCondition;

  public LimitException(String reason) {
    this(reason, false);
  }

  private LimitException(String reason, boolean isOfOneCondition) {
    super(reason, null, false, false);
    this.reason = reason;
    this.isOfOneCondition = isOfOneCondition;
  }

  static LimitException ofOneCondition() {
    return new LimitException("a condition grows too complex", true);
  }

  @Override
  public String getMessage() {
    return reason;
  }

  /** Whether a single operation on conditions was too large, so that a guess can take its place. */
  public boolean isOfOneCondition() {
    return isOfOneCondition;
  }
}
