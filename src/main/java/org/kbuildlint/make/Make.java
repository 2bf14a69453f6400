package org.kbuildlint.make;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.Environment.Given;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.StemPattern;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;
import org.kbuildlint.make.value.ValueReader;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * One run of GNU make over many configurations at once. It reads Makefiles and then answers
 * questions; no recipe is ever run. A question that goes past a limit has an empty answer, and adds
 * a {@link Gap}.
 */
public final class Make {
  /**
   * An assignment that replaces what a variable held.
   *
   * @param dropped the words that it had, each where the assignment is made
   */
  public record Overwrite(Site site, List<Word> dropped) {}

  /** A file that an {@code include} names, though it is not there. */
  public record AbsentInclude(Word file, boolean optional) {}

  /**
   * Where make looks for a file that is not where its name says.
   *
   * @param folders with colons between them
   */
  public record SearchPath(StemPattern files, Word folders) {}

  /** One text that a {@code $(shell)} may be given, and when. */
  public record ShellCall(String text, Condition condition, Site site) {}

  /**
   * An {@code $(error)} that a statement holds outside any other function, and when make comes to
   * it.
   */
  public record ErrorCall(Site site, Condition condition) {}

  private final Expander expander;
  private final Interpreter interpreter;
  private final Variables variables;
  private final Context context;
  private @Nullable Environment exports;

  /**
   * The pieces and their conditions must be this run's own. The condition is that of the
   * configurations that matter.
   */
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
    variables.set(name, value, context, false);
  }

  private <T> List<T> guarded(Site site, Supplier<List<T>> question) {

    boolean wasSpent = expander.budget.isSpent();
    try {
      return question.get();
    } catch (LimitException e) {
      if (!wasSpent || interpreter.gaps.isEmpty()) {
        interpreter.noteLimit(context.at(site), e);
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
                interpreter.scripts.stream()
                    .map(ParsedMakefile::path)
                    .reduce("", (first, next) -> next)),
            null);
  }

  /** The text of each assignment that has been made to a variable, unexpanded. */
  public List<Word> assignmentsTo(String variable) {
    return variables.historyOf(variable).stream()
        .flatMap(
            one ->
                Stream.ofNullable(one.context.site())
                    .map(site -> new Word(one.text.text(), one.condition(), null).through(site)))
        .toList();
  }

  /** The variables that some statement has assigned. */
  public Set<String> names() {
    return variables.names();
  }

  /**
   * A key that is equal for two variables only if the same lines have given them the same value.
   */
  public Object historyKeyOf(String variable) {
    return isGiven(variable)
        ? variable
        : variables.historyOf(variable).stream().map(one -> one.execution).toList();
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
        ValueReader.under(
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
    return guarded(rule.site(), () -> withMatches(partOf(rule, rule.head.prerequisites())));
  }

  /** Those of a rule that {@link Rule#expandsTwice}, for one of its targets. */
  public List<Word> prerequisitesOf(Rule rule, String target, String stem) {
    Context late = recipeContext(rule.context.condition(), rule.site(), target, stem);
    return guarded(
        rule.site(),
        () -> {
          Value twice =
              expander.forEachText(
                  expander.expand(rule.head.prerequisites().expr(), rule.context),
                  late,
                  (once, inner) -> {
                    Expr text =
                        new MakeText(
                                stem.isEmpty()
                                    ? once
                                    : Word.split(once).stream()
                                        .map(word -> StemPattern.of(word).with("$*"))
                                        .collect(Collectors.joining(" ")))
                            .expr();
                    return expander.expand(
                        text, expander.targetVariables.bind(target, text, inner));
                  });
          return withMatches(
              ValueReader.under(
                  late.condition(), expander.views.words(twice.through(rule.site(), false))));
        });
  }

  private List<Word> withMatches(List<Word> names) {
    return names.stream().flatMap(name -> new FileNames(expander).inRule(name).stream()).toList();
  }

  private static Context recipeContext(Condition condition, Site site, String target, String stem) {
    return new Context(condition, Context.NOW - 1, null, site)
        .with("@", Value.of(target))
        .with("@D", Value.of(target.contains("/") ? TreePaths.folderOf(target) : "."))
        .with("@F", Value.of(TreePaths.nameOf(target)))
        .with("*", Value.of(stem));
  }

  /** What {@code vpath} and then {@code VPATH} say. */
  public List<SearchPath> searchPaths() {
    Stream<SearchPath> general =
        words("VPATH").stream().map(folders -> new SearchPath(StemPattern.of("%"), folders));
    return Stream.concat(interpreter.searchPaths.stream(), general).toList();
  }

  private List<Word> partOf(Rule rule, MakeText part) {
    return guarded(
        rule.site(),
        () ->
            expander.words(part, rule.context).stream()
                .map(word -> word.through(rule.site()))
                .toList());
  }

  /** Whether a command, or a variable that it reads, has text that matches. */
  public boolean spells(Rule.Command command, Predicate<String> text) {
    Predicate<Expr> matches =
        expr -> expr instanceof Expr.Literal literal && text.test(literal.text());
    return guarded(
            command.site(),
            () -> List.of(expander.reaches(command.text().expr(), matches, new HashSet<>())))
        .contains(true);
  }

  /** Whether a command reads the variable, itself or through others. */
  public boolean reads(Rule.Command command, String variable) {
    return guarded(command.site(), () -> List.of(expander.reads(command.text().expr(), variable)))
        .contains(true);
  }

  /**
   * The words of a command, as it is run for a target whose first prerequisite is {@code first}.
   */
  public List<Word> wordsOf(Rule.Command command, String target, String stem, String first) {
    Context recipe =
        recipeContext(command.condition(), command.site(), target, stem).with("<", Value.of(first));
    return guarded(
        command.site(),
        () ->
            expander.words(
                command.text(),
                expander.targetVariables.bind(target, command.text().expr(), recipe)));
  }

  /** What a sub-make starts with. */
  public Environment exports() {
    if (exports == null) {
      exports = expander.exports.changeNothing() ? variables.inherited() : this::exported;
    }
    return exports;
  }

  /** The sub-makes may ask from any thread. */
  private @Nullable Given exported(String name) {
    return expander
        .unknowns
        .conditions()
        .using(
            () ->
                names().contains(name)
                    ? expander.exports.find(name, context.at(siteOf(name)))
                    : Optional.ofNullable(variables.inherited().find(name)))
        .orElse(null);
  }

  /** Whether some work went past a limit. */
  public boolean hasReachedLimit() {
    return interpreter.hasReachedLimit;
  }

  /** Lets sub-makes see the variables so far that pass a test. */
  public void exportAll(Predicate<String> wanted) {
    names().stream().filter(wanted).forEach(expander.exports::markByDefault);
  }

  public List<Gap> gaps() {
    return List.copyOf(interpreter.gaps);
  }

  /** The Makefiles that were read. */
  public Set<ParsedMakefile> scripts() {
    return Collections.unmodifiableSet(interpreter.scripts);
  }

  public List<AbsentInclude> absentIncludes() {
    return List.copyOf(interpreter.absentIncludes);
  }

  /** The commands so far that spell out a program which links or copies files. */
  public List<ShellCall> placingCommands() {
    List<ShellCall> calls = new ArrayList<>();
    for (Interpreter.Placing placing : List.copyOf(interpreter.placings)) {
      Context then = placing.context();
      guarded(
              then.statement(),
              () ->
                  expander.views.texts(expander.expand(placing.command(), then), then.condition()))
          .forEach(
              text -> calls.add(new ShellCall(text.text(), text.condition(), then.statement())));
    }
    return calls;
  }

  /**
   * Expands the wanted variables that read one which refers to itself. That adds a {@link Gap}
   * where make would stop, though we have no other use for their values.
   */
  public void findSelfReferences(Predicate<String> isExpanded) {
    for (String name : List.copyOf(names())) {
      guarded(
          siteOf(name),
          () ->
              variables.historyOf(name).stream()
                      .anyMatch(
                          one ->
                              one.operator == Operator.RECURSIVE
                                  && !one.text.isLiteral()
                                  && expander.reads(one.text.expr(), name))
                  ? List.copyOf(names()).stream()
                      .filter(isExpanded)
                      .filter(
                          reader -> expander.reads(new MakeText("$(" + reader + ")").expr(), name))
                      .map(this::words)
                      .toList()
                  : List.of());
    }
  }

  public List<ErrorCall> errors() {
    return List.copyOf(interpreter.errors);
  }

  /** When {@code $(error)} stops the run. */
  public Condition aborted() {
    return interpreter.aborted;
  }
}
