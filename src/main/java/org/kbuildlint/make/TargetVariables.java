package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/** The assignments that hold for some targets' recipes alone. */
final class TargetVariables {
  private record Made(Statement.TargetVariable statement, Context context) {}

  private final List<Made> made = new ArrayList<>();
  private final Expander expander;

  TargetVariables(Expander expander) {
    this.expander = expander;
  }

  void add(Statement.TargetVariable statement, Context context) {
    made.add(new Made(statement, expander.variables.frozen(context)));
  }

  /** The context with those of the target's own variables that the text reads. */
  Context bind(String target, Expr text, Context context) {
    Context bound = context;
    for (Made one : made) {
      Statement.Assign assign = one.statement.assign();
      String name = assign.name().text();
      Condition applies = expander.reads(text, name) ? whenNames(one, target) : Condition.FALSE;
      if (!applies.isFalse()) {
        Value before = expander.read(name, bound);
        bound = bound.with(name, Value.choice(applies, valueOf(one, before, bound), before));
      }
    }
    return bound;
  }

  private Condition whenNames(Made one, String target) {
    return Word.whenAny(
        expander.words(one.statement.targets(), one.context).stream()
            .filter(
                word ->
                    StemPattern.of(TreePaths.normalize(word.text()))
                            .stemOf(TreePaths.normalize(target))
                        != null));
  }

  private Value valueOf(Made one, Value before, Context recipe) {
    Statement.Assign assign = one.statement.assign();
    Value value =
        expander.expand(
            assign.value().expr(), assign.operator().expandsAtOnce() ? one.context : recipe);
    return switch (assign.operator()) {
      case APPEND -> Value.spaced(List.of(before, value));
      case IF_UNDEFINED ->
          Value.choice(expander.variables.defined(assign.name().text(), recipe), before, value);
      case SHELL -> expander.expandAgain(value, recipe);
      default -> value;
    };
  }
}
