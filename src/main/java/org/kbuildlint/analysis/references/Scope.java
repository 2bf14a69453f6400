package org.kbuildlint.analysis.references;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;

/** What the compiler may see of each name in one file, on one architecture. */
final class Scope {
  final ArchitectureLink link;
  final Constness constness = new Constness(this);
  final DefinitionValues definitions = new DefinitionValues(this);
  final Emission emission = new Emission(this);

  private final Map<String, List<Local>> own;
  private final Set<String> prototypes;
  private final Predicate<String> isInSight;
  private final Map<String, List<Local>> known = new HashMap<>();

  private Scope(
      ArchitectureLink link,
      Map<String, List<Local>> own,
      Set<String> prototypes,
      Predicate<String> isInSight) {
    this.prototypes = prototypes;
    this.link = link;
    this.own = own;
    this.isInSight = isInSight;
  }

  /** That of the headers which any file may include. */
  static Scope ofSharedHeaders(ArchitectureLink link) {
    return new Scope(link, Map.of(), Set.of(), link::isShared);
  }

  static Scope of(String path, CFile file, ArchitectureLink link) {
    Set<String> included =
        Graphs.reachable(
            List.of(path),
            one ->
                link.analysis
                    .includes()
                    .includedBy(one)
                    .filter(other -> !link.isShared(other) && link.isOfThisBuild(other)));
    return new Scope(
        link,
        LinkageIndex.localsIn(path, file),
        file.declarations().stream()
            .filter(one -> one.kind() == Declaration.Kind.OTHER)
            .map(Declaration::name)
            .collect(Collectors.toSet()),
        other -> link.isShared(other) || included.contains(other) && !other.equals(path));
  }

  /** The macros, functions and variables of this name whose bodies the compiler may have. */
  List<Local> definitionsOf(String name) {
    return known.computeIfAbsent(
        name,
        absent -> {
          List<Local> here = own.getOrDefault(name, List.of());
          return here.stream().anyMatch(one -> whenSure(one).isTrue())
              ? here
              : Stream.concat(here.stream(), link.index().localsNamed(name, isInSight).stream())
                  .filter(one -> !whenPossible(one).isFalse())
                  .toList();
        });
  }

  /** Whether the file has a prototype of its own for a function. */
  boolean declaresItself(String name) {
    return prototypes.contains(name);
  }

  Condition whenPossible(Local definition) {
    return link.whenPossible(Location.ofLine(definition.path(), definition.declaration().line()));
  }

  Condition whenSure(Local definition) {
    return whenSure(definition, definition.declaration().nameAt());
  }

  /** When a token of a definition surely passes the preprocessor. */
  Condition whenSure(Local definition, int token) {
    return link.whenSure(
        Location.ofLine(definition.path(), definition.declaration().tokens().line(token)));
  }
}
