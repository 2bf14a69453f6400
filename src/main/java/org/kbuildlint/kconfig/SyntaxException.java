package org.kbuildlint.kconfig;

/** A line is not Kconfig. The parser reports it and goes on with the next. */
final class SyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  SyntaxException(String reason) {
    super(reason, null, false, false);
  }
}
