package org.kbuildlint.kconfig.syntax;

import java.util.List;

/** A stretch of a Kconfig file that starts with a statement. */
public sealed interface KconfigChunk {
  /** It uses no macro, and so gives these statements in every environment. */
  record Parsed(List<Statement> statements) implements KconfigChunk {}

  /** It uses macros, so each environment parses it anew. */
  record Unparsed(String text, int line) implements KconfigChunk {}
}
