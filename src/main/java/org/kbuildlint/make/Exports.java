package org.kbuildlint.make;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.value.Value;

/** What a run of make hands on to its sub-makes. */
final class Exports {
  /** When an {@code export} or {@code unexport} names a variable, and when the last one exports. */
  private record Statements(Condition made, Condition exporting) {}

  private static final Statements NONE = new Statements(Condition.FALSE, Condition.FALSE);

  private final Map<String, Statements> byName = new HashMap<>();
  private final Map<String, Optional<Given>> known = new HashMap<>();
  private final Expander expander;
  private Condition all = Condition.FALSE;

  Exports(Expander expander) {
    this.expander = expander;
  }

  void mark(String name, boolean exports, Condition when) {
    Statements before = byName.getOrDefault(name, NONE);
    byName.put(
        name, new Statements(before.made.or(when), switched(before.exporting, exports, when)));
  }

  void markAll(boolean exports, Condition when) {
    all = switched(all, exports, when);
  }

  /** Exports a variable wherever no statement says otherwise. */
  void markByDefault(String name) {
    mark(name, true, byName.getOrDefault(name, NONE).made.not());
  }

  private static Condition switched(Condition before, boolean on, Condition when) {
    return on ? before.or(when) : before.andNot(when);
  }

  /** Whether sub-makes start with just what this run started with. */
  boolean changeNothing() {
    return byName.isEmpty()
        && all.isFalse()
        && expander.variables.names().stream().noneMatch(this::isInherited);
  }

  private boolean isInherited(String name) {
    Given given = expander.variables.given(name);
    return given != null && given.origin() == Origin.ENVIRONMENT;
  }

  /**
   * What a sub-make gets of a variable that this run has assigned. Each is worked out once, on a
   * budget of its own.
   */
  Optional<Given> find(String name, Context context) {
    Optional<Given> given = known.get(name);
    if (given == null) {
      given = Optional.ofNullable(expander.budget.apart(() -> exportOrUnknown(name, context)));
      known.put(name, given);
    }
    return given;
  }

  /** A limit is no trouble of the run that exports, but of those that depend on the value. */
  private @Nullable Given exportOrUnknown(String name, Context context) {
    try {
      return export(name, context);
    } catch (LimitException e) {
      String piece =
          expander.unknowns.create(
              name
                  + " is exported by "
                  + context.statement().span().location()
                  + ", where "
                  + e.getMessage());
      return new Given(
          Value.of(piece), expander.unknowns.newProbe(), Origin.ENVIRONMENT, expander.unknowns);
    }
  }

  private @Nullable Given export(String name, Context context) {
    Given given = expander.variables.given(name);
    if (given != null && given.origin() == Origin.COMMAND_LINE && given.defined().isTrue()) {
      return given;
    }
    Statements statements = byName.getOrDefault(name, NONE);
    Condition passes =
        statements.exporting.or((isInherited(name) ? Condition.TRUE : all).andNot(statements.made));
    Given otherwise = isInherited(name) ? null : given;
    if (passes.isFalse()) {
      return otherwise == null ? null : expander.variables.inherited().find(name);
    }
    Value value = expander.read(name, context);
    Condition defined = expander.variables.defined(name, context);
    if (defined.and(context.condition()).implies(passes)) {
      return new Given(value, defined, Origin.ENVIRONMENT, expander.unknowns);
    }
    return new Given(
        Value.choice(passes, value, otherwise == null ? Value.EMPTY : otherwise.value()),
        defined
            .and(passes)
            .or(otherwise == null ? Condition.FALSE : otherwise.defined().andNot(passes)),
        Origin.ENVIRONMENT,
        expander.unknowns);
  }
}
