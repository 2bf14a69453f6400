package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;

/**
 * Finds the references that cannot be linked. The solver first picks, from the conditions of the
 * files alone, the few that may fail. Only those files are then read closely.
 */
public final class UndefinedReferences {
  /**
   * One of them.
   *
   * @param written the name at that place: the undefined one, or a macro or function that needs it
   * @param linked when its file is linked, in that variant
   * @param missing when it is then compiled with no stub, and has no definition in reach
   * @param witness when both hold, and the compiler surely keeps the reference
   * @param isInModule whether the definition is then in a module, and the reference built in
   * @param board one that the user has named, and whose link fails
   */
  public record Reference(
      Location place,
      String written,
      String name,
      Location definition,
      Variant variant,
      AllOf linked,
      AllOf missing,
      AllOf witness,
      boolean isInModule,
      Optional<String> board) {}

  /** The configurations that are searched: all those of a variant, or the one of a board. */
  private record Configurations(
      ArchitectureLink link, Predicate<AllOf> canHold, Optional<String> board) {}

  /** Most people can try a configuration of this architecture without a cross compiler. */
  private static final String PREFERRED = "x86";

  private final LinkedCode code;
  private final Supplier<LinkageIndex> index;
  private final Map<Variant, ArchitectureLink> links = new LinkedHashMap<>();

  private UndefinedReferences(LinkedCode code) {
    this.code = code;
    code.all.classes();
    index = Lazy.of(() -> new LinkageIndex(code.all));
    code.checked.feasibility().variants().stream()
        .sorted(Comparator.comparing(variant -> !variant.name().equals(PREFERRED)))
        .flatMap(variant -> ArchitectureLink.of(code, index, variant).stream())
        .forEach(link -> links.put(link.variant, link));
  }

  /**
   * It is large, so the analysis does not keep it. Nothing for a module whose kernel is not given.
   */
  public static Optional<UndefinedReferences> of(Analysis analysis) {
    return LinkedCode.of(analysis).map(UndefinedReferences::new);
  }

  /** Those of the named boards, and then those of any configuration. */
  public List<Reference> all() {
    List<String> units = links.isEmpty() ? List.of() : code.callers.units();
    List<Reference> found = new ArrayList<>();
    for (Board board : Boards.of(code.checked)) {
      Predicate<Condition> mayHold = board.resolve().honoured().mayHold(name -> false);
      Predicate<AllOf> holds =
          all -> all.parts().stream().noneMatch(part -> mayHold.test(part.not()));
      Stream.ofNullable(links.get(board.variant()))
          .map(link -> new Configurations(link, holds, Optional.of(board.name())))
          .forEach(one -> units.forEach(unit -> found.addAll(in(unit, Stream.of(one)))));
    }
    units.stream()
        .filter(this::canDeclareNeeds)
        .forEach(unit -> found.addAll(in(unit, variant -> true)));
    return found;
  }

  /** A module without Kconfig symbols of its own cannot say what it needs of the kernel. */
  private boolean canDeclareNeeds(String unit) {
    return !code.isModule()
        || code.callers.gatesOf(unit).stream().anyMatch(code.checked.project()::isModulesOwn);
  }

  /** Those of one unit, on the first of some variants that can build it. */
  public List<Reference> in(String unit, Predicate<Variant> isWanted) {
    return in(
        unit,
        links.values().stream()
            .filter(link -> isWanted.test(link.variant))
            .map(link -> new Configurations(link, link::canHold, Optional.empty())));
  }

  private List<Reference> in(String unit, Stream<Configurations> choices) {
    try {
      Condition built = code.callers.whenSurelyLinked(unit, false);
      return choices
          .filter(
              one ->
                  code.callers.isChecked(unit)
                      && one.canHold.test(AllOf.of(one.link.variant.restrict(built))))
          .findFirst()
          .map(one -> new UnitSearch(unit, one.link, one.canHold, one.board).references())
          .orElse(List.of());
    } catch (LimitException tooComplex) {
      code.checked
          .feasibility()
          .noteLimit("some files were not checked for link errors: " + tooComplex.getMessage());
      return List.of();
    }
  }

  /** The dependency whose lack a reference shows. */
  public MissingDependency dependencyOf(Reference reference) {
    return MissingDependency.of(
        reference, Objects.requireNonNull(links.get(reference.variant)), code);
  }
}
