package org.kbuildlint.kconfig.semantics;

import java.util.Set;
import java.util.function.Predicate;

/**
 * The symbols that may take any value.
 *
 * @param always whatever Kconfig says of them
 * @param ifUndeclared those that something other than this Kconfig may define
 */
public record FreeSymbols(Set<String> always, Predicate<String> ifUndeclared) {
  public static final FreeSymbols NONE = new FreeSymbols(Set.of(), name -> false);
}
