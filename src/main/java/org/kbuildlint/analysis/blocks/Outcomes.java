package org.kbuildlint.analysis.blocks;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.Operator;

/**
 * What an expression of the preprocessor may come to. The conditions overlap where something other
 * than the configuration has a say.
 *
 * @param values for each number, the configurations in which it may be that
 * @param open those in which it may be anything
 */
record Outcomes(Map<Long, Condition> values, Condition open) {
  static final Outcomes ANY = new Outcomes(Map.of(), Condition.TRUE);
  static final Outcomes ZERO = of(0);

  private static final int MAX_PAIRS = 256;

  static Outcomes of(long value) {
    return new Outcomes(Map.of(value, Condition.TRUE), Condition.FALSE);
  }

  static Outcomes truth(Condition holds) {
    return truth(holds, holds.not());
  }

  private static Outcomes truth(Condition mayHold, Condition mayFail) {
    return new Outcomes(Map.of(1L, mayHold, 0L, mayFail), Condition.FALSE);
  }

  /** Anything where the macro is defined, and 0 elsewhere. */
  static Outcomes anyWhere(Condition defined) {
    return new Outcomes(Map.of(0L, defined.not()), defined);
  }

  Condition mayHold() {
    Condition any = open;
    for (var value : values.entrySet()) {
      any = value.getKey() == 0 ? any : any.or(value.getValue());
    }
    return any;
  }

  Condition mayFail() {
    return open.or(values.getOrDefault(0L, Condition.FALSE));
  }

  /** The number, if it is the same in every configuration. */
  Optional<Long> constant() {
    return open.isFalse() && values.size() == 1
        ? values.keySet().stream().findFirst()
        : Optional.empty();
  }

  Outcomes combined(Operator operator, Outcomes right) {
    if (operator == Operator.AND) {
      return truth(mayHold().and(right.mayHold()), mayFail().or(right.mayFail()));
    }
    if (operator == Operator.OR) {
      return truth(mayHold().or(right.mayHold()), mayFail().and(right.mayFail()));
    }
    if (values.size() * right.values.size() > MAX_PAIRS) {
      return ANY;
    }
    Map<Long, Condition> results = new TreeMap<>();
    Condition unknown = open.or(right.open);
    for (var first : values.entrySet()) {
      for (var second : right.values.entrySet()) {
        Condition both = first.getValue().and(second.getValue());
        OptionalLong result = operator.apply(first.getKey(), second.getKey());
        if (result.isEmpty()) {
          unknown = unknown.or(both);
        } else if (!both.isFalse()) {
          results.merge(result.getAsLong(), both, Condition::or);
        }
      }
    }
    return new Outcomes(results, unknown);
  }

  /** This as the test of {@code ? :}. */
  Outcomes choosing(Outcomes then, Outcomes otherwise) {
    Map<Long, Condition> results = new TreeMap<>();
    then.values.forEach((value, when) -> results.put(value, when.and(mayHold())));
    otherwise.values.forEach(
        (value, when) -> results.merge(value, when.and(mayFail()), Condition::or));
    return new Outcomes(results, then.open.and(mayHold()).or(otherwise.open.and(mayFail())));
  }
}
