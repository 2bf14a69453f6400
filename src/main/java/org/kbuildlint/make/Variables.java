package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Value;

/**
 * The variables of one run, each as the history of its assignments. A value is worked out from the
 * history when it is read, so the flags that make up most of a Makefile cost next to nothing.
 */
final class Variables {
  private final Map<String, List<Assignment>> histories = new LinkedHashMap<>();
  private final Map<String, Condition> overridden = new HashMap<>();

  /** What the run inherits, and passes on unless it changes it. */
  private final Environment inherited;

  private final Environment environment;
  private final Map<String, Optional<Given>> adopted = new HashMap<>();
  private final Expander expander;
  private final Map<Context, Integer> executions = new IdentityHashMap<>();
  private int clock;

  Variables(Environment inherited, Environment configuration, Expander expander) {
    this.inherited = inherited;
    this.environment = inherited.or(configuration);
    this.expander = expander;
  }

  Set<String> names() {
    return Collections.unmodifiableSet(histories.keySet());
  }

  List<Assignment> historyOf(String name) {
    return histories.getOrDefault(name, List.of());
  }

  Environment inherited() {
    return inherited;
  }

  /** What the run starts with, in its own pieces and conditions. */
  @Nullable Given given(String name) {
    Optional<Given> known = adopted.get(name);
    if (known == null) {
      known =
          Optional.ofNullable(environment.find(name))
              .map(given -> given.adoptedBy(expander.unknowns));
      adopted.put(name, known);
    }
    return known.orElse(null);
  }

  /** The same context, fixed at this moment for a later expansion. */
  Context frozen(Context context) {
    return new Context(context.condition(), clock, context.locals(), context.site());
  }

  /** Returns null if the assignment has no effect. */
  @Nullable Assignment assign(
      String name, Operator operator, MakeText text, Context context, boolean overrides) {
    Context effective =
        operator == Operator.IF_UNDEFINED ? context.when(defined(name, context).not()) : context;
    if (overrides) {
      overridden.merge(name, effective.condition(), Condition::or);
    } else {
      Given given = given(name);
      effective = effective.when(overridden.getOrDefault(name, Condition.FALSE).not());
      effective =
          given != null && given.origin() == Origin.COMMAND_LINE
              ? effective.when(given.defined().not())
              : effective;
    }
    if (effective.condition().isFalse()) {
      return null;
    }
    Assignment assignment =
        new Assignment(
            name,
            operator == Operator.IF_UNDEFINED ? Operator.RECURSIVE : operator,
            text,
            frozen(effective),
            overrides);
    List<Assignment> history = histories.computeIfAbsent(name, absent -> new ArrayList<>(2));
    assignment.follow(history.isEmpty() ? null : history.get(history.size() - 1));
    assignment.execution =
        operator == Operator.APPEND ? executions.computeIfAbsent(context, absent -> clock) : clock;
    history.add(assignment);
    clock++;
    return assignment;
  }

  /** Assigns what has been expanded already. */
  void set(String name, Value value, Context context, boolean overrides) {
    Assignment made = assign(name, Operator.SIMPLE, new MakeText(""), context, overrides);
    if (made != null) {
      made.immediate = value;
    }
  }

  /** The value; if {@code raw}, with recursive text left unexpanded, as {@code ifdef} sees it. */
  Value read(String name, Context context, boolean raw) {
    List<Assignment> history = historyOf(name);
    // Going backward finds where each assignment still counts, so that none is expanded in vain.
    List<Assignment> counting = new ArrayList<>();
    List<Condition> extents = new ArrayList<>();
    Condition rest = context.condition();
    for (int i = history.size() - 1; i >= 0 && !rest.isFalse(); i--) {
      Assignment assignment = history.get(i);
      Condition extent =
          assignment.context.time() < context.time()
              ? rest.and(assignment.condition())
              : Condition.FALSE;
      if (!extent.isFalse()) {
        counting.add(assignment);
        extents.add(extent);
        rest = assignment.appends() ? rest : rest.andNot(assignment.condition());
      }
    }
    expander.budget.spend(history.size());
    Given given = rest.isFalse() ? null : given(name);
    Value start = given == null ? Value.EMPTY : given.value();
    return counting.isEmpty() ? start : replay(start, counting, extents, context, raw);
  }

  private Value replay(
      Value start,
      List<Assignment> counting,
      List<Condition> extents,
      Context context,
      boolean raw) {
    List<Value> row = new ArrayList<>(List.of(start));
    Condition isSimple = Condition.FALSE;
    Condition isFilled = Condition.FALSE;
    int measured = 0;
    for (int i = counting.size() - 1; i >= 0; i--) {
      Assignment assignment = counting.get(i);
      Context extent = context.within(extents.get(i));
      Condition made =
          extents.get(i) == context.condition() ? Condition.TRUE : assignment.condition();
      if (assignment.appended != null) {
        for (; measured < row.size(); measured++) {
          isFilled = isFilled.or(expander.views.nonEmpty(row.get(measured)));
        }
        // Unlike +=, it writes the blank even after an empty value.
        row.add(Value.EMPTY.through(null, true).when(made.andNot(isFilled)));
        row.add(immediate(assignment).through(null, true).when(made));
        measured = row.size();
        isFilled = isFilled.or(made);
        isSimple = isSimple.or(made);
      } else if (assignment.operator == Operator.APPEND) {
        Condition early = extent.condition().and(isSimple);
        Value added =
            early.isFalse()
                ? deferred(assignment, extent, raw)
                : early == extent.condition()
                    ? immediate(assignment)
                    : Value.choice(
                        isSimple,
                        immediate(assignment),
                        deferred(assignment, extent.when(isSimple.not()), raw));
        row.add(added.when(made));
      } else {
        boolean simple = assignment.operator == Operator.SIMPLE;
        Value set =
            assignment.operator.expandsAtOnce()
                ? immediate(assignment)
                : deferred(assignment, extent, raw);
        if (assignment.operator == Operator.SHELL && !raw) {
          set = expander.expandAgain(set, extent.at(assignment.context.site()));
        }
        row = new ArrayList<>(List.of(Value.choice(made, set, Value.spaced(row))));
        isFilled = Condition.FALSE;
        measured = 0;
        isSimple = simple ? isSimple.or(made) : isSimple.andNot(made);
      }
    }
    return Value.spaced(row);
  }

  private Value immediate(Assignment assignment) {
    if (assignment.immediate == null) {
      assignment.immediate =
          expander
              .expand(
                  assignment.appended != null ? assignment.appended : assignment.text.expr(),
                  assignment.context)
              .through(assignment.context.site(), false);
    }
    return assignment.immediate;
  }

  private Value deferred(Assignment assignment, Context context, boolean raw) {
    String text = assignment.text.text();
    if (text.isEmpty() || raw) {
      return Value.of(text);
    }

    Site site = assignment.context.site();
    // Only $(call) may come back to a variable that is being expanded.
    if (assignment.expandingAt == context.time() && context.local("0") == null) {
      String reason = "the variable " + assignment.name + " refers to itself";
      // The build system may have made a variable simple before anything is appended to it.
      expander.interpreter.note(
          context.at(site), reason, assignment.operator == Operator.RECURSIVE);
      return Value.of(expander.unknowns.create(reason));
    }
    int outer = assignment.expandingAt;
    assignment.expandingAt = context.time();
    try {
      return expander.expand(assignment.text.expr(), context.at(site)).through(site, true);
    } finally {
      assignment.expandingAt = outer;
    }
  }

  Condition defined(String name, Context context) {
    Given given = given(name);
    return fold(
        name,
        context,
        given == null ? Condition.FALSE : given.defined(),
        assignment -> assignment.operator != Operator.UNDEFINE);
  }

  Condition isSimple(String name, Context context) {
    return fold(
        name,
        context,
        Condition.FALSE,
        assignment ->
            assignment.operator == Operator.APPEND
                ? null
                : (Boolean) (assignment.operator == Operator.SIMPLE));
  }

  /** When the last assignment that has a say, by not answering null, says yes. */
  private Condition fold(
      String name,
      Context context,
      Condition initially,
      Function<Assignment, @Nullable Boolean> says) {
    Condition holds = initially;
    for (Assignment assignment : historyOf(name)) {
      Boolean answer = assignment.context.time() < context.time() ? says.apply(assignment) : null;
      holds =
          answer == null
              ? holds
              : answer ? holds.or(assignment.condition()) : holds.andNot(assignment.condition());
    }
    expander.budget.spend(historyOf(name).size());
    return holds;
  }

  Value origin(String name, Context context) {
    Given given = given(name);
    String outside =
        given == null ? "" : given.origin().name().toLowerCase(Locale.ROOT).replace('_', ' ');
    Value inside =
        Value.choice(
            fold(name, context, Condition.FALSE, assignment -> assignment.overrides),
            Value.of("override"),
            Value.of("file"));
    Value where =
        Value.choice(
            fold(name, context, Condition.FALSE, assignment -> true), inside, Value.of(outside));
    return Value.choice(defined(name, context), where, Value.of("undefined"));
  }
}
