package org.kbuildlint.source;

/** A revision cannot be read from git. The message is one line that says why, and what to do. */
public final class GitException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public GitException(String reason) {
    super(reason);
  }
}
