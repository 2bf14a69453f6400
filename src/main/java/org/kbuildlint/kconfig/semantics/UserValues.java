package org.kbuildlint.kconfig.semantics;

import java.util.HashMap;
import java.util.Map;

/**
 * All that decides a configuration: what the user asks for, and what the toolchain answers.
 *
 * @param values y, m, n or a text, by symbol; {@link #UNSET} leaves a symbol to its default
 * @param otherwise what is asked of every other bool and tristate
 */
public record UserValues(
    Map<String, String> values, Map<String, Boolean> probes, String otherwise) {
  public static final String UNSET = "\n";

  public static UserValues all(String value) {
    return new UserValues(Map.of(), Map.of(), value);
  }

  /** These values, and the other ones for the symbols that these leave alone. */
  public UserValues over(UserValues others) {
    Map<String, String> allValues = new HashMap<>(others.values);
    allValues.putAll(values);
    Map<String, Boolean> allProbes = new HashMap<>(others.probes);
    allProbes.putAll(probes);
    return new UserValues(allValues, allProbes, others.otherwise);
  }
}
