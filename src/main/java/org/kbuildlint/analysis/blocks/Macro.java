package org.kbuildlint.analysis.blocks;

import java.util.Optional;
import java.util.function.LongFunction;
import org.kbuildlint.logic.Condition;

/**
 * What the configuration makes of one macro.
 *
 * @param isOne what {@code IS_BUILTIN} gives
 * @param atLeast for a number of Kconfig, when it reaches a bound; undefined, it counts as 0
 */
record Macro(
    Outcomes defined, Outcomes isOne, Outcomes value, Optional<LongFunction<Condition>> atLeast) {
  static final Macro UNKNOWN =
      new Macro(Outcomes.ANY, Outcomes.ANY, Outcomes.ANY, Optional.empty());
  static final Macro UNDEFINED = oneWhere(Condition.FALSE);

  /** It is defined as 1, or not at all. */
  static Macro oneWhere(Condition defined) {
    Outcomes truth = Outcomes.truth(defined);
    return new Macro(truth, truth, truth, Optional.empty());
  }
}
