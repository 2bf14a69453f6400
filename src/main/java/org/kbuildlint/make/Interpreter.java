package org.kbuildlint.make;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.syntax.Builtin;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.ValueReader;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;

/** Runs statements. Both branches of a conditional are run, each under its own condition. */
final class Interpreter {
  private static final int MAX_NESTING = 200;

  /** A command that links or copies files, with how things stood when it was run. */
  record Placing(Expr command, Context context) {}

  final List<Placing> placings = new ArrayList<>();
  final List<Rule> rules = new ArrayList<>();
  final List<Gap> gaps = new ArrayList<>();
  final Set<ParsedMakefile> scripts = new LinkedHashSet<>();

  final List<Make.ErrorCall> errors = new ArrayList<>();
  final List<Make.AbsentInclude> absentIncludes = new ArrayList<>();
  final List<Make.SearchPath> searchPaths = new ArrayList<>();
  Condition aborted = Condition.FALSE;
  boolean hasReachedLimit;

  private final Expander expander;
  private final List<Rule> awaitingRecipe = new ArrayList<>();
  private final EvalText evalText;
  private final Deque<ParsedMakefile> reading = new ArrayDeque<>();
  private final Set<ParsedMakefile> guessed = new HashSet<>();
  private int guesses;
  private boolean sawEffect;
  private int nesting;

  Interpreter(Expander expander) {
    this.expander = expander;
    this.evalText = new EvalText(expander);
  }

  void run(ParsedMakefile script, Context context) {
    scripts.add(script);
    awaitingRecipe.clear();
    nested(script.topLevel(), context);
    awaitingRecipe.clear();
  }

  private void nested(List<Statement> statements, Context context) {
    try {
      if (++nesting > MAX_NESTING) {
        throw new LimitException("includes and evals nest more than " + MAX_NESTING + " deep");
      }
      run(statements, context, context.site() == null ? null : context.site().gate());
    } finally {
      nesting--;
    }
  }

  private void run(List<Statement> statements, Context outer, @Nullable Gate gate) {
    for (Statement statement : statements) {
      Context context = outer.at(new Site(statement.span(), gate));
      try {
        expander.budget.spend(1);
        run(statement, context);
      } catch (LimitException e) {
        // Going on from the innermost of a runaway's many levels would start it again at each.
        if (nesting > 1 && (nesting > MAX_NESTING / 2 || expander.budget.isSpent())) {
          throw e;
        }
        noteLimit(context, e);
        if (expander.budget.isSpent()) {
          return;
        }
      }
    }
  }

  private void run(Statement statement, Context context) {
    if (statement instanceof Statement.Assign assign) {
      assign(assign, context);
    } else if (statement instanceof Statement.Conditional conditional) {
      conditional(conditional, context);
    } else if (statement instanceof Statement.RuleHead head) {
      awaitingRecipe.removeIf(earlier -> earlier.context.condition().implies(context.condition()));
      if (head.targets().text().strip().equals(".EXPORT_ALL_VARIABLES")) {
        expander.exports.markAll(true, context.condition());
      }
      Rule rule = new Rule(head, expander.variables.frozen(context));
      rules.add(rule);
      awaitingRecipe.add(rule);
    } else if (statement instanceof Statement.RecipeLine line) {
      addToRecipe(line, context);
    } else if (statement instanceof Statement.Include include) {
      expander
          .words(include.files(), context)
          .forEach(file -> include(file.through(context.statement()), include.optional(), context));
    } else if (statement instanceof Statement.Export export) {
      export(export, context);
    } else if (statement instanceof Statement.TargetVariable variable) {
      expander.targetVariables.add(variable, context);
    } else if (statement instanceof Statement.SearchPath path) {
      addSearchPath(expander.words(path.text(), context));
    } else if (statement instanceof Statement.Expansion expansion) {
      expansion(expansion.text(), context);
    } else if (statement instanceof Statement.Invalid invalid) {
      stop(context, invalid.reason());
    } else if (statement instanceof Statement.Excess excess) {
      noteGap(context, excess.reason());
    }
  }

  private void export(Statement.Export export, Context context) {
    if (export.names().text().isBlank()) {
      expander.exports.markAll(export.exports(), context.condition());
    }
    for (Word name : expander.words(export.names(), context)) {
      expander.exports.mark(name.text(), export.exports(), name.condition());
      if (export.exports() && Unknowns.isIn(name.text())) {
        // The names may be those of any variables, as when a command reads them off a file.
        expander.exports.markAll(true, name.condition());
      }
    }
  }

  /** A directive without folders would forget earlier ones. Keeping them can only spare a file. */
  private void addSearchPath(List<Word> words) {
    words.stream()
        .skip(1)
        .forEach(
            folders ->
                searchPaths.add(new Make.SearchPath(StemPattern.of(words.get(0).text()), folders)));
  }

  void noteGap(Context context, String reason) {
    note(context, reason, false);
  }

  void noteLimit(Context context, LimitException limit) {
    hasReachedLimit = true;
    noteGap(context, limit.getMessage());
  }

  /** Notes a fault on which make itself would stop. */
  void stop(Context context, String reason) {
    note(context, reason, true);
  }

  void note(Context context, String reason, boolean stopsMake) {
    if (context.site() != null) {
      gaps.add(new Gap(context.site().span(), context.condition(), reason, stopsMake));
    }
  }

  /**
   * Notes a call of {@code $(error)}. One in a recursive variable is guarded by whatever reads
   * that.
   */
  void abort(Context context, Expr message) {
    aborted = expander.test(() -> aborted.or(context.condition()));
    Site site = context.site();
    if (site != null
        && Statement.at(site.span()).stream()
            .filter(
                statement ->
                    !(statement instanceof Statement.Assign assign)
                        || assign.operator().expandsAtOnce())
            .flatMap(statement -> statement.texts().stream())
            .flatMap(text -> text.expr().parts().stream())
            .anyMatch(part -> part.children().stream().anyMatch(argument -> argument == message))) {
      errors.add(new Make.ErrorCall(site, context.condition()));
    }
  }

  private void addToRecipe(Statement.RecipeLine line, Context context) {
    Condition unclaimed = context.condition();
    for (int i = awaitingRecipe.size() - 1; i >= 0 && !unclaimed.isFalse(); i--) {
      Rule rule = awaitingRecipe.get(i);
      Condition claimed = unclaimed.and(rule.context.condition());
      if (!claimed.isFalse()) {
        rule.recipe.add(new Rule.Command(line.command(), claimed, context.statement()));
      }
      unclaimed = unclaimed.andNot(claimed);
      expander.budget.spend(1);
    }
  }

  private void assign(Statement.Assign assign, Context context) {
    Value value =
        mustRunNow(assign, context)
            ? expander.expand(assign.value().expr(), context).through(context.site(), false)
            : null;
    ComputedNames.forEach(
        expander,
        assign,
        context,
        (name, inner) -> {
          boolean isDefault = assign.operator() == Operator.IF_UNDEFINED;
          boolean replaces =
              isDefault
                  || assign.operator() != Operator.APPEND
                      && !expander.variables.historyOf(name).isEmpty();
          Assignment made =
              expander.variables.assign(
                  name,
                  assign.operator(),
                  assign.value(),
                  replaces ? expander.ghosts.sparing(inner) : inner,
                  assign.overrides());
          if (made != null) {
            made.expandedAtOnce(value);
            if (isDefault) {
              expander.host.noteDefault(name, assign.value().text());
            }
          }
          if (assign.exports()) {
            expander.exports.mark(name, true, inner.condition());
          }
        });
  }

  /**
   * Text that make expands at once can wait until it is read, unless expanding it has an effect.
   */
  private boolean mustRunNow(Statement.Assign assign, Context context) {
    MakeText text = assign.value();
    sawEffect =
        sawEffect
            || Stream.of(Builtin.EVAL, Builtin.ERROR, Builtin.SHELL)
                .flatMap(text::calls)
                .anyMatch(Interpreter::hasEffect);
    if (!sawEffect || text.isLiteral()) {
      return false;
    }
    boolean isImmediate =
        assign.operator().expandsAtOnce()
            || assign.operator() == Operator.APPEND && appendsToSimple(assign, context);
    return isImmediate
        && expander.reaches(assign.value().expr(), Interpreter::hasEffect, new HashSet<>());
  }

  private static boolean hasEffect(Expr expr) {
    return expr instanceof Expr.Call call
        && switch (call.function()) {
          case EVAL, ERROR -> true;
          case SHELL -> ShellFunction.placesFiles(call.arguments().get(0));
          default -> false;
        };
  }

  private boolean appendsToSimple(Statement.Assign assign, Context context) {
    return expander
        .views
        .texts(expander.expand(assign.name().expr(), context), context.condition())
        .stream()
        .anyMatch(
            name -> expander.variables.isSimple(name.text(), context).meets(name.condition()));
  }

  private void conditional(Statement.Conditional conditional, Context context) {
    Expr left = conditional.left().expr();
    Value leftValue = expander.expand(left, context);
    List<String> variables = new ArrayList<>();
    Condition test = Condition.FALSE;
    if (conditional.right() == null) {
      for (Word name : expander.views.texts(leftValue, context.condition())) {
        variables.add(name.text().strip());
        test =
            test.or(
                name.condition()
                    .and(hasText(name.text().strip(), context.within(name.condition()))));
      }
    } else {
      Expr right = conditional.right().expr();
      test =
          expander.test(
              () ->
                  expander.views.equal(
                      leftValue, expander.expand(right, context), context.condition()));
      variables.addAll(expander.namesRead(new Expr.Sequence(List.of(left, right)), context));
    }
    Condition then =
        conditional.negated() ? context.condition().andNot(test) : context.condition().and(test);
    branch(conditional.then(), context, then, false, variables);
    branch(conditional.otherwise(), context, context.condition().andNot(then), true, variables);
  }

  private Condition hasText(String name, Context context) {
    if (Unknowns.isIn(name)) {
      return expander.unknowns.newProbe();
    }
    Condition filled = expander.views.nonEmpty(expander.unexpanded(name, context));
    Condition edited = expander.host.edited(name);
    return filled.andNot(edited).or(edited.andNot(filled));
  }

  private void branch(
      List<Statement> statements,
      Context context,
      Condition taken,
      boolean isElse,
      List<String> variables) {
    Gate gate =
        statements.isEmpty() ? null : expander.ghosts.gate(context, taken, isElse, variables);
    if (gate != null && !gate.condition().isFalse()) {
      expander.ghosts.behind(
          gate, context, () -> run(statements, context.within(gate.condition()), gate));
    }
  }

  void include(Word file, boolean optional, Context outer) {
    boolean isPlain = !Unknowns.isIn(file.text()) && !Globs.isPattern(file.text());
    for (Word match :
        isPlain
            ? List.of(file)
            : new FileNames(expander).toInclude(file, optional, outer.condition())) {
      Context context = outer.when(match.condition());
      try {
        if (Unknowns.isIn(match.text())) {
          throw new IOException(expander.unknowns.reasonFor(match.text()));
        }
        Optional<ParsedMakefile> script = expander.host.script(match.text());
        if (script.isPresent()) {
          read(script.get(), match.text(), Unknowns.isIn(file.text()), context);
        } else {
          absentIncludes.add(new Make.AbsentInclude(match.when(outer.condition()), optional));
        }
      } catch (IOException e) {
        if (!optional
            || isNeighbour(match.text())
            || expander
                .host
                .glob(Unknowns.asGlob(match.text()))
                .filter(found -> !found.isEmpty())
                .isPresent()) {
          noteGap(
              context, "cannot include " + Unknowns.asGlob(match.text()) + ": " + e.getMessage());
        }
      }
    }
  }

  /** A file beside the tree belongs to its product, unlike one at a fixed place of the machine. */
  private static boolean isNeighbour(String name) {
    return !Unknowns.isIn(name) && (!name.startsWith("/") || name.contains("../"));
  }

  /**
   * A name with an unknown piece never means a file that is being read, on which make would not
   * end. Guesses within a guess read a file once: siblings that name each other would take for
   * ever.
   */
  private void read(ParsedMakefile script, String name, boolean isGuess, Context context) {
    if (isGuess && (reading.contains(script) || guesses > 0 && !guessed.add(script))) {
      return;
    }
    expander.variables.assign(
        "MAKEFILE_LIST", Operator.APPEND, new MakeText(name.replace("$", "$$")), context, true);
    reading.push(script);
    guesses += isGuess ? 1 : 0;
    try {
      run(script, context);
    } finally {
      reading.pop();
      guesses -= isGuess ? 1 : 0;
    }
  }

  private void expansion(MakeText line, Context context) {
    Value value = expander.expand(line.expr(), context);
    List<Word> words = ValueReader.under(context.condition(), expander.views.words(value));
    if (words.stream().anyMatch(word -> word.text().contains(":"))) {
      eval(value, context);
    } else {
      words.stream()
          .filter(word -> !Unknowns.isIn(word.text()))
          .findFirst()
          .ifPresent(
              word ->
                  note(
                      context.within(word.condition()),
                      "the line is neither an assignment nor a rule",
                      isPlainText(line, context)));
    }
  }

  /**
   * What a reference gives may be off by a variable that we lack. Text in the line itself is not.
   */
  private static boolean isPlainText(MakeText line, Context context) {
    Expr first = line.expr().parts().get(0);
    return first instanceof Expr.Literal literal
        && !literal.text().isBlank()
        && context.site() != null
        && context.site().span().text().contains(literal.text().strip());
  }

  void eval(Value text, Context outer) {
    Context context = new Context(outer.condition(), Context.NOW, outer.locals(), outer.site());
    evalText.forEachReading(text, context, this::nested);
  }
}
