package org.kbuildlint.analysis.conditions;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.KconfigClaim;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** The Kconfig lines against a condition, and the architectures on which they tell most. */
public final class ConflictEvidence {
  public static final Location NOWHERE = Location.ofFile("");

  private final Map<List<Object>, List<Note>> conflicts = new HashMap<>();
  private final Project project;
  private final Feasibility feasibility;

  public ConflictEvidence(Project project, Feasibility feasibility) {
    this.project = project;
    this.feasibility = feasibility;
  }

  /**
   * One architecture or two, since the lines are costly to find. One will do if its lines are
   * common to all. The second is the one that has most of the symbols which the first lacks.
   */
  public List<Variant> concerned(Condition present, Condition goal, boolean needsFile) {
    // Where the goal is false by itself, Kconfig has nothing to tell.
    List<Variant> open =
        feasibility.variants().stream()
            .filter(variant -> !variant.restrict(goal).isFalse())
            .toList();
    Optional<Variant> first =
        mostTelling(open, present, goal, needsFile)
            .or(() -> mostTelling(feasibility.variants(), present, goal, needsFile));
    if (first.isEmpty() || isGeneral(first.get(), goal)) {
      return first.stream().toList();
    }
    List<String> lacking = lackingIn(first.get(), goal);
    List<Variant> others =
        open.stream()
            .filter(variant -> !variant.architecture().equals(first.get().architecture()))
            .filter(variant -> knows(variant, goal) || !knows(first.get(), goal))
            .sorted(
                Comparator.comparingLong(
                    variant -> -lacking.stream().filter(variant.model()::declares).count()))
            .toList();
    Optional<Variant> second = mostTelling(others, present, goal, needsFile);
    if (second.isPresent()
        && second.get().restrict(goal).equals(first.get().restrict(goal))
        && isGeneral(second.get(), goal)) {
      return List.of(second.get());
    }
    return Stream.concat(first.stream(), second.stream())
        .sorted(Comparator.comparing(variant -> lackingIn(variant, goal).size()))
        .toList();
  }

  /** At best it builds the file and knows a symbol of the goal. */
  private Optional<Variant> mostTelling(
      List<Variant> variants, Condition present, Condition goal, boolean needsFile) {
    Predicate<Variant> builds =
        variant -> feasibility.roughTestFor(variant).test(variant.restrict(present));
    Predicate<Variant> knows = variant -> knows(variant, goal);
    return Stream.of(knows.and(builds), knows.and(variant -> !needsFile), builds)
        .flatMap(test -> variants.stream().filter(test).findFirst().stream())
        .findFirst();
  }

  private static boolean knows(Variant variant, Condition goal) {
    return SymbolAtom.symbolsOf(variant.restrict(goal)).stream()
        .anyMatch(variant.model()::declares);
  }

  /** The symbols of other architectures that the lines speak of. */
  private List<String> lackingIn(Variant variant, Condition goal) {
    return subjectsOf(conflictIn(variant, goal))
        .filter(name -> !variant.model().declares(name))
        .toList();
  }

  private Stream<String> subjectsOf(List<Note> notes) {
    return notes.stream()
        .flatMap(note -> KconfigClaim.symbolOf(note).stream())
        .filter(project.catalog()::declares)
        .distinct();
  }

  /** Whether each symbol that the lines speak of is set by the same lines wherever it exists. */
  public boolean isGeneral(Variant variant, Condition goal) {
    List<Note> notes = conflictIn(variant, goal);
    // Where Kconfig picks the architecture, the lines may rest on that choice.
    return (variant.premise().isTrue()
            || notes.isEmpty()
            || feasibility.spaceOf(variant).decide(variant.restrict(goal)) == Possibility.NO)
        && Stream.concat(subjectsOf(notes), SymbolAtom.symbolsOf(variant.restrict(goal)).stream())
            .allMatch(name -> isAlike(name, variant));
  }

  private boolean isAlike(String symbol, Variant variant) {
    Set<Location> lines = linesSetting(symbol, variant);
    return project.variants().stream()
        .filter(other -> other.model().declares(symbol))
        .allMatch(other -> linesSetting(symbol, other).equals(lines));
  }

  private static Set<Location> linesSetting(String name, Variant variant) {
    return Stream.concat(
            variant.model().definitionsOf(name).stream(),
            Stream.ofNullable(variant.model().find(name))
                .flatMap(
                    symbol ->
                        Stream.concat(symbol.selectors().stream(), symbol.impliers().stream()))
                .map(line -> line.property().location()))
        .collect(Collectors.toSet());
  }

  /** A note that has no place of its own has an empty path. */
  public List<Note> conflictIn(Variant variant, Condition goal) {
    return conflicts.computeIfAbsent(
        List.of(variant.number(), goal),
        absent ->
            Stream.concat(
                    Conflicts.against(feasibility, goal, List.of(variant), List.of(), NOWHERE)
                        .stream()
                        .flatMap(reason -> reason.notes().stream()),
                    lackingNumbers(variant, goal))
                .distinct()
                .toList());
  }

  /** A conflict tells only of the switches that are not defined. */
  private Stream<Note> lackingNumbers(Variant variant, Condition goal) {
    return SymbolAtom.in(variant.restrict(goal)).stream()
        .filter(
            atom -> atom instanceof SymbolAtom.AtLeast && !variant.model().declares(atom.symbol()))
        .map(
            atom ->
                new Note(
                    NOWHERE,
                    new KconfigClaim(
                        KconfigClaim.Subject.SYMBOL,
                        atom.symbol(),
                        " is not defined, and counts as 0")));
  }
}
