package org.kbuildlint.kconfig.model;

import java.util.Comparator;
import java.util.List;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;

/** What a presence condition can ask about a Kconfig symbol. Names carry no {@code CONFIG_}. */
public sealed interface SymbolAtom extends Atom {
  /** The order for all that shows in the output. That in which atoms were made must never do so. */
  Comparator<SymbolAtom> BY_NAME =
      Comparator.comparing(SymbolAtom::symbol)
          .thenComparing(atom -> !(atom instanceof Enabled))
          .thenComparing(atom -> !(atom instanceof BuiltIn))
          .thenComparing(atom -> atom instanceof HasValue has ? has.value() : "")
          .thenComparing(atom -> atom instanceof AtLeast least ? least.bound() : Long.MIN_VALUE);

  /** Those that a condition depends on, by name. */
  static List<SymbolAtom> in(Condition condition) {
    return condition.atoms().stream()
        .filter(SymbolAtom.class::isInstance)
        .map(SymbolAtom.class::cast)
        .sorted(BY_NAME)
        .toList();
  }

  String symbol();

  /** A bool or tristate is y or m; a string or number is written to the configuration. */
  record Enabled(String symbol) implements SymbolAtom {}

  /** A tristate is y. So m is {@code Enabled && !BuiltIn}. */
  record BuiltIn(String symbol) implements SymbolAtom {}

  /** A string or number has just this text, without quotes. */
  record HasValue(String symbol, String value) implements SymbolAtom {}

  /** A number is this or more. Where it is not written it counts as 0, as it does in C. */
  record AtLeast(String symbol, long bound) implements SymbolAtom {}
}
