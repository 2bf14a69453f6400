package org.kbuildlint.analysis;

import java.util.Map;
import java.util.Set;

/**
 * What a team tells the analysis.
 *
 * @param variables given to make, as on its command line
 * @param freeSymbols Kconfig symbols, without prefix, that may take any value
 */
public record Settings(Map<String, String> variables, Set<String> freeSymbols, BoardList boards) {
  public static final Settings NONE = new Settings(Map.of(), Set.of());

  /** With no boards. */
  public Settings(Map<String, String> variables, Set<String> freeSymbols) {
    this(variables, freeSymbols, BoardList.NONE);
  }
}
