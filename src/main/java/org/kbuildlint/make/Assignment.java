package org.kbuildlint.make;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.syntax.Template;
import org.kbuildlint.make.value.Value;

/** One assignment that was made to a variable. Its text is expanded only if it is ever read. */
final class Assignment {
  final String name;
  final Operator operator;
  final Template text;

  /** The configurations in which it was made, and how things stood then. */
  final Context context;

  final boolean overrides;

  /** The text as expanded at the time of the assignment, once that has been worked out. */
  @Nullable Value immediate;

  /** While the text is being expanded, the time as of which it is; else -1. */
  int expandingAt = -1;

  Assignment(String name, Operator operator, Template text, Context context, boolean overrides) {
    this.name = name;
    this.operator = operator;
    this.text = text;
    this.context = context;
    this.overrides = overrides;
  }

  Condition condition() {
    return context.condition();
  }
}
