package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.references.ArchitectureLink.Need;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.analysis.references.UndefinedReferences.Reference;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.ControlFlow;
import org.kbuildlint.preprocessor.Declaration;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;

/** The search for the undefined references of one unit, in some configurations of one variant. */
final class UnitSearch {
  private static final int MAX_USES = 8;

  private final String unit;

  /** That of the unit among all the code. */
  private final String path;

  private final ArchitectureLink link;
  private final Predicate<AllOf> canHold;
  private final Optional<String> board;
  private final Supplier<CFile> file;
  private final Supplier<Scope> scope;
  private final Supplier<Emission> emission;
  private final Supplier<AllOf> compiles = Lazy.of(this::whenAllIsDeclared);

  UnitSearch(String unit, ArchitectureLink link, Predicate<AllOf> canHold, Optional<String> board) {
    this.unit = unit;
    this.link = link;
    this.canHold = canHold;
    this.board = board;
    String inAll = link.code.pathOf(unit);
    Supplier<CFile> parsed = Lazy.of(() -> CFile.at(link.analysis.tree(), inAll));
    path = inAll;
    file = parsed;
    scope = Lazy.of(() -> Scope.of(inAll, parsed.get(), link));
    emission = Lazy.of(() -> new Optimizer(scope.get()).emission);
  }

  /** What links when it is built in also links as a module, so that is tried only if need be. */
  List<Reference> references() {
    AllOf builtIn = whenLinked(true);
    boolean isBuiltIn = !link.code.isModule() && canHold.test(builtIn);
    AllOf linked = isBuiltIn ? builtIn : whenLinked(false).and(link.whenModulesAreOn());
    List<Reference> found = new ArrayList<>();
    for (String written : link.index().namesUsedIn(path)) {
      for (Need need : link.needsOf(written)) {
        AllOf missing = isBuiltIn ? need.notBuiltIn() : need.absent();
        AllOf fails = linked.and(missing);
        if (canHold.test(fails) && canHold.test(fails.and(need.way().open())) && !isOwn(written)) {
          scope
              .get()
              .usesOf(written)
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

  private AllOf whenLinked(boolean asBuiltIn) {
    LinkedSources callers = link.code.callers;
    return AllOf.of(
        link.variant.restrict(
            link.code.isModule()
                ? callers.whenOnlyModule(unit)
                : callers.whenSurelyLinked(unit, asBuiltIn)));
  }

  /** Whether the unit may define the name for itself, as {@code static DEFINE_MUTEX(lock)} does. */
  private boolean isOwn(String name) {
    return file.get().declarations().stream()
        .filter(one -> one.kind() != Kind.MACRO && one.kind() != Kind.FUNCTION && one.isLocal())
        .anyMatch(
            one ->
                one.tokens()
                    .holdsAny(
                        one.kind() == Kind.INVOCATION ? one.body() : one.head(), List.of(name)));
  }

  /**
   * A name is an address only if something declares it. A bare one might be a constant of an enum,
   * unless it is a function's.
   */
  private boolean isAddress(int token) {
    CTokens code = file.get().code();
    return declarationsOf(code.text(token))
        .anyMatch(one -> code.is(token - 1, "&") || one.tokens().isCall(one.nameAt()));
  }

  private Stream<Declaration> declarationsOf(String name) {
    return scope.get().declarationsOf(name).map(Local::declaration);
  }

  private Optional<Reference> referenceAt(Use use, Need need, AllOf linked, AllOf missing) {
    AllOf fails = linked.and(missing);
    int line = file.get().code().line(use.token());
    String written = file.get().code().text(use.token());
    if (!canHold.test(fails.and(link.whenSure(Location.ofLine(path, line))))
        || mayBeUnwanted(use, need.name())) {
      return Optional.empty();
    }
    AllOf given = fails.and(link.keepsSections).and(whenNotRedefined(written));
    Way way = emission.get().wayThrough(use, need.way()).when(given);
    return emission
        .get()
        .whenEmitted(use.owner(), way, canHold)
        .filter(
            witness ->
                !link.code.mayGetElsewhere(need.name()) && !link.mayBeDefinedAnyway(need.name()))
        .filter(
            witness ->
                !link.isOverruledIn(
                    path, witness.parts().stream().filter(part -> !given.parts().contains(part))))
        .map(witness -> witness.and(compiles.get()).and(link.whenNotPasted(need.name())))
        .filter(canHold)
        .map(
            witness -> {
              boolean isInModule = !canHold.test(witness.and(need.absent()));
              return new Reference(
                  Location.ofLine(unit, line),
                  written,
                  need.name(),
                  link.code.shown(link.definitionOf(need.name())),
                  link.variant,
                  linked,
                  need.way()
                      .open()
                      .and(missing)
                      .and(link.whenPossible(Location.ofLine(path, line))),
                  isInModule ? witness : witness.and(need.absent()),
                  isInModule,
                  board);
            });
  }

  /** The compiler drops a call of a pure function if only code behind an option uses its result. */
  private boolean mayBeUnwanted(Use use, String callee) {
    Declaration caller = use.owner().declaration();
    return caller.tokens().testsOption(caller.body())
        && declarationsOf(callee).anyMatch(Declaration::isPure);
  }

  /** When the unit calls nothing that lacks a declaration, and so comes as far as the linker. */
  private AllOf whenAllIsDeclared() {
    CTokens code = file.get().code();
    Set<String> own =
        file.get().declarations().stream().map(Declaration::name).collect(Collectors.toSet());
    return AllOf.of(
        IntStream.range(0, code.size())
            .filter(
                at ->
                    code.isCall(at)
                        && !code.isMember(at)
                        && !ControlFlow.isKeyword(code, at)
                        && !own.contains(code.text(at)))
            .mapToObj(
                at ->
                    link.whenDeclared(code.text(at))
                        .or(link.whenPossible(Location.ofLine(path, code.line(at))).not())));
  }

  /** When no file but a shared header has a macro or a function of that name. */
  private Condition whenNotRedefined(String name) {
    return scope.get().definitionsOf(name).stream()
        .filter(one -> !link.isShared(one.path()))
        .map(scope.get()::whenPossible)
        .reduce(Condition.TRUE, Condition::andNot);
  }
}
