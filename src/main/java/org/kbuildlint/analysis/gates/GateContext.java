package org.kbuildlint.analysis.gates;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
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
import org.kbuildlint.logic.Restriction;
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
    Set<String> inherited = symbolsOf(gate.outer().condition());
    return new Restriction(
            atom ->
                atom instanceof SymbolAtom symbol
                        && inherited.contains(symbol.symbol())
                        && !gate.variables().contains(project.dialect().prefix() + symbol.symbol())
                    ? Restriction.Fate.EITHER
                    : Restriction.Fate.KEPT)
        .apply(whole);
  }

  private static Set<String> symbolsOf(Condition condition) {
    return condition.atoms().stream()
        .filter(SymbolAtom.class::isInstance)
        .map(atom -> ((SymbolAtom) atom).symbol())
        .collect(Collectors.toSet());
  }

  /**
   * The conditionals around a gate that test what it tests, and so may rule it out by make alone.
   */
  List<Note> rivalsOf(Gate gate, List<Variant> readers) {
    return readers.isEmpty()
        ? List.of()
        : notesOn(
            around(gate).stream()
                .filter(outer -> !Collections.disjoint(outer.variables(), gate.variables())),
            readers.get(0));
  }

  /** The fewest gates on the way that, with this one, cannot all be open. */
  List<Note> wayTo(Blocked stop, List<Variant> readers) {
    if (readers.isEmpty()) {
      return List.of();
    }
    Variant reader =
        readers.stream()
            .filter(
                variant -> feasibility.in(variant, stop.step().from().reach()) != Possibility.NO)
            .findFirst()
            .orElse(readers.get(0));
    List<Gate> needed = new ArrayList<>();
    Chains.stepsTo(stop.step().from(), reader, feasibility)
        .forEach(
            step -> {
              namingBy(step).ifPresent(needed::add);
              needed.addAll(feasibility.gatesOf(step));
            });
    feasibility.gatesOf(stop.step()).stream()
        .takeWhile(gate -> gate != stop.gate())
        .forEach(needed::add);
    needed.removeIf(gate -> reader.restrict(ownTest(gate)).isTrue());
    for (int i = 0; i < needed.size(); ) {
      Gate spared = needed.remove(i);
      Condition rest =
          needed.stream().map(this::ownTest).reduce(ownTest(stop.gate()), feasibility::both);
      if (!feasibility.isImpossibleIn(readers, rest)) {
        needed.add(i++, spared);
      }
    }
    return notesOn(needed.stream(), reader);
  }

  /** A line that spells a folder from a string is a gate on that string's value. */
  private static Optional<Gate> namingBy(Node.Step step) {
    Word word = step.word();
    return word.condition().atoms().stream().anyMatch(SymbolAtom.HasValue.class::isInstance)
        ? Optional.of(new Gate(word.statement(), false, word.condition(), List.of(), null))
        : Optional.empty();
  }

  private List<Note> notesOn(Stream<Gate> gates, Variant reader) {
    return gates
        .map(
            gate ->
                new Note(
                    gate.span().location(),
                    "it is reached only if "
                        + Notation.of(reader.restrict(ownTest(gate)), project.conditions())))
        .distinct()
        .toList();
  }
}
