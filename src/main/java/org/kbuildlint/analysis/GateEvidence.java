package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.kbuildlint.analysis.DeadGate.Cause;
import org.kbuildlint.analysis.DeadGates.Blocked;
import org.kbuildlint.analysis.Explanation.Reason;
import org.kbuildlint.kbuild.BuildAtom;
import org.kbuildlint.kbuild.Node;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.kconfig.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.Gate;
import org.kbuildlint.make.Span;
import org.kbuildlint.make.Unknowns;
import org.kbuildlint.source.LazyList;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** Works out why a closed gate is closed: the variable to blame, and the lines that conflict. */
final class GateEvidence {
  private final Project project;
  private final Feasibility feasibility;
  private final String prefix;

  GateEvidence(Project project, Feasibility feasibility) {
    this.project = project;
    this.feasibility = feasibility;
    this.prefix = project.dialect().prefix();
  }

  /** The variable that a finding names, and what is wrong with it. */
  private record Culprit(String variable, Cause cause) {}

  DeadGate describe(DeadGates.Closure closure) {
    List<Blocked> steps = closure.steps();
    Span span = steps.get(0).gate().span();
    Condition before = union(steps, Blocked::before);
    Condition test = feasibility.generously(union(steps, stop -> stop.gate().condition()));
    List<Variant> readers = feasibility.roughlyMeeting(before);
    boolean hasListing = steps.stream().anyMatch(stop -> stop.step().lists());
    List<String> listed =
        steps.stream()
            .filter(stop -> stop.step().lists() || !hasListing)
            .map(stop -> nameOf(stop.step(), span))
            .distinct()
            .toList();
    Culprit culprit =
        culpritAmong(variablesOf(steps, test), test, before, readers)
            .or(() -> testOfArchitecture(steps, test, readers))
            .orElse(new Culprit(listed.get(0), Cause.LOST));
    String variable = culprit.variable;
    boolean isNoFeature = culprit.cause == Cause.NO_FEATURE;
    Location location = span.find(variable).orElse(span.location());
    List<Variant> definers =
        project.variants().stream()
            .filter(
                variant ->
                    variable.startsWith(prefix) && variant.model().declares(symbolOf(variable)))
            .toList();
    boolean holdsEverywhere =
        Variant.architecturesOf(readers).equals(Variant.architecturesOf(project.variants()))
            || !isNoFeature
                && !definers.isEmpty()
                && isNever(enabled(variable), feasibility.variants());
    return new DeadGate(
        location,
        variable,
        culprit.cause,
        listed,
        holdsEverywhere ? List.of() : Variant.architecturesOf(readers),
        Variant.architecturesOf(definers),
        isNoFeature ? List.of() : new LazyList<>(() -> reasonsFor(steps, test, readers, location)),
        closure.units());
  }

  private Optional<Culprit> culpritAmong(
      List<String> variables, Condition test, Condition before, List<Variant> readers) {
    List<String> undefined =
        variables.stream().filter(variable -> isUndefined(variable, readers)).toList();
    List<String> defined =
        variables.stream().filter(variable -> !undefined.contains(variable)).toList();
    if (!undefined.isEmpty()
        && (defined.isEmpty() || needsOneOf(undefined, feasibility.both(test, before)))) {
      return Optional.of(new Culprit(undefined.get(0), Cause.NO_FEATURE));
    }
    return defined.stream()
        .filter(variable -> isNever(enabled(variable), readers))
        .findFirst()
        .map(variable -> new Culprit(variable, Cause.NEVER_ENABLED))
        .or(
            () ->
                defined.stream()
                    .findFirst()
                    .map(
                        variable ->
                            new Culprit(
                                variable,
                                isNever(test, readers)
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
  private List<Reason> reasonsFor(
      List<Blocked> steps, Condition test, List<Variant> readers, Location location) {
    try {
      if (isNever(test, readers)) {
        return Conflicts.against(feasibility, test, readers, List.of(), location);
      }
      Condition reached =
          feasibility.generously(
              union(steps, stop -> feasibility.both(stop.before(), stop.gate().condition())));
      return Conflicts.against(
          feasibility, reached, readers, context(steps.get(0), readers), location);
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

  /** A folder is named from the Makefile, with its slash. */
  private static String nameOf(Node.Step step, Span span) {
    String text = step.word().text();
    String folder = TreePaths.folderOf(span.path()) + "/";
    if (text.matches(".*\\.\\w+") || !step.lists()) {
      return Unknowns.asGlob(text).replaceFirst("^\\./", "").replaceFirst("\\.o[sS]$", ".o");
    }
    return (text.startsWith(folder) && span.find(text + "/").isEmpty()
            ? text.substring(folder.length())
            : text)
        .replaceFirst("/?$", "/");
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
    return test.atoms().stream()
        .filter(atom -> atom instanceof SymbolAtom)
        .sorted(Comparator.comparing(around::contains))
        .map(atom -> prefix + ((SymbolAtom) atom).symbol())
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

  /** The fewest gates on the way that, with this one, cannot all be open. */
  private List<Note> context(Blocked stop, List<Variant> readers) {
    if (readers.isEmpty()) {
      return List.of();
    }
    List<Gate> needed = new ArrayList<>();
    Variant reader =
        readers.stream()
            .filter(variant -> feasibility.in(variant, stop.before()) != Possibility.NO)
            .findFirst()
            .orElse(readers.get(0));
    Chains.stepsTo(stop.step().from(), reader, feasibility)
        .forEach(step -> needed.addAll(feasibility.gatesOf(step)));
    feasibility.gatesOf(stop.step()).stream()
        .takeWhile(gate -> gate != stop.gate())
        .forEach(needed::add);
    needed.removeIf(gate -> reader.restrict(feasibility.generously(gate.condition())).isTrue());
    for (int i = 0; i < needed.size(); ) {
      Gate spared = needed.remove(i);
      if (!isNever(
          needed.stream().map(Gate::condition).reduce(stop.gate().condition(), feasibility::both),
          readers)) {
        needed.add(i++, spared);
      }
    }
    return needed.stream()
        .map(
            gate ->
                new Note(
                    gate.span().location(),
                    "it is reached only if "
                        + Notation.of(
                            reader.restrict(feasibility.generously(gate.condition())),
                            project.conditions())))
        .distinct()
        .toList();
  }
}
