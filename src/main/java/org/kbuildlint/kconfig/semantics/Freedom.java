package org.kbuildlint.kconfig.semantics;

import java.util.Set;
import java.util.function.Predicate;

/**
 * The symbols that may take any value.
 *
 * @param always whatever Kconfig says of them
 * @param ifUndeclared those that something other than this Kconfig may define
 */
public record Freedom(Set<String> always, Predicate<String> ifUndeclared) {
  public static final Freedom NONE = new Freedom(Set.of(), name -> false);
}
