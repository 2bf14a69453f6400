package org.kbuildlint.kconfig.model;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;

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

  /** The names of the symbols that a condition depends on. */
  static SortedSet<String> symbolsOf(Condition condition) {
    return in(condition).stream()
        .map(SymbolAtom::symbol)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** What holds wherever some values of these symbols make the condition hold. */
  static Condition forgetting(Collection<String> symbols, Condition condition) {
    return new Restriction(
            atom ->
                atom instanceof SymbolAtom about && symbols.contains(about.symbol())
                    ? Restriction.Fate.EITHER
                    : Restriction.Fate.KEPT)
        .apply(condition);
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
