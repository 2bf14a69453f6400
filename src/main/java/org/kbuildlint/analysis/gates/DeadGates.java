package org.kbuildlint.analysis.gates;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;

/** Finds the first gate on each way into the build that no configuration passes. */
public final class DeadGates {
  /** A gate over all the times that its line is read. */
  private record Place(Span span, boolean isElse) {
    static Place of(Gate gate) {
      return new Place(gate.span(), gate.isElse());
    }
  }

  /**
   * A step that is never taken, though the build comes to its start.
   *
   * @param before when the build comes as far as the gate
   */
  public record Blocked(Step step, Gate gate, Condition before) {}

  /** What one gate keeps out. */
  public record Closure(List<Blocked> steps, SortedSet<String> units) {}

  private final Feasibility feasibility;
  private final Set<Place> open = new HashSet<>();
  private final Map<Place, Closure> closed = new LinkedHashMap<>();
  private final Map<Step, Blocked> blocked = new IdentityHashMap<>();

  private DeadGates(Feasibility feasibility) {
    this.feasibility = feasibility;
  }

  /** A copy, among whose gates other dead files can be shared out. */
  private DeadGates copy() {
    DeadGates copy = new DeadGates(feasibility);
    copy.open.addAll(open);
    copy.blocked.putAll(blocked);
    closed.values().forEach(closure -> closure.steps.forEach(copy::closureOf));
    return copy;
  }

  /** Finds all the closed gates of a tree. */
  public static DeadGates of(BuildGraph graph, Feasibility feasibility) {
    DeadGates gates = new DeadGates(feasibility);
    // Most gates open for a configuration that is at hand, and then the solver need not try the
    // others' ways.
    List<Step> suspects =
        graph.nodes().stream()
            .flatMap(node -> node.out().stream())
            .filter(step -> step.lists() && step.word().trail() != null)
            .filter(step -> !gates.passes(step, feasibility::isWitnessed))
            .toList()
            .stream()
            .filter(step -> !gates.passes(step, condition -> !feasibility.isImpossible(condition)))
            .toList();
    List<Blocked> stops =
        suspects.stream()
            .filter(step -> !feasibility.isImpossible(step.from().reach()))
            .map(gates::blocked)
            .toList();
    graph.nodes().stream()
        .flatMap(node -> node.out().stream())
        .filter(step -> step.lists() && step.word().trail() != null)
        .forEach(step -> gates.openForTwins(step, stops));
    stops.stream()
        .filter(stop -> !gates.open.contains(Place.of(stop.gate)))
        .forEach(gates::closureOf);
    return gates;
  }

  /**
   * Where two lines list one word and make merges the two, the step has the trail of just one. The
   * gates of the other may open too.
   */
  private void openForTwins(Step step, List<Blocked> stops) {
    for (Gate gate : step.word().written().gatesOfTwins()) {
      if (!open.contains(Place.of(gate))
          && stops.stream().anyMatch(stop -> Place.of(stop.gate).equals(Place.of(gate)))
          && !feasibility.isImpossible(feasibility.both(step.from().reach(), gate.condition()))) {
        open.add(Place.of(gate));
      }
    }
  }

  /**
   * A line of another Makefile, which hands a value down, does its work wherever its own gate
   * opens.
   */
  private boolean servesOthers(Blocked stop) {
    return !stop.gate.span().path().equals(stop.step.word().written().site().span().path())
        && !feasibility.isImpossible(stop.gate.condition());
  }

  /**
   * The gates, with the dead files shared out among them.
   *
   * @param dead for each dead file, itself or the listed one that includes it
   */
  public Collection<Closure> closures(BuildGraph graph, SortedMap<String, String> dead) {
    return copy().shareOut(graph, dead);
  }

  private Collection<Closure> shareOut(BuildGraph graph, SortedMap<String, String> dead) {
    dead.forEach((file, listed) -> blame(file, graph.nodesOf(listed)));
    return closed.values().stream()
        .filter(closure -> !closure.steps.stream().allMatch(this::isOneSpellingOfMany))
        .filter(
            closure ->
                !closure.units.isEmpty() || !closure.steps.stream().allMatch(this::servesOthers))
        .toList();
  }

  /**
   * A line that spells a name from a string is in use if another value of the string comes to it.
   * An architecture that it never serves is still worth a finding.
   */
  private boolean isOneSpellingOfMany(Blocked stop) {
    Span line = stop.step.word().written().site().span();
    return open.contains(Place.of(stop.gate))
        && stop.step.word().condition().atoms().stream()
            .noneMatch(BuildAtom.VariantBit.class::isInstance)
        && stop.step.from().out().stream()
            .filter(
                other -> other.word().trail() != null && other.word().trail().site().span() == line)
            .filter(other -> hangsOnString(other) || hangsOnString(stop.step))
            .anyMatch(other -> !feasibility.isImpossible(other.reach()));
  }

  private static boolean hangsOnString(Step step) {
    return step.word().condition().atoms().stream().anyMatch(SymbolAtom.HasValue.class::isInstance);
  }

  /** The gates that keep one file out. */
  public static Collection<Closure> before(String file, BuildGraph graph, Feasibility feasibility) {
    DeadGates gates = new DeadGates(feasibility);
    gates.blame(file, graph.nodesOf(file));
    return gates.closed.values();
  }

  private boolean passes(Step step, Predicate<Condition> isMet) {
    List<Gate> gates = step.word().written().gates();
    if (areOpen(gates)) {
      return true;
    }
    boolean passes = isMet.test(feasibility.both(step.from().reach(), step.word().condition()));
    if (passes) {
      gates.forEach(gate -> open.add(Place.of(gate)));
    }
    return passes;
  }

  private boolean areOpen(List<Gate> gates) {
    for (Gate gate : gates) {
      if (!open.contains(Place.of(gate))) {
        return false;
      }
    }
    return true;
  }

  /**
   * A gate that only clashes with those of other lines is open: its own line may be there for
   * another list. Where no gate is to blame at all, the word's line stands in.
   */
  private Blocked blocked(Step step) {
    return blocked.computeIfAbsent(
        step,
        absent -> {
          Condition start = step.from().reach();
          Condition before = start;
          Blocked clash = null;
          for (Gate gate : feasibility.gatesOf(step)) {
            if (feasibility.isImpossible(feasibility.both(start, gate.condition()))) {
              return new Blocked(
                  step,
                  gate,
                  gate.outer() == null ? start : feasibility.both(start, gate.outer().condition()));
            }
            open.add(Place.of(gate));
            Condition after = feasibility.both(before, gate.condition());
            clash =
                clash == null && feasibility.isImpossible(after)
                    ? new Blocked(step, gate, before)
                    : clash;
            before = after;
          }
          Gate line =
              new Gate(step.word().statement(), false, step.word().condition(), List.of(), null);
          open.add(Place.of(line));
          return clash != null ? clash : new Blocked(step, line, start);
        });
  }

  private Closure closureOf(Blocked stop) {
    Closure closure =
        closed.computeIfAbsent(
            Place.of(stop.gate), absent -> new Closure(new ArrayList<>(), new TreeSet<>()));
    if (closure.steps.stream().noneMatch(known -> known == stop)) {
      closure.steps.add(stop);
    }
    return closure;
  }

  /**
   * The nodes are the file's own, or those of the one that includes it. A gate that opens for other
   * words is blamed only if there is no better one.
   */
  private void blame(String file, List<Node> nodes) {
    List<Step> frontier = new ArrayList<>();
    List<Step> beyond = new ArrayList<>();
    Set<Node> seen = new HashSet<>(nodes);
    for (Deque<Node> pending = new ArrayDeque<>(nodes); !pending.isEmpty(); ) {
      for (Step step : pending.pop().in()) {
        boolean isFirst = !feasibility.isImpossible(step.from().reach());
        if (step.word().trail() != null && step.from().isListed()) {
          (isFirst ? frontier : beyond).add(step);
        }
        if (!isFirst && seen.add(step.from())) {
          pending.add(step.from());
        }
      }
    }
    List<Blocked> stops =
        (frontier.isEmpty() ? beyond : frontier).stream().map(this::blocked).toList();
    List<Blocked> shut =
        stops.stream()
            .filter(stop -> !frontier.isEmpty() && !open.contains(Place.of(stop.gate)))
            .toList();
    (shut.isEmpty() ? stops.stream().limit(1) : shut.stream())
        .forEach(stop -> closureOf(stop).units.add(file));
  }
}
