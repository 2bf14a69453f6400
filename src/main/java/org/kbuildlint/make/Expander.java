package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.value.Budget;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.ValueReader;
import org.kbuildlint.make.value.Word;

/** Expands make text over all configurations at once. */
final class Expander {
  private static final int MAX_DEPTH = 2_000;

  final Host host;
  final Unknowns unknowns;
  final Budget budget;
  final ValueReader views;
  final Variables variables;
  final Interpreter interpreter;
  final Ghosts ghosts;
  final Exports exports = new Exports(this);
  final TargetVariables targetVariables = new TargetVariables(this);
  private final Functions functions;
  private final Map<String, Value> usersValues = new HashMap<>();
  private int depth;

  Expander(Host host, Unknowns unknowns, Environment inherited) {
    this.host = host;
    this.unknowns = unknowns;
    budget = new Budget(unknowns.conditions());
    views = new ValueReader(unknowns, budget, host::asWritten);
    variables = new Variables(inherited, host.configuration(), this);
    ghosts = new Ghosts(host);
    interpreter = new Interpreter(this);
    functions = new Functions(this);
  }

  Value expand(Expr expr, Context context) {
    if (expr instanceof Expr.Literal literal) {
      return literal.value();
    }
    budget.spend(1);
    if (context.condition().isFalse()) {
      return Value.EMPTY;
    }
    if (expr instanceof Expr.Reference reference) {
      return reference.name() instanceof Expr.Literal name
          ? read(name.text(), context)
          : forEachText(expand(reference.name(), context), context, this::read);
    }
    if (expr instanceof Expr.Embedded embedded) {
      return embedded.value();
    }
    if (expr instanceof Expr.Sequence sequence) {
      return Value.glued(expandAll(sequence.parts(), context));
    }
    if (expr instanceof Expr.Call call) {
      return functions.call(call.function(), call.arguments(), context);
    }
    if (expr instanceof Expr.Substitution substitution) {
      List<Value> parts = expandAll(substitution.children(), context);
      return functions.substitute(parts.get(1), parts.get(2), parts.get(0), context);
    }
    Expr.Broken broken = (Expr.Broken) expr;
    if (broken.isLimit()) {
      interpreter.noteGap(context, broken.reason());
    } else {
      interpreter.stop(context, broken.reason());
    }
    return Value.of(unknowns.create(broken.reason()));
  }

  List<Value> expandAll(List<Expr> exprs, Context context) {
    List<Value> values = new ArrayList<>(exprs.size());
    for (Expr expr : exprs) {
      values.add(expand(expr, context));
    }
    return values;
  }

  /** What a value comes to as the text of a recursive variable. */
  Value expandAgain(Value text, Context context) {
    return views.words(text).stream().noneMatch(word -> word.text().contains("$"))
        ? text
        : forEachText(text, context, (once, inner) -> expand(new MakeText(once).expr(), inner))
            .through(context.site(), true);
  }

  Value read(String name, Context context) {
    Value local = context.local(name);
    if (local != null) {
      return local;
    }
    if (Unknowns.isIn(name)) {
      return readUnknown(name, context);
    }
    if (name.equals(".VARIABLES")) {
      return definedNames(context);
    }
    try {
      if (++depth > MAX_DEPTH) {
        throw new LimitException(
            "the variable "
                + name
                + " refers to itself, or to others more than "
                + MAX_DEPTH
                + " deep");
      }
      Value value = variables.read(name, context, false);
      Condition edited = host.edited(name);
      return edited.isFalse()
          ? value
          : Value.choice(edited, usersValues.computeIfAbsent(name, this::usersValue), value);
    } finally {
      depth--;
    }
  }

  /** What {@code $(value)} gives. */
  Value unexpanded(String name, Context context) {
    Value local = context.local(name);
    return local != null ? local : variables.read(name, context, true);
  }

  /** All tests for one text agree. Were each a guess of its own, conditions would explode. */
  private Value usersValue(String name) {
    return Value.of(unknowns.createAmong("users edit " + name, text -> true));
  }

  /** The environment cannot be listed, so an unknown word stands for its names. */
  private Value definedNames(Context context) {
    List<Word> names = new ArrayList<>();
    variables
        .names()
        .forEach(name -> names.add(new Word(name, variables.defined(name, context), null)));
    names.add(new Word(unknowns.create("it comes from $(.VARIABLES)"), Condition.TRUE, null));
    return Value.ofWords(names);
  }

  /** A name that can be spelt out is one of those that exist, or reads as empty. */
  private Value readUnknown(String name, Context context) {
    if (!unknowns.isBindable(name) || Unknowns.asGlob(name).equals("*")) {
      return Value.of(unknowns.create(unknowns.reasonFor(name)));
    }
    Value value = Value.EMPTY;
    for (String candidate : List.copyOf(variables.names())) {
      Condition isIt = unknowns.equal(name, candidate);
      value =
          isIt.isFalse() ? value : Value.choice(isIt, read(candidate, context.when(isIt)), value);
    }
    return value;
  }

  /** Hoists a value: does the work once for each text that it can be. */
  Value forEachText(Value value, Context context, BiFunction<String, Context, Value> work) {
    String constant = value.constant();
    if (constant != null) {
      return work.apply(constant, context);
    }
    List<Word> texts = views.texts(value, context.condition());
    List<Value.Case> cases = new ArrayList<>();
    for (Word text : texts) {
      budget.spend(1);
      cases.add(
          new Value.Case(
              texts.size() == 1 ? Condition.TRUE : text.condition(),
              work.apply(text.text(), context.within(text.condition()))));
    }
    return Value.cases(cases);
  }

  /** The outcome of a test. One that is too complex to work out may go either way. */
  Condition test(Supplier<Condition> work) {
    try {
      return work.get();
    } catch (LimitException e) {
      if (!e.isOfOneCondition()) {
        throw e;
      }
      return unknowns.newProbe();
    }
  }

  /** The words that some configuration of the context has. */
  List<Word> words(MakeText template, Context context) {
    return ValueReader.under(context.condition(), views.words(expand(template.expr(), context)));
  }

  /** The variables that the text reads itself, leaving out those that only spell a name. */
  List<String> namesRead(Expr expr, Context context) {
    if (expr instanceof Expr.Reference reference) {
      return reference.name() instanceof Expr.Literal name
          ? List.of(name.text())
          : views.texts(expand(reference.name(), context), context.condition()).stream()
              .map(Word::text)
              .toList();
    }
    List<String> names = new ArrayList<>();
    for (Expr child : expr.children()) {
      names.addAll(namesRead(child, context));
    }
    return names;
  }

  /** Whether the text reads the variable, itself or through others. */
  boolean reads(Expr text, String variable) {
    return reaches(
        text,
        expr ->
            expr instanceof Expr.Reference reference
                && reference.name() instanceof Expr.Literal name
                && name.text().equals(variable),
        new HashSet<>());
  }

  /** Whether expanding the text could come upon a match, as far as plain names show. */
  boolean reaches(Expr expr, Predicate<Expr> wanted, Set<String> seen) {
    if (wanted.test(expr)) {
      return true;
    }
    boolean readsVariable =
        expr instanceof Expr.Reference
            || expr instanceof Expr.Call call && call.function() == Builtin.CALL;
    if (readsVariable
        && expr.children().get(0) instanceof Expr.Literal name
        && seen.add(name.text().strip())) {
      for (Assignment assignment : variables.historyOf(name.text().strip())) {
        budget.spend(1);
        if (reaches(assignment.text.expr(), wanted, seen)) {
          return true;
        }
      }
    }
    for (Expr child : expr.children()) {
      if (reaches(child, wanted, seen)) {
        return true;
      }
    }
    return false;
  }
}
