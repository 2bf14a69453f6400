package org.kbuildlint.analysis.blocks;

import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongFunction;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.Expr;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Operator;
import org.kbuildlint.preprocessor.Outline.Turn;

/**
 * Evaluates tests for all configurations at once. An unknown macro may have another value at each
 * use, since any header in between may change it.
 *
 * @param stage what {@code CONFIG_IS_ENABLED} puts before a name, such as {@code SPL_}
 */
record Evaluator(Function<String, Macro> macros, String stage) {
  /** It decides only what literals do. */
  static final Evaluator LITERAL = new Evaluator(name -> Macro.UNKNOWN, "");

  static final String MODULE_SUFFIX = "_MODULE";

  /** The macro that a probe reads in a stage. */
  static String macroOf(MacroQuery probe, String stage) {
    return probe.kind().isStaged() ? "CONFIG_" + stage + probe.name() : probe.name();
  }

  /** When the preprocessor may take all of these turns. */
  Condition mayTake(List<Turn> way) {
    return way.stream()
        .map(turn -> test(turn.test()).mayHold())
        .reduce(Condition.TRUE, Condition::and);
  }

  /** Whether an expression is other than 0, which may be known where its value is not. */
  Outcomes test(Expr expr) {
    return evaluate(
        expr instanceof MacroQuery
            ? new Expr.Binary(Operator.UNEQUAL, expr, Expr.Literal.ZERO)
            : expr);
  }

  private Outcomes evaluate(Expr expr) {
    if (expr instanceof MacroQuery probe) {
      return answer(probe);
    }
    if (expr instanceof Expr.Binary binary) {
      boolean isLogical = binary.operator() == Operator.AND || binary.operator() == Operator.OR;
      Outcomes left = isLogical ? test(binary.left()) : evaluate(binary.left());
      Outcomes right = isLogical ? test(binary.right()) : evaluate(binary.right());
      return compared(binary.left(), right, order -> binary.operator().apply(order, 0), binary)
          .or(
              () ->
                  compared(
                      binary.right(), left, order -> binary.operator().apply(0, order), binary))
          .orElseGet(() -> left.combined(binary.operator(), right));
    }
    if (expr instanceof Expr.Choice choice) {
      return test(choice.test()).choosing(evaluate(choice.then()), evaluate(choice.otherwise()));
    }
    return expr instanceof Expr.Literal literal ? Outcomes.of(literal.value()) : Outcomes.ANY;
  }

  private Outcomes answer(MacroQuery probe) {
    String name = macroOf(probe, stage);
    Macro macro = macros.apply(name);
    return switch (probe.kind()) {
      case DEFINED -> macro.defined();
      case VALUE, VALUE_IN_STAGE -> macro.value();
      case BUILTIN, ENABLED_IN_STAGE -> macro.isOne();
      case MODULE -> isModule(name);
      case ENABLED -> macro.isOne().combined(Operator.OR, isModule(name));
      case REACHABLE ->
          macro
              .isOne()
              .combined(
                  Operator.OR,
                  isModule(name).combined(Operator.AND, macros.apply("MODULE").isOne()));
    };
  }

  private Outcomes isModule(String name) {
    return macros.apply(name + MODULE_SUFFIX).isOne();
  }

  /**
   * A number of Kconfig against a constant: it lies below, at or above it.
   *
   * @param result of the comparison, for each of those as -1, 0 and 1
   */
  private Optional<Outcomes> compared(
      Expr operand, Outcomes other, LongFunction<OptionalLong> result, Expr.Binary comparison) {
    if (!(comparison.operator().isComparison()
        && operand instanceof MacroQuery probe
        && (probe.kind() == MacroQuery.Kind.VALUE
            || probe.kind() == MacroQuery.Kind.VALUE_IN_STAGE))) {
      return Optional.empty();
    }
    Optional<LongFunction<Condition>> atLeast = macros.apply(macroOf(probe, stage)).atLeast();
    return other
        .constant()
        .filter(bound -> bound < Long.MAX_VALUE && atLeast.isPresent())
        .map(bound -> Outcomes.truth(accepted(atLeast.get(), bound, result)));
  }

  /** It asks for one bound where that is enough, which keeps the condition easy to read. */
  private static Condition accepted(
      LongFunction<Condition> atLeast, long bound, LongFunction<OptionalLong> result) {
    boolean below = result.apply(-1).orElseThrow() != 0;
    boolean at = result.apply(0).orElseThrow() != 0;
    boolean above = result.apply(1).orElseThrow() != 0;
    Condition differsFromBelow =
        below == above
            ? atLeast.apply(bound).andNot(atLeast.apply(bound + 1))
            : atLeast.apply(at == below ? bound + 1 : bound);
    return below ? differsFromBelow.not() : differsFromBelow;
  }
}
