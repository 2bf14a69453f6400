package org.kbuildlint.analysis.gates;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.analysis.gates.DeadGates.Blocked;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Note;

/** Finds the Makefile lines on the way to a gate that take part in closing it. */
final class GateContext {
  private final Project project;
  private final Feasibility feasibility;

  GateContext(Project project, Feasibility feasibility) {
    this.project = project;
    this.feasibility = feasibility;
  }

  /** The conditionals around a gate, from outside in. */
  static List<Gate> around(Gate gate) {
    List<Gate> gates = new ArrayList<>();
    for (Gate outer = gate.outer(); outer != null; outer = outer.outer()) {
      gates.add(outer);
    }
    Collections.reverse(gates);
    return gates;
  }

  /** A gate's condition, less what it owes to the conditionals around it. */
  Condition ownTest(Gate gate) {
    Condition whole = feasibility.generously(gate.condition());
    if (gate.outer() == null) {
      return whole;
    }
    return SymbolAtom.forgetting(
        SymbolAtom.symbolsOf(gate.outer().condition()).stream()
            .filter(symbol -> !gate.variables().contains(project.dialect().prefix() + symbol))
            .toList(),
        whole);
  }

  /**
   * The conditionals around a gate that test what it tests, and so may rule it out by make alone.
   */
  List<Note> rivalsOf(Gate gate, List<Variant> readers) {
    return readers.isEmpty()
        ? List.of()
        : around(gate).stream()
            .filter(outer -> !Collections.disjoint(outer.variables(), gate.variables()))
            .map(outer -> noteOn(outer, readers.get(0).restrict(ownTest(outer)), true))
            .distinct()
            .toList();
  }

  /** The fewest gates on the way that, with this one, cannot all be open. */
  List<Note> wayTo(List<Blocked> stops, List<Variant> readers) {
    if (readers.isEmpty()) {
      return List.of();
    }
    Blocked stop = stops.get(0);
    Variant reader =
        readers.stream()
            .filter(
                variant -> feasibility.in(variant, stop.step().from().reach()) != Possibility.NO)
            .findFirst()
            .orElse(readers.get(0));
    List<Gate> needed = new ArrayList<>();
    Chains.stepsTo(stop.step().from(), reader, feasibility)
        .forEach(step -> gatesOn(step).forEach(needed::add));
    gatesBefore(stop).forEach(needed::add);
    needed.removeIf(gate -> reader.restrict(ownTest(gate)).isTrue());
    for (int i = 0; i < needed.size(); ) {
      Gate spared = needed.remove(i);
      Condition rest =
          needed.stream().map(this::ownTest).reduce(ownTest(stop.gate()), feasibility::both);
      if (!feasibility.isImpossibleIn(readers, rest)) {
        needed.add(i++, spared);
      }
    }
    return needed.isEmpty() ? List.of() : notesOn(needed, stops, reader, readers);
  }

  private Stream<Gate> gatesOn(Node.Step step) {
    return Stream.concat(namingBy(step).stream(), feasibility.gatesOf(step).stream());
  }

  private Stream<Gate> gatesBefore(Blocked stop) {
    return feasibility.gatesOf(stop.step()).stream().takeWhile(gate -> gate != stop.gate());
  }

  /** A line that spells a folder from a string is a gate on that string's value. */
  private static Optional<Gate> namingBy(Node.Step step) {
    Word word = step.word();
    return word.condition().atoms().stream().anyMatch(SymbolAtom.HasValue.class::isInstance)
        ? Optional.of(new Gate(word.statement(), false, word.condition(), List.of(), null))
        : Optional.empty();
  }

  /**
   * The gates are those of one way. Their lines may open others, as {@code obj-$(CONFIG_X)} does
   * for y and for m, and other lines may lead around them.
   */
  private List<Note> notesOn(
      List<Gate> gates, List<Blocked> stops, Variant reader, List<Variant> readers) {
    List<Gate> passed =
        Stream.concat(
                stops.stream().flatMap(this::gatesBefore),
                stepsAbove(stops).stream().flatMap(this::gatesOn))
            .toList();
    List<Note> notes = new ArrayList<>();
    for (Gate gate : gates) {
      Condition test =
          passed.stream()
              .filter(other -> other.span() == gate.span() && other.isElse() == gate.isElse())
              .map(other -> reader.restrict(ownTest(other)))
              .reduce(reader.restrict(ownTest(gate)), Condition::or);
      if (!test.isTrue()) {
        notes.add(noteOn(gate, test, stops.stream().allMatch(stop -> needs(stop, test, readers))));
      }
    }
    return notes.stream().distinct().toList();
  }

  private boolean needs(Blocked stop, Condition test, List<Variant> readers) {
    return feasibility.isImpossibleIn(
        readers,
        gatesBefore(stop)
            .map(Gate::condition)
            .reduce(feasibility.both(stop.step().from().reach(), test.not()), feasibility::both));
  }

  /** The steps that some line names, on all the ways to these. */
  private static List<Node.Step> stepsAbove(List<Blocked> stops) {
    return Node.leadingTo(stops.stream().map(stop -> stop.step().from()).toList()).stream()
        .flatMap(node -> node.in().stream())
        .filter(step -> step.word().trail() != null)
        .toList();
  }

  private Note noteOn(Gate gate, Condition test, boolean isOnEveryWay) {
    return new Note(
        gate.span().location(),
        (isOnEveryWay ? "it is reached only if " : "it is reached from here only if ")
            + Notation.of(test, project.conditions()));
  }
}
