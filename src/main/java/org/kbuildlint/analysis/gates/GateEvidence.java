package org.kbuildlint.analysis.gates;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Conflicts;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.gates.DeadGate.Cause;
import org.kbuildlint.analysis.gates.DeadGates.Blocked;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigClaim;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.PathWord;

/** Works out why a closed gate is closed: the variable to blame, and the lines that conflict. */
public final class GateEvidence {

  private final Project project;
  private final Feasibility feasibility;
  private final String prefix;
  private final GateContext context;
  private final RootCauses roots;
  private final IneffectiveAssignments assignments;
  private final GatedEntries listings;

  /** {@code mayBeUsed} accepts the sources that may be built in ways that the graph lacks. */
  public GateEvidence(
      Project project, BuildGraph graph, Feasibility feasibility, Predicate<String> mayBeUsed) {
    this.project = project;
    this.feasibility = feasibility;
    this.prefix = project.dialect().prefix();
    context = new GateContext(project, feasibility);
    roots = new RootCauses(project, feasibility);
    assignments = new IneffectiveAssignments(graph);
    listings = new GatedEntries(project.dialect().tree(), graph, feasibility, mayBeUsed);
  }

  /** The variable that a finding names, and what is wrong with it. */
  private record Culprit(String variable, Cause cause) {}

  public DeadGate describe(DeadGates.Closure closure) {
    List<Blocked> steps = closure.steps();
    Gate gate = steps.get(0).gate();
    Condition before = union(steps, Blocked::before);
    Condition test = feasibility.generously(union(steps, stop -> stop.gate().condition()));
    List<Variant> readers = feasibility.roughlyMeeting(before);
    String subject = GatedEntries.subjectOf(closure);
    Culprit culprit =
        culpritAmong(steps, test, before, readers)
            .or(() -> testOfArchitecture(steps, test, readers))
            .or(() -> fixedText(gate, subject))
            .orElse(new Culprit(subject, Cause.LOST));
    String variable = culprit.variable;
    Location location = gate.span().find(variable).orElse(gate.span().location());
    List<Variant> definers = definersOf(variable);
    boolean holdsEverywhere =
        Variant.architecturesOf(readers).equals(Variant.architecturesOf(project.variants()))
            || !culprit.cause.isNoFeature()
                && !definers.isEmpty()
                && isNever(enabled(variable), feasibility.variants());
    List<String> readOn = holdsEverywhere ? List.of() : Variant.architecturesOf(readers);
    List<Reason> reasons =
        switch (culprit.cause) {
          case NO_FEATURE, FIXED_TEXT -> List.of();
          case SET_LATER, SET_ELSEWHERE ->
              List.of(new Reason(readOn, "", assignments.notesOn(variable, gate.span())));
          case CLOSED_WHERE_DEFINED ->
              Lazy.list(() -> reasonsFor(steps, definersReading(steps, variable), location));
          default -> Lazy.list(() -> reasonsFor(steps, readers, location));
        };
    Optional<Location> unread =
        variable.startsWith(prefix) && definers.isEmpty()
            ? project.unreadDefinitionOf(symbolOf(variable))
            : Optional.empty();
    return new DeadGate(
        location,
        gate.isElse(),
        variable,
        culprit.cause,
        rootOf(culprit, steps, readOn, location),
        listings.of(closure),
        readOn,
        Variant.architecturesOf(definers),
        unread,
        Lazy.list(() -> completed(reasons, culprit, readOn, steps)),
        closure.units());
  }

  /**
   * Adds where an unread Kconfig file defines a symbol that is missed. Where the solver names no
   * line, the symbol's own lines and the listing stand in.
   */
  private List<Reason> completed(
      List<Reason> reasons, Culprit culprit, List<String> readOn, List<Blocked> steps) {
    List<String> own =
        culprit.variable.startsWith(prefix) ? List.of(symbolOf(culprit.variable)) : List.of();
    List<Reason> all =
        reasons.stream().anyMatch(reason -> !reason.notes().isEmpty())
                || culprit.cause.isNoFeature()
            ? reasons
            : List.of(
                new Reason(
                    readOn,
                    "",
                    own.stream()
                            .flatMap(symbol -> project.notesOn(symbol).stream())
                            .findAny()
                            .isPresent()
                        ? project.notesOn(own.get(0))
                        : List.of(
                            new Note(
                                steps.get(0).step().word().location(),
                                Unknowns.asGlob(steps.get(0).step().word().text())
                                    + " is listed here"))));
    return (all.isEmpty() ? List.of(new Reason(readOn, "", List.of())) : all)
        .stream()
            .map(
                reason ->
                    new Reason(
                        reason.architectures(),
                        reason.summary(),
                        Stream.concat(
                                reason.notes().stream(),
                                Stream.concat(
                                        own.stream(),
                                        reason.notes().stream()
                                            .flatMap(note -> KconfigClaim.symbolOf(note).stream()))
                                    .distinct()
                                    .filter(symbol -> !project.catalog().declares(symbol))
                                    .flatMap(
                                        symbol ->
                                            project
                                                .unreadDefinitionOf(symbol)
                                                .map(
                                                    place ->
                                                        new Note(
                                                            place,
                                                            symbol
                                                                + " is defined here, but no Kconfig file sources this one"))
                                                .stream()))
                            .toList()))
            .filter(reason -> !reason.notes().isEmpty())
            .toList();
  }

  private String rootOf(Culprit culprit, List<Blocked> steps, List<String> readOn, Location place) {
    String variable = culprit.variable;
    String scope =
        readOn.isEmpty() || definersOf(variable).isEmpty()
            ? ""
            : " on " + String.join(", ", readOn);
    return switch (culprit.cause) {
      case NO_FEATURE -> RootCauses.undefined(variable) + scope;
      case NEVER_ENABLED ->
          scope.isEmpty()
              ? roots.neverEnabled(symbolOf(variable))
              : variable + " cannot be enabled" + scope;
      case SET_LATER, SET_ELSEWHERE -> variable + " is not set where " + place.path() + " reads it";
      case NEVER_TRUE, CONTRADICTS_CONTEXT, CLOSED_WHERE_DEFINED ->
          decidingConditional(steps.get(0))
              .map(
                  outer ->
                      "the conditional at "
                          + outer.span().location()
                          + " rules out lines within it")
              .orElse(variable + " never has the value that " + place.path() + " needs");
      case FIXED_TEXT, LOST -> place + " never takes effect";
    };
  }

  /** The outermost conditional around a gate that closes it, if it could open without them. */
  private Optional<Gate> decidingConditional(Blocked stop) {
    if (stop.gate().outer() == null) {
      return Optional.empty();
    }
    Condition alone = feasibility.both(stop.step().from().reach(), ownTest(List.of(stop)));
    return feasibility.isImpossible(alone)
        ? Optional.empty()
        : GateContext.around(stop.gate()).stream()
            .filter(outer -> feasibility.isImpossible(feasibility.both(alone, outer.condition())))
            .findFirst();
  }

  private List<Variant> definersOf(String variable) {
    return project.variants().stream()
        .filter(
            variant -> variable.startsWith(prefix) && variant.model().declares(symbolOf(variable)))
        .toList();
  }

  /**
   * Those in which the variable is a symbol, and make comes to the conditionals around the gate.
   */
  private List<Variant> definersReading(List<Blocked> steps, String variable) {
    List<Variant> definers = definersOf(variable);
    Gate outer = steps.get(0).gate().outer();
    return definers.isEmpty() || outer == null
        ? List.of()
        : feasibility.roughlyMeeting(union(steps, stop -> stop.step().from().reach())).stream()
            .filter(definers::contains)
            .filter(
                variant -> !variant.restrict(feasibility.generously(outer.condition())).isFalse())
            .toList();
  }

  private Condition ownTest(List<Blocked> steps) {
    return union(steps, stop -> context.ownTest(stop.gate()));
  }

  private Cause causeOfUndefined(List<Blocked> steps, String variable) {
    if (!definersOf(variable).isEmpty()) {
      return definersReading(steps, variable).isEmpty()
          ? Cause.NO_FEATURE
          : Cause.CLOSED_WHERE_DEFINED;
    }
    Span line = steps.get(0).gate().span();
    if (assignments.notesOn(variable, line).isEmpty()) {
      return Cause.NO_FEATURE;
    }
    return assignments.isSetAfter(variable, line) ? Cause.SET_LATER : Cause.SET_ELSEWHERE;
  }

  /** Such as {@code ifeq (CONFIG_X,y)}, where the name has lost its dollar and brackets. */
  private Optional<Culprit> fixedText(Gate gate, String subject) {
    return Statement.at(gate.span(), Statement.Conditional.class)
        .filter(test -> test.right() != null && test.texts().stream().allMatch(MakeText::isLiteral))
        .map(
            test ->
                gate.span().words().stream()
                    .map(PathWord::text)
                    .filter(word -> !definersOf(word).isEmpty())
                    .findFirst()
                    .orElse(subject))
        .map(meant -> new Culprit(meant, Cause.FIXED_TEXT));
  }

  private Optional<Culprit> culpritAmong(
      List<Blocked> steps, Condition test, Condition before, List<Variant> readers) {
    List<String> variables = variablesOf(steps, test);
    List<String> undefined =
        variables.stream().filter(variable -> isUndefined(variable, readers)).toList();
    List<String> defined =
        variables.stream().filter(variable -> !undefined.contains(variable)).toList();
    if (!undefined.isEmpty()
        && (defined.isEmpty() || needsOneOf(undefined, feasibility.both(test, before)))) {
      return Optional.of(new Culprit(undefined.get(0), causeOfUndefined(steps, undefined.get(0))));
    }
    return defined.stream()
        .filter(variable -> isNever(enabled(variable), readers))
        .findFirst()
        .map(variable -> new Culprit(variable, Cause.NEVER_ENABLED))
        .or(
            () ->
                feasibility
                    .decidingSymbol(
                        defined.stream().map(this::symbolOf).toList(),
                        feasibility.both(test, before),
                        readers)
                    .map(prefix::concat)
                    .map(
                        variable ->
                            new Culprit(
                                variable,
                                isNever(ownTest(steps), readers)
                                    ? Cause.NEVER_TRUE
                                    : Cause.CONTRADICTS_CONTEXT)));
  }

  /** A test that reads no symbol, and that only other architectures pass. */
  private static Optional<Culprit> testOfArchitecture(
      List<Blocked> steps, Condition test, List<Variant> readers) {
    return steps.get(0).gate().variables().stream()
        .findFirst()
        .filter(variable -> readers.stream().allMatch(reader -> reader.restrict(test).isFalse()))
        .map(variable -> new Culprit(variable, Cause.NEVER_TRUE));
  }

  /** The way to a gate is brought in only if the gate could open by itself. */
  private List<Reason> reasonsFor(List<Blocked> steps, List<Variant> readers, Location location) {
    try {
      Condition test = ownTest(steps);
      if (isNever(test, readers)) {
        return Conflicts.against(
            feasibility, test, readers, context.rivalsOf(steps.get(0).gate(), readers), location);
      }
      Condition reached =
          feasibility.generously(
              union(steps, stop -> feasibility.both(stop.before(), stop.gate().condition())));
      return Conflicts.against(
          feasibility, reached, readers, context.wayTo(steps, readers), location);
    } catch (LimitException tooComplexToExplain) {
      return List.of();
    }
  }

  private static Condition union(List<Blocked> steps, Function<Blocked, Condition> part) {
    try {
      return steps.stream().map(part).reduce(Condition.FALSE, Condition::or);
    } catch (LimitException e) {
      return part.apply(steps.get(0));
    }
  }

  /**
   * Those that the gate reads; or, where it reads only the Makefile's own, the symbols behind them.
   */
  private List<String> variablesOf(List<Blocked> steps, Condition test) {
    List<String> named =
        steps.stream().flatMap(stop -> stop.gate().variables().stream()).distinct().toList();
    List<String> symbols =
        named.stream()
            .filter(
                name ->
                    prefix.isEmpty() ? project.catalog().declares(name) : name.startsWith(prefix))
            .toList();
    boolean isGhost =
        steps.stream()
            .allMatch(
                stop ->
                    stop.gate().condition().atoms().stream()
                        .anyMatch(
                            atom ->
                                atom instanceof BuildAtom.Ghost ghost
                                    && ghost.gate() == stop.gate().span()));
    if (!symbols.isEmpty() || isGhost) {
      return symbols.isEmpty() ? named : symbols;
    }
    Gate outer = steps.get(0).gate().outer();
    Set<Atom> around = outer == null ? Set.of() : outer.condition().atoms();
    return SymbolAtom.in(test).stream()
        .sorted(Comparator.comparing(around::contains))
        .map(atom -> prefix + atom.symbol())
        .distinct()
        .toList();
  }

  private String symbolOf(String variable) {
    return variable.substring(prefix.length());
  }

  private Condition enabled(String variable) {
    return project.conditions().of(new SymbolAtom.Enabled(symbolOf(variable)));
  }

  private boolean isUndefined(String variable, List<Variant> readers) {
    if (!variable.startsWith(prefix)) {
      return true;
    }
    return !project.mayBeDefinedElsewhere(symbolOf(variable))
        && !project.dialect().stageVariables().contains(variable)
        && readers.stream().noneMatch(variant -> variant.model().declares(symbolOf(variable)));
  }

  private boolean needsOneOf(List<String> variables, Condition condition) {
    return new Restriction(
            atom ->
                atom instanceof SymbolAtom symbol && variables.contains(prefix + symbol.symbol())
                    ? Restriction.Fate.FALSE
                    : Restriction.Fate.KEPT)
        .apply(condition)
        .isFalse();
  }

  private boolean isNever(Condition condition, List<Variant> readers) {
    return feasibility.isImpossibleIn(readers, condition);
  }
}
