package org.kbuildlint.kconfig.cycles;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * What is left of a condition once {@code conf} has simplified it.
 *
 * @param constant its value, if it has just one
 * @param symbols those that it still names
 */
record SimplifiedCondition(Optional<Boolean> constant, List<String> symbols) {
  static final SimplifiedCondition NO = new SimplifiedCondition(Optional.of(false), List.of());
  private static final SimplifiedCondition YES =
      new SimplifiedCondition(Optional.of(true), List.of());

  /** An expression that is no conjunction or disjunction, or its negation. */
  private record Term(Expr expr, boolean holds) {}

  static SimplifiedCondition of(Expr condition, KconfigModel model) {
    return of(termOf(condition, true, model), model);
  }

  private static SimplifiedCondition of(Term term, KconfigModel model) {
    if (term.expr instanceof Expr.And || term.expr instanceof Expr.Or) {
      return ofJunction(term, model);
    }
    List<String> symbols = new ArrayList<>();
    if (term.expr instanceof Expr.Constant constant && constant.isTristate()) {
      if (!constant.text().equals("m")) {
        return constant.text().equals("y") == term.holds ? YES : NO;
      }
      Optional.ofNullable(model.modules()).ifPresent(modules -> symbols.add(modules.name));
    }
    term.expr.forEach(
        expr -> {
          if (expr instanceof Expr.Ref ref) {
            symbols.add(ref.name());
          }
        });
    return new SimplifiedCondition(Optional.empty(), symbols);
  }

  private static SimplifiedCondition ofJunction(Term junction, KconfigModel model) {
    boolean isAnd = isAnd(junction);
    SimplifiedCondition deciding = isAnd ? NO : YES;
    SimplifiedCondition neutral = isAnd ? YES : NO;
    List<Term> terms = new ArrayList<>();
    flatten(junction, isAnd, terms, model);
    List<String> symbols = new ArrayList<>();
    boolean isNeutral = true;
    for (Term term : terms) {
      SimplifiedCondition residue = of(term, model);
      boolean cancels = isAnd ? term.expr instanceof Expr.Compare : isBool(term.expr, model);
      if (residue.equals(deciding) || cancels && terms.contains(new Term(term.expr, !term.holds))) {
        return deciding;
      }
      isNeutral &= residue.equals(neutral);
      symbols.addAll(residue.symbols);
    }
    return isNeutral ? neutral : new SimplifiedCondition(Optional.empty(), symbols);
  }

  private static boolean isAnd(Term junction) {
    return junction.expr instanceof Expr.And == junction.holds;
  }

  private static void flatten(Term term, boolean isAnd, List<Term> terms, KconfigModel model) {
    if (term.expr instanceof Expr.Binary binary
        && !(binary instanceof Expr.Compare)
        && isAnd(term) == isAnd) {
      flatten(termOf(binary.left(), term.holds, model), isAnd, terms, model);
      flatten(termOf(binary.right(), term.holds, model), isAnd, terms, model);
    } else {
      terms.add(term);
    }
  }

  /** As {@code expr_transform}, it moves negations inwards and spares a bool its comparison. */
  private static Term termOf(Expr expr, boolean holds, KconfigModel model) {
    if (expr instanceof Expr.Not not) {
      return termOf(not.operand(), !holds, model);
    }
    if (expr instanceof Expr.Compare compare && compare.operator().equals("!=")) {
      return termOf(new Expr.Compare(compare.left(), "=", compare.right()), !holds, model);
    }
    if (expr instanceof Expr.Compare compare
        && compare.operator().equals("=")
        && isBool(compare.left(), model)
        && compare.right() instanceof Expr.Constant value
        && value.isTristate()) {
      return value.text().equals("m")
          ? new Term(Expr.Constant.YES, !holds)
          : new Term(compare.left(), value.text().equals("y") == holds);
    }
    return new Term(expr, holds);
  }

  private static boolean isBool(Expr expr, KconfigModel model) {
    return expr instanceof Expr.Ref ref
        && model.table.typeOf(model.names.numberOf(ref.name())) == Type.BOOL;
  }
}
