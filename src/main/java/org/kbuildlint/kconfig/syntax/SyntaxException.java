package org.kbuildlint.kconfig.syntax;

/** A line cannot be read. The parser reports it and goes on with the next. */
final class SyntaxException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Whether the line is at fault, and not a limit or a gap of ours. */
  final boolean stopsConf;

  final String reason;

  SyntaxException(String reason) {
    this(reason, true);
  }

  private SyntaxException(String reason, boolean stopsConf) {
    super(reason, null, false, false);
    this.stopsConf = stopsConf;
    this.reason = reason;
  }

  /** For a line that {@code conf} may well read. */
  static SyntaxException unsupported(String reason) {
    return new SyntaxException(reason, false);
  }
}
