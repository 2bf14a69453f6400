package org.kbuildlint.analysis;

/** The question cannot be asked of this tree. The message is one line that says why. */
public class UsageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public UsageException(String reason) {
    super(reason);
  }
}
