package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Word;

/**
 * The symbols of a module that are only assumed to take any value, since the Kconfig that decides
 * them is not at hand. That keeps files alive, but it shows no fault.
 */
final class OpenWorld {

  private final Project project;
  private final Set<String> selectable;

  OpenWorld(Project project) {
    this.project = project;
    selectable = project.selectableFromOutside();
  }

  /** The symbols that may take any value though Kconfig declares them, the user's among them. */
  Set<String> freeWith(Set<String> users) {
    Set<String> free = new HashSet<>(users);
    free.addAll(selectable);
    return free;
  }

  private boolean isAssumed(Atom atom) {
    return atom instanceof SymbolAtom about
        && (selectable.contains(about.symbol()) || project.isUndeclaredInModule(about.symbol()));
  }

  /** What takes the assumed symbols out of a condition, but for some; nothing if it has none. */
  Optional<Restriction> forgetting(Condition condition, Set<String> kept) {
    return condition.atoms().stream().noneMatch(this::isAssumed)
        ? Optional.empty()
        : Optional.of(
            new Restriction(
                atom ->
                    isAssumed(atom) && !kept.contains(((SymbolAtom) atom).symbol())
                        ? Fate.EITHER
                        : Fate.KEPT));
  }

  /**
   * The assumed symbols of a condition that name a list on the way to a word, as in {@code
   * obj-$(CONFIG_X)}. Whoever writes that means the symbol to be set; a conditional that tests it
   * may be left from code that is not shipped.
   */
  SortedSet<String> listGates(Condition condition, Node from, Word word) {
    SortedSet<String> symbols =
        condition.atoms().stream()
            .filter(this::isAssumed)
            .map(atom -> ((SymbolAtom) atom).symbol())
            .collect(Collectors.toCollection(TreeSet::new));
    List<Gate> gates = new ArrayList<>(gatesOf(word));
    Node.leadingTo(symbols.isEmpty() ? List.of() : List.of(from))
        .forEach(node -> node.in().forEach(step -> gates.addAll(gatesOf(step.word()))));
    symbols.removeIf(symbol -> !namesListsOnly(project.dialect().prefix() + symbol, gates));
    return symbols;
  }

  private static boolean namesListsOnly(String variable, List<Gate> gates) {
    List<Gate> readers =
        gates.stream().filter(gate -> gate.variables().contains(variable)).toList();
    return !readers.isEmpty()
        && readers.stream()
            .allMatch(
                gate ->
                    ListName.at(gate.span())
                        .flatMap(list -> list.ending().expr().variable())
                        .isPresent());
  }

  private static List<Gate> gatesOf(Word word) {
    return word.trail() == null ? List.of() : word.trail().gates();
  }
}
