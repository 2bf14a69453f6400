package org.kbuildlint.make;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.value.Value;

/** One assignment that was made to a variable. Its text is expanded only if it is ever read. */
final class Assignment {
  final String name;
  final Operator operator;
  final MakeText text;

  /** The configurations in which it was made, and how things stood then. */
  final Context context;

  final boolean overrides;

  /**
   * The same number for assignments that one line makes at once to several names, under one
   * condition.
   */
  int execution;

  /** The text as expanded at the time of the assignment, once that has been worked out. */
  @Nullable Value immediate;

  /** Whether the variable is simply expanded in every configuration from here on. */
  boolean leavesSimple;

  /** Whether the variable's value no longer depends on when it is read. */
  boolean leavesFixed;

  /** For {@code V := $(V) more} that acts like {@code V += more}: the text after the blank. */
  @Nullable Expr appended;

  /** While the text is being expanded, the time as of which it is; else -1. */
  int expandingAt = -1;

  Assignment(String name, Operator operator, MakeText text, Context context, boolean overrides) {
    this.name = name;
    this.operator = operator;
    this.text = text;
    this.context = context;
    this.overrides = overrides;
  }

  /** Gives it the value of its whole text, if that had to be expanded for its effects. */
  void expandedAtOnce(@Nullable Value value) {
    immediate = value;
    appended = value == null ? appended : null;
  }

  /** Whether the variable keeps what it held. */
  boolean appends() {
    return operator == Operator.APPEND || appended != null;
  }

  /**
   * Takes its place after the variable's last assignment. Reading {@code V := $(V) more} as an
   * append keeps a long run of them from copying the value each time.
   */
  void follow(@Nullable Assignment last) {
    boolean wasFixed = last == null || last.leavesFixed;
    leavesSimple =
        operator == Operator.SIMPLE && condition().isTrue()
            || last != null
                && last.leavesSimple
                && (operator == Operator.SIMPLE || operator == Operator.APPEND);
    leavesFixed =
        leavesSimple
            || wasFixed
                && (operator == Operator.SIMPLE || operator != Operator.SHELL && text.isLiteral());
    if (operator == Operator.SIMPLE && wasFixed && context.local(name) == null) {
      appended = text.after(name).orElse(null);
    }
  }

  Condition condition() {
    return context.condition();
  }
}
