package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Positions;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.ValueReader;
import org.kbuildlint.make.value.Word;

/** Calls make's functions. Those that decide which arguments to expand are here. */
final class Functions {

  private final Expander expander;
  private final ValueReader views;
  private final TextFunctions text;

  Functions(Expander expander) {
    this.expander = expander;
    this.views = expander.views;
    this.text = new TextFunctions(expander);
  }

  Value call(Builtin function, List<Expr> arguments, Context context) {
    Expr first = arguments.get(0);
    return switch (function) {
      case IF -> conditional(arguments, context);
      case OR -> or(arguments, context);
      case AND -> and(arguments, context);
      case FOREACH ->
          named(
              first,
              context,
              (name, inner) -> foreach(name, arguments.get(1), arguments.get(2), inner));
      case LET ->
          named(
              first,
              context,
              (names, inner) -> let(Word.split(names), arguments.get(1), arguments.get(2), inner));
      case CALL ->
          named(
              first,
              context,
              (name, inner) ->
                  invoke(
                      name,
                      expander.expandAll(arguments.subList(1, arguments.size()), inner),
                      inner));
      case INTCMP ->
          named(
              first,
              context,
              (left, outer) ->
                  named(
                      arguments.get(1),
                      outer,
                      (right, inner) -> compare(left, right, arguments, inner)));
      case VALUE -> named(first, context, expander::unexpanded);
      case ORIGIN ->
          named(
              first,
              context,
              (name, inner) ->
                  inner.local(name) != null
                      ? Value.of("automatic")
                      : expander.variables.origin(name, inner));
      case FLAVOR -> named(first, context, this::flavor);
      case SHELL -> new ShellFunction(expander).call(first, context);
      case FILE, GUILE ->
          first instanceof Expr.Literal literal && literal.text().startsWith(">")
              ? Value.EMPTY
              : unknown(function);
      case EVAL, ERROR, INFO, WARNING -> effect(function, first, context);
      default -> text.apply(function, expander.expandAll(arguments, context), context);
    };
  }

  /** {@code $(variable:from=to)}. */
  Value substitute(Value from, Value to, Value words, Context context) {
    return expander.forEachText(
        from,
        context,
        (pattern, inner) -> {
          Value stem = Value.of(StemPattern.of(pattern).hasStem() ? "" : "%");
          return text.apply(
              Builtin.PATSUBST,
              List.of(
                  Value.glued(List.of(stem, Value.of(pattern))),
                  Value.glued(List.of(stem, to)),
                  words),
              inner);
        });
  }

  private Value named(Expr name, Context context, BiFunction<String, Context, Value> work) {
    return expander.forEachText(
        expander.expand(name, context),
        context,
        (spelt, inner) -> work.apply(spelt.strip(), inner));
  }

  private Value unknown(Builtin function) {
    return Value.of(expander.unknowns.create("it comes from $(" + function + ")"));
  }

  private Value effect(Builtin function, Expr argument, Context context) {
    if (function == Builtin.EVAL) {
      expander.interpreter.eval(expander.expand(argument, context), context);
    } else if (function == Builtin.ERROR && context.time() == Context.NOW) {
      expander.interpreter.abort(context, argument);
    }
    return Value.EMPTY;
  }

  private Value conditional(List<Expr> arguments, Context context) {
    Condition test =
        expander.test(() -> views.nonEmpty(expander.expand(arguments.get(0), context)));
    Context taken = context.when(test);
    Optional<Gate> then = gateBefore(arguments, 1, context, taken.condition());
    Context passed = context.when(test.not());
    Optional<Gate> otherwise = gateBefore(arguments, 2, context, passed.condition());
    if (then.isPresent() || otherwise.isPresent()) {
      // Where a ghost opens both branches, each is followed.
      return Value.spaced(
          List.of(branch(arguments, 1, then, taken), branch(arguments, 2, otherwise, passed)));
    }
    Value rest = arguments.size() > 2 ? expander.expand(arguments.get(2), passed) : Value.EMPTY;
    if (taken.condition().isFalse()) {
      return rest;
    }
    return Value.choice(
        taken.condition() == context.condition() ? Condition.TRUE : test,
        expander.expand(arguments.get(1), taken),
        rest);
  }

  /** An {@code $(if)} is a gate if this branch spells out objects or folders. */
  private Optional<Gate> gateBefore(
      List<Expr> arguments, int branch, Context context, Condition open) {
    return branch < arguments.size()
            && arguments.get(branch) instanceof Expr.Literal literal
            && context.site() != null
            && expander.host.lists().listsSomething(literal.text())
        ? Optional.of(
            expander.ghosts.gate(
                context, open, branch == 2, expander.namesRead(arguments.get(0), context)))
        : Optional.empty();
  }

  private Value branch(List<Expr> arguments, int branch, Optional<Gate> gate, Context taken) {
    if (gate.isPresent()) {
      return ((Expr.Literal) arguments.get(branch))
          .value()
          .through(new Site(gate.get().span(), gate.get()), false)
          .when(gate.get().condition());
    }
    return branch < arguments.size()
        ? expander.expand(arguments.get(branch), taken).when(taken.condition())
        : Value.EMPTY;
  }

  private Value or(List<Expr> arguments, Context context) {
    Value first = expander.expand(arguments.get(0), context);
    if (arguments.size() == 1 || context.condition().isFalse()) {
      return first;
    }
    Condition filled = views.nonEmpty(first);
    return Value.choice(
        filled, first, or(arguments.subList(1, arguments.size()), context.when(filled.not())));
  }

  private Value and(List<Expr> arguments, Context context) {
    Value first = expander.expand(arguments.get(0), context);
    if (arguments.size() == 1 || context.condition().isFalse()) {
      return first;
    }
    Condition filled = views.nonEmpty(first);
    return and(arguments.subList(1, arguments.size()), context.when(filled)).when(filled);
  }

  private Value foreach(String name, Expr list, Expr body, Context context) {
    List<Value> rounds = new ArrayList<>();
    for (Word word : views.words(expander.expand(list, context))) {
      Context round = context.when(word.condition());
      expander.budget.spend(1);
      if (!round.condition().isFalse()) {
        // A piece by itself may be a list, and the round is then about any one of its words.
        String text =
            word.text().length() == 1 && expander.unknowns.isBindable(word.text())
                ? expander.unknowns.changed(word.text(), "foreach", Word::split)
                : word.text();
        Value bound =
            word.trail() == null
                ? Value.of(text)
                : Value.ofWords(List.of(new Word(text, Condition.TRUE, word.trail())));
        rounds.add(
            expander
                .expand(body, round.with(name, bound))
                .through(null, true)
                .when(word.condition()));
      }
    }
    return Value.spaced(rounds).through(context.site(), false);
  }

  private Value let(List<String> names, Expr list, Expr body, Context context) {
    List<Word> words = views.words(expander.expand(list, context));
    Context inner = context;
    for (int i = 1; i <= names.size(); i++) {
      inner =
          inner.with(
              names.get(i - 1),
              Positions.slice(
                  words, i, i == names.size() ? Integer.MAX_VALUE : i, expander.budget));
    }
    return expander.expand(body, inner);
  }

  private Value invoke(String name, List<Value> arguments, Context context) {
    Builtin builtin = Builtin.named(name);
    if (builtin != null && arguments.size() >= builtin.least) {
      return call(builtin, arguments.stream().<Expr>map(Expr.Embedded::new).toList(), context);
    }
    Context inner = context.with(null, Value.EMPTY).with("0", Value.of(name));
    for (int i = 0; i < arguments.size(); i++) {
      inner = inner.with(Integer.toString(i + 1), arguments.get(i));
    }
    return expander.read(name, inner);
  }

  private Value compare(String left, String right, List<Expr> arguments, Context context) {
    if (!Word.isInteger(left) || !Word.isInteger(right)) {
      return unknown(Builtin.INTCMP);
    }
    int order = Long.compare(Long.parseLong(left), Long.parseLong(right));
    if (arguments.size() == 2) {
      return order == 0 ? Value.of(left) : Value.EMPTY;
    }
    int chosen = order < 0 ? 2 : order == 0 || arguments.size() == 4 ? 3 : 4;
    return chosen < arguments.size()
        ? expander.expand(arguments.get(chosen), context)
        : Value.EMPTY;
  }

  private Value flavor(String name, Context context) {
    Value kind =
        Value.choice(
            expander.variables.isSimple(name, context), Value.of("simple"), Value.of("recursive"));
    return Value.choice(expander.variables.defined(name, context), kind, Value.of("undefined"));
  }
}
