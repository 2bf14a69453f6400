package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.Environment.Origin;
import org.kbuildlint.make.Statement.Operator;

/**
 * One run of GNU make over many configurations at once. It reads Makefiles and then answers
 * questions; no recipe is ever run. A question that goes past a limit has an empty answer, and adds
 * a {@link Stumble}.
 */
public final class Make {
  /**
   * An assignment that replaces what a variable held.
   *
   * @param dropped the words that it had, each where the assignment is made
   */
  public record Overwrite(Site site, List<Word> dropped) {}

  private final Expander expander;
  private final Interpreter interpreter;
  private final Variables variables;
  private final Context context;
  private Environment exports;
  private final Map<String, Optional<Given>> exported = new HashMap<>();

  /** The condition is that of the configurations that matter. */
  public Make(Host host, Unknowns unknowns, Environment environment, Condition condition) {
    expander = new Expander(host, unknowns, environment);
    interpreter = expander.interpreter;
    variables = expander.variables;
    context = new Context(condition, Context.NOW, null, null);
  }

  /** Reads a Makefile, as {@code -f} does, in the configurations of a condition. */
  public void read(String name, Condition condition) {
    Site site = new Site(Span.ofFile(name), null);
    guarded(
        site,
        () -> {
          interpreter.include(new Word(name, condition, null), false, context.at(site));
          return List.of();
        });
  }

  /** Gives a variable a value, as {@code :=} does. */
  public void set(String name, Value value) {
    Assignment made = variables.assign(name, Operator.SIMPLE, new Template(""), context, false);
    if (made != null) {
      made.immediate = value;
    }
  }

  private <T> List<T> guarded(Site site, Supplier<List<T>> question) {
    expander.budget.resume();
    boolean wasSpent = expander.budget.isSpent();
    try {
      return question.get();
    } catch (LimitException e) {
      if (!wasSpent || interpreter.stumbles.isEmpty()) {
        interpreter.stumble(context.at(site), e.getMessage());
      }
      return List.of();
    }
  }

  /** The statement that last gave the variable a value, or else the last Makefile. */
  public Site siteOf(String variable) {
    List<Assignment> history = variables.historyOf(variable);
    Site last = history.isEmpty() ? null : history.get(history.size() - 1).context.site();
    return last != null
        ? last
        : new Site(
            Span.ofFile(
                interpreter.scripts.stream().map(Script::path).reduce("", (first, next) -> next)),
            null);
  }

  /** The variables that some statement has assigned. */
  public Set<String> names() {
    return variables.names();
  }

  public boolean isGiven(String variable) {
    return variables.given(variable) != null;
  }

  public List<Word> words(String variable) {
    if (!names().contains(variable) && !isGiven(variable)) {
      return List.of();
    }
    Site site = siteOf(variable);
    return guarded(site, () -> expander.views.words(expander.read(variable, context.at(site))));
  }

  /** Each whole text that the variable can be, with when it is. */
  public List<Word> texts(String variable) {
    Site site = siteOf(variable);
    return guarded(
        site,
        () -> expander.views.texts(expander.read(variable, context.at(site)), context.condition()));
  }

  /** The assignments that throw away words of a variable without reading it. */
  public List<Overwrite> overwrites(String variable) {
    List<Overwrite> overwrites = new ArrayList<>();
    List<Assignment> history = variables.historyOf(variable);
    for (int i = 1; i < history.size(); i++) {
      Assignment assignment = history.get(i);
      if (assignment.operator == Operator.APPEND || assignment.context.site() == null) {
        continue;
      }
      List<Word> dropped =
          guarded(assignment.context.site(), () -> droppedBy(assignment, variable));
      Predicate<Expr> readsIt =
          expr ->
              expr instanceof Expr.Reference
                  && expander.namesRead(expr, assignment.context).contains(variable);
      if (!dropped.isEmpty()
          && guarded(
                  assignment.context.site(),
                  () -> List.of(expander.reaches(assignment.text.expr(), readsIt, new HashSet<>())))
              .contains(false)) {
        overwrites.add(new Overwrite(assignment.context.site(), dropped));
      }
    }
    return overwrites;
  }

  private List<Word> droppedBy(Assignment assignment, String variable) {
    List<Word> before =
        Views.under(
            assignment.condition(),
            expander.views.words(expander.read(variable, assignment.context)));
    Set<String> given =
        before.isEmpty()
            ? Set.of()
            : expander.words(assignment.text, assignment.context).stream()
                .map(Word::text)
                .collect(Collectors.toSet());
    return before.stream().filter(word -> !given.contains(word.text())).toList();
  }

  public List<Rule> rules() {
    return List.copyOf(interpreter.rules);
  }

  public List<Word> targetsOf(Rule rule) {
    return partOf(rule, rule.head.targets());
  }

  /** The target pattern of a static pattern rule; none for any other. */
  public List<Word> patternOf(Rule rule) {
    return rule.head.pattern() == null ? List.of() : partOf(rule, rule.head.pattern());
  }

  /** In order, with a {@code |} before those that are order-only. */
  public List<Word> prerequisitesOf(Rule rule) {
    return partOf(rule, rule.head.prerequisites());
  }

  private List<Word> partOf(Rule rule, Template part) {
    return guarded(
        rule.site(),
        () ->
            expander.words(part, rule.context).stream()
                .map(word -> word.through(rule.site()))
                .toList());
  }

  /** Whether a command reads the variable, itself or through others. */
  public boolean reads(Rule.Command command, String variable) {
    Predicate<Expr> isIt =
        expr ->
            expr instanceof Expr.Reference reference
                && reference.name() instanceof Expr.Literal name
                && name.text().equals(variable);
    return guarded(
            command.site(),
            () -> List.of(expander.reaches(command.text().expr(), isIt, new HashSet<>())))
        .contains(true);
  }

  /** The words of a command, given its automatic variables. */
  public List<Word> wordsOf(Rule.Command command, Map<String, String> automatic) {
    Context inner = new Context(command.condition(), Context.NOW - 1, null, command.site());
    for (var variable : automatic.entrySet()) {
      inner = inner.with(variable.getKey(), Value.of(variable.getValue()));
    }
    Context bound = inner;
    return guarded(command.site(), () -> expander.words(command.text(), bound));
  }

  /** What a sub-make starts with. */
  public Environment exports() {
    exports = exports == null ? findExports() : exports;
    return exports;
  }

  private Environment findExports() {
    if (interpreter.exports.isEmpty()
        && !interpreter.exportsAll
        && names().stream().noneMatch(this::isInherited)) {
      return variables.environment();
    }
    return name -> {
      if (!names().contains(name)) {
        return variables.given(name);
      }
      Optional<Given> known = exported.get(name);
      if (known == null) {
        known = Optional.ofNullable(export(name));
        exported.put(name, known);
      }
      return known.orElse(null);
    };
  }

  /** Lets sub-makes see the variables so far that pass a test. */
  public void exportAll(Predicate<String> wanted) {
    names().stream().filter(wanted).forEach(name -> interpreter.exports.putIfAbsent(name, true));
  }

  private boolean isInherited(String name) {
    return isGiven(name) && variables.given(name).origin() == Origin.ENVIRONMENT;
  }

  private Given export(String name) {
    Given given = variables.given(name);
    if (given != null && given.origin() == Origin.COMMAND_LINE && given.defined().isTrue()) {
      return given;
    }
    if (!interpreter.exports.getOrDefault(name, interpreter.exportsAll || isInherited(name))) {
      return isInherited(name) ? null : given;
    }
    Site site = siteOf(name);
    return guarded(
            site,
            () ->
                List.of(
                    new Given(
                        expander.read(name, context.at(site)),
                        variables.defined(name, context),
                        Origin.ENVIRONMENT)))
        .stream()
        .findFirst()
        .orElse(null);
  }

  public List<Stumble> stumbles() {
    return List.copyOf(interpreter.stumbles);
  }

  /** The Makefiles that were read. */
  public Set<Script> scripts() {
    return Collections.unmodifiableSet(interpreter.scripts);
  }

  public List<Word> absentIncludes() {
    return List.copyOf(interpreter.absentIncludes);
  }

  /** When {@code $(error)} stops the run. */
  public Condition aborted() {
    return interpreter.aborted;
  }
}
