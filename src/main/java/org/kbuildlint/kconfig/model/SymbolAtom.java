package org.kbuildlint.kconfig.model;

import org.kbuildlint.logic.Atom;

/** What a presence condition can ask about a Kconfig symbol. Names carry no {@code CONFIG_}. */
public sealed interface SymbolAtom extends Atom {
  String symbol();

  /** A bool or tristate is y or m; a string or number is written to the configuration. */
  record Enabled(String symbol) implements SymbolAtom {}

  /** A tristate is y. So m is {@code Enabled && !BuiltIn}. */
  record BuiltIn(String symbol) implements SymbolAtom {}

  /** A string or number has just this text, without quotes. */
  record HasValue(String symbol, String value) implements SymbolAtom {}
}
