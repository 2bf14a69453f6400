package org.kbuildlint.analysis.references;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.analysis.references.UndefinedReferences.Reference;
import org.kbuildlint.kbuild.graph.Link;
import org.kbuildlint.kconfig.cycles.Cycles;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;

/**
 * What Kconfig fails to say about a reference.
 *
 * @param dependent the symbol that has the reference compiled, or else its file
 * @param needed the symbol that has the definition compiled, or else its file
 * @param remedy a line for the first symbol that mends the fault, and makes neither a cycle nor an
 *     unmet dependency
 * @param isOptional whether the code links without the needed symbol too
 * @param listing the line of a Makefile that lists the file with the definition
 */
public record MissingDependency(
    String dependent,
    String needed,
    Optional<String> remedy,
    boolean isOptional,
    Optional<Location> listing) {

  /** Merges it with what another reference shows of the same symbols. The remedy must mend both. */
  public MissingDependency and(MissingDependency other) {
    return isOptional && !other.isOptional
        ? new MissingDependency(dependent, needed, other.remedy, false, listing)
        : this;
  }

  static MissingDependency of(Reference reference, ArchitectureLink link, LinkedCode code) {
    KconfigModel model = link.variant.model();
    Location definition = link.definitionOf(reference.name());
    String definer = definition.path();
    Optional<String> dependent =
        code.callers.gatesOf(reference.place().path()).stream()
            .filter(model::isSwitch)
            // A file may stand in the else branch of a test, and so be built without its symbol.
            .filter(name -> link.canHold(reference.linked().and(link.whenEnabled(name))))
            .findFirst();
    List<String> candidates =
        Stream.concat(
                SymbolAtom.symbolsOf(link.whenPossible(definition)).stream(),
                code.definers.gatesOf(definer).stream())
            .filter(name -> model.isSwitch(name) && !dependent.equals(Optional.of(name)))
            .toList();
    Optional<String> needed =
        candidates.stream().filter(name -> mends(name, reference, link)).findFirst();
    boolean isOptional = needed.filter(name -> linksWithout(name, reference, link)).isPresent();
    return new MissingDependency(
        dependent.orElse(reference.place().path()),
        needed.orElse(reference.definition().path()),
        dependent.flatMap(
            name ->
                needed.flatMap(
                    other -> lineFor(model.get(name), model.get(other), isOptional, link))),
        isOptional,
        code.definers.linksOf(definer).stream().findFirst().map(Link::place).map(code::shown));
  }

  /** Whether the symbol can be y along with the reference, which then always links. */
  private static boolean mends(String symbol, Reference reference, ArchitectureLink link) {
    Condition on = link.whenBuiltIn(symbol);
    return link.canHold(reference.linked().and(on))
        && link.decide(reference.linked().and(on).and(reference.missing())) == Possibility.NO;
  }

  private static boolean linksWithout(String symbol, Reference reference, ArchitectureLink link) {
    AllOf without = reference.linked().and(link.whenEnabled(symbol).not());
    Location line =
        Location.ofLine(link.code.pathOf(reference.place().path()), reference.place().line());
    Condition compiles = link.whenDeclared(reference.name()).or(link.whenPossible(line).not());
    return link.canHold(without.and(compiles))
        && link.decide(without.and(reference.missing())) == Possibility.NO;
  }

  /**
   * A symbol that others select is a library, and is selected here too if that is safe. A module
   * cannot select anything in a kernel that is already built.
   */
  private static Optional<String> lineFor(
      Symbol dependent, Symbol needed, boolean isOptional, ArchitectureLink link) {
    KconfigModel model = link.variant.model();
    if (!needed.selectors().isEmpty()
        && !link.code.isModule()
        && needed.choice() == null
        && link.space().mayOverreach(dependent, needed) == Possibility.NO
        && !Cycles.hangsOn(model, dependent.name, needed.name)) {
      return Optional.of("select " + needed);
    }
    // A select overrides any dependency.
    return Optional.of("depends on " + dependencyOn(needed, dependent, isOptional))
        .filter(
            line ->
                dependent.selectors().isEmpty()
                    && !Cycles.hangsOn(model, needed.name, dependent.name));
  }

  /**
   * A bool is y even if what it depends on is m. Code that can do without a symbol may go on so.
   */
  private static String dependencyOn(Symbol needed, Symbol dependent, boolean isOptional) {
    if (needed.type() != Type.TRISTATE) {
      return needed.name;
    } else if (dependent.type() == Type.BOOL) {
      return needed + "=y";
    }
    return isOptional ? needed + " || !" + needed : needed.name;
  }
}
