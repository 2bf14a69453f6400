package org.kbuildlint.kconfig.syntax;

import java.util.List;

/** A stretch of a Kconfig file that starts with a statement. */
public sealed interface Passage {
  /** It uses no macro, and so gives these statements in every environment. */
  record Parsed(List<Statement> statements) implements Passage {}

  /** It uses macros, so each environment parses it anew. */
  record Unparsed(String text, int line) implements Passage {}
}
