package org.kbuildlint.make;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;

/** Follows the ways that no configuration takes, to see what lies along them. */
final class Ghosts {
  private final Host host;

  /** The branches being run whose other branch is a ghost. */
  private final Deque<Gate> sure = new ArrayDeque<>();

  Ghosts(Host host) {
    this.host = host;
  }

  /** The gate of the current statement, which is a ghost if nothing opens it. */
  Gate gate(Context context, Condition open, boolean isElse, List<String> variables) {
    Span span = context.statement().span();
    Condition condition =
        open.isFalse() || isUsers(variables)
            ? open.or(context.condition().and(host.ghostOf(span, isElse, variables)))
            : open;
    return new Gate(
        span,
        isElse,
        condition,
        open.isFalse() ? host.originalsOf(variables) : variables,
        context.statement().gate());
  }

  private boolean isUsers(List<String> variables) {
    for (String variable : variables) {
      if (host.isUsers(variable)) {
        return true;
      }
    }
    return false;
  }

  /** Runs one branch of a conditional, which stands in the context. */
  void behind(Gate gate, Context context, Runnable branch) {
    boolean isSure = gate.condition() == context.condition() || isUsers(gate.variables());
    if (isSure) {
      sure.push(gate);
    }
    try {
      branch.run();
    } finally {
      if (isSure) {
        sure.pop();
      }
    }
  }

  /**
   * The context of an assignment that replaces a value. A branch that is always taken must not
   * erase what the ghost of the other branch would be left with.
   */
  Context sparing(Context context) {
    Context rest = context;
    for (Gate gate : sure) {
      rest = rest.when(host.ghostOf(gate.span(), !gate.isElse(), gate.variables()).not());
    }
    return rest;
  }
}
