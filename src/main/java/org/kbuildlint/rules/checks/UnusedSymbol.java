package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.symbols.SymbolUses;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.syntax.Property;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** A symbol whose value changes nothing: nothing uses it, and it selects nothing. */
final class UnusedSymbol implements Check {
  static final String KEY = "unused-symbol";

  @Override
  public List<Finding> findings(Analysis analysis) {
    SymbolUses uses = SymbolUses.of(analysis);
    // A Makefile may work a symbol's name out in ways that its text does not show.
    Set<String> gating =
        analysis.graph().nodes().stream()
            .flatMap(node -> node.out().stream())
            .map(step -> step.word().condition())
            .distinct()
            .flatMap(condition -> SymbolAtom.symbolsOf(condition).stream())
            .collect(Collectors.toSet());
    return uses.unusedByKconfig().stream()
        .filter(name -> !gating.contains(name) && uses.filesUsing(name).isEmpty())
        .filter(name -> uses.definitionsOf(name).noneMatch(UnusedSymbol::selectsAnother))
        .map(name -> finding(name, uses.definitionsOf(name).toList()))
        .toList();
  }

  private static boolean selectsAnother(Symbol symbol) {
    return symbol.entries().stream()
        .flatMap(entry -> entry.statement().properties.stream())
        .anyMatch(Property::isSelectOrImply);
  }

  private static Finding finding(String name, List<Symbol> definitions) {
    List<Location> places =
        definitions.stream()
            .flatMap(symbol -> symbol.entries().stream())
            .map(entry -> entry.statement().location)
            .distinct()
            .sorted()
            .toList();
    Stream<Note> selects =
        definitions.stream()
            .flatMap(
                symbol -> Stream.concat(symbol.selectors().stream(), symbol.impliers().stream()))
            .map(line -> line.property().location())
            .distinct()
            .sorted()
            .map(place -> new Note(place, name + " is turned on here, to no effect"));
    return new Finding(
        KEY,
        places.get(0),
        name,
        name + " has no effect: nothing in this tree uses it, and it selects nothing",
        Stream.concat(
                places.stream()
                    .skip(1)
                    .map(place -> new Note(place, name + " is defined here too")),
                selects)
            .toList(),
        List.of());
  }
}
