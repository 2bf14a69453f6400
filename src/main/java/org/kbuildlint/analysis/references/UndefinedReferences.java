package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.analysis.references.ArchitectureLink.Need;
import org.kbuildlint.analysis.references.Emission.Use;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;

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
   * @param missing when it then has no definition in reach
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
      Condition missing,
      AllOf witness,
      boolean isInModule,
      Optional<String> board) {}

  /** The configurations that are searched: all those of a variant, or the one of a board. */
  private record Configurations(
      ArchitectureLink link, Predicate<AllOf> canHold, Optional<String> board) {}

  /** Most people can try a configuration of this architecture without a cross compiler. */
  private static final String PREFERRED = "x86";

  private static final int MAX_USES = 8;

  private final Analysis analysis;
  private final LinkageIndex index;
  private final LinkedSources sources;
  private final Map<Variant, ArchitectureLink> links = new LinkedHashMap<>();

  private UndefinedReferences(Analysis analysis) {
    this.analysis = analysis;
    analysis.classes();
    analysis.progress().begin("Reading definitions and references");
    index = new LinkageIndex(analysis);
    sources = new LinkedSources(analysis);
    LineConditions lines = new LineConditions(analysis);
    analysis.feasibility().variants().stream()
        .sorted(Comparator.comparing(variant -> !variant.name().equals(PREFERRED)))
        .map(variant -> new ArchitectureLink(analysis, index, sources, lines, variant))
        .filter(link -> analysis.project().dialect().isClosed() && !link.keepsSections.isFalse())
        .forEach(link -> links.put(link.variant, link));
  }

  /** It is large, so the analysis does not keep it. */
  public static UndefinedReferences of(Analysis analysis) {
    return new UndefinedReferences(analysis.whole().following(Set.of(FileKind.SOURCE)));
  }

  /** Those of the named boards, and then those of any configuration. */
  public List<Reference> all() {
    analysis.progress().begin("Linking every configuration");
    List<String> units = links.isEmpty() ? List.of() : sources.units();
    List<Reference> found = new ArrayList<>();
    for (Board board : Boards.of(analysis)) {
      Predicate<Condition> mayHold = board.resolve().honoured().mayHold(name -> false);
      Predicate<AllOf> holds =
          all -> all.parts().stream().noneMatch(part -> mayHold.test(part.not()));
      Stream.ofNullable(links.get(board.variant()))
          .map(link -> new Configurations(link, holds, Optional.of(board.name())))
          .forEach(one -> units.forEach(unit -> found.addAll(in(unit, Stream.of(one)))));
    }
    units.forEach(unit -> found.addAll(in(unit, variant -> true)));
    return found;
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
      Condition built = sources.whenSurelyLinked(unit, false);
      return choices
          .filter(
              one ->
                  sources.isChecked(unit)
                      && one.canHold.test(AllOf.of(one.link.variant.restrict(built))))
          .findFirst()
          .map(one -> new UnitSearch(unit, one).references())
          .orElse(List.of());
    } catch (LimitException tooComplex) {
      return List.of();
    }
  }

  /** The dependency whose lack a reference shows. */
  public MissingDependency dependencyOf(Reference reference) {
    return MissingDependency.of(
        reference, Objects.requireNonNull(links.get(reference.variant)), sources);
  }

  /** The search in one unit. */
  private final class UnitSearch {
    private final String unit;
    private final ArchitectureLink link;
    private final Predicate<AllOf> canHold;
    private final Optional<String> board;
    private final Supplier<CFile> file;
    private final Supplier<Scope> scope;
    private final Supplier<AllOf> compiles = Lazy.of(this::whenAllIsDeclared);

    UnitSearch(String unit, Configurations configurations) {
      this.unit = unit;
      link = configurations.link;
      canHold = configurations.canHold;
      board = configurations.board;
      Supplier<CFile> parsed = Lazy.of(() -> CFile.at(analysis.tree(), unit));
      file = parsed;
      scope = Lazy.of(() -> Scope.of(unit, parsed.get(), configurations.link));
    }

    /** What links when it is built in also links as a module, so that is tried only if need be. */
    List<Reference> references() {
      AllOf builtIn = AllOf.of(link.variant.restrict(sources.whenSurelyLinked(unit, true)));
      boolean isBuiltIn = canHold.test(builtIn);
      AllOf linked =
          isBuiltIn
              ? builtIn
              : AllOf.of(link.variant.restrict(sources.whenSurelyLinked(unit, false)));
      List<Reference> found = new ArrayList<>();
      for (String written : index.namesUsedIn(unit)) {
        for (Need need : link.needsOf(written)) {
          Condition missing = isBuiltIn ? need.notBuiltIn() : need.absent();
          AllOf fails = linked.and(missing);
          if (canHold.test(fails) && canHold.test(fails.and(need.way().open()))) {
            Emission.usesOf(written, unit, file.get())
                .filter(
                    use ->
                        file.get().code().isCall(use.token())
                            || written.equals(need.name()) && isAddress(use.token()))
                .limit(MAX_USES)
                .flatMap(use -> referenceAt(use, need, linked, missing).stream())
                .findFirst()
                .ifPresent(found::add);
          }
        }
      }
      return found;
    }

    /** A bare name is an address only if it is a function's. It might be a constant of an enum. */
    private boolean isAddress(int token) {
      CTokens code = file.get().code();
      return code.is(token - 1, "&")
          || index.declarationsOf(code.text(token), link::isOfThisBuild).stream()
              .anyMatch(one -> one.declaration().tokens().isCall(one.declaration().nameAt()));
    }

    private Optional<Reference> referenceAt(Use use, Need need, AllOf linked, Condition missing) {
      AllOf fails = linked.and(missing);
      Location place = Location.ofLine(unit, file.get().code().line(use.token()));
      String written = file.get().code().text(use.token());
      if (!canHold.test(fails.and(link.whenSure(place)))) {
        return Optional.empty();
      }
      AllOf given = fails.and(link.keepsSections).and(whenNotRedefined(written, scope.get()));
      Emission emission = scope.get().emission;
      return emission
          .whenEmitted(
              file.get(), use.owner(), emission.wayThrough(use, need.way()).when(given), canHold)
          .filter(witness -> !isNamedByBuild(need.name()) && !link.mayBeDefinedAnyway(need.name()))
          .filter(
              witness ->
                  !link.isOverruledIn(
                      unit, witness.parts().stream().filter(part -> !given.parts().contains(part))))
          .map(witness -> witness.and(compiles.get()).and(link.whenNotPasted(need.name())))
          .filter(canHold)
          .map(
              witness -> {
                boolean isInModule = !canHold.test(witness.and(need.absent()));
                return new Reference(
                    place,
                    written,
                    need.name(),
                    link.definitionOf(need.name()),
                    link.variant,
                    linked,
                    missing,
                    isInModule ? witness : witness.and(need.absent()),
                    isInModule,
                    board);
              });
    }

    /** When the unit calls nothing that lacks a declaration, and so comes as far as the linker. */
    private AllOf whenAllIsDeclared() {
      CTokens code = file.get().code();
      Set<String> own =
          file.get().declarations().stream().map(Declaration::name).collect(Collectors.toSet());
      return AllOf.of(
          IntStream.range(0, code.size())
              .filter(at -> code.isCall(at) && !code.isMember(at) && !own.contains(code.text(at)))
              .mapToObj(
                  at ->
                      link.whenDeclared(code.text(at))
                          .or(link.whenPossible(Location.ofLine(unit, code.line(at))).not())));
    }
  }

  /** When no file but a shared header has a macro or a function of that name. */
  private static Condition whenNotRedefined(String name, Scope scope) {
    return scope.definitionsOf(name).stream()
        .filter(one -> !scope.link.isShared(one.path()))
        .map(scope::whenPossible)
        .reduce(Condition.TRUE, Condition::andNot);
  }

  /** An option such as {@code -D} or {@code --defsym} may rename it, or define it. */
  private boolean isNamedByBuild(String name) {
    return analysis.graph().scripts().values().stream()
        .flatMap(makefile -> makefile.textsWith(name))
        .flatMap(text -> PathWord.in(text.text()).stream())
        .anyMatch(word -> word.text().equals(name) || word.text().equals("-D" + name));
  }
}
