package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.LineConditions;
import org.kbuildlint.analysis.references.LinkageIndex.Local;
import org.kbuildlint.analysis.references.LinkageIndex.Site;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.ConfigSpace;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.CFile;
import org.kbuildlint.preprocessor.CTokens;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;

/** The link of one variant: when each name has a definition, and which names a use of one needs. */
final class ArchitectureLink {
  /**
   * A name that the linker may not find.
   *
   * @param way from the start of the macro or inline function that needs it, if there is one
   * @param absent when no code defines it
   * @param notBuiltIn when only a module does, or no code
   */
  record Need(String name, Way way, AllOf absent, AllOf notBuiltIn) {
    Need by(Way other) {
      return new Need(name, other, absent, notBuiltIn);
    }
  }

  private static final int MAX_WRAPPERS = 3;

  final LinkedCode code;

  /** That of all the code. */
  final Analysis analysis;

  /** One of the checked tree. */
  final Variant variant;

  /** When the linker keeps every section, and so needs what any of them refers to. */
  final Condition keepsSections;

  /** The same variant, among those of all the code. */
  private final Variant ofKernel;

  private final Supplier<LinkageIndex> index;
  private final LinkedSources sources;
  private final Map<Location, Condition> possible = new HashMap<>();
  private final Map<Location, Condition> sure = new HashMap<>();
  private final Map<String, List<Need>> needs = new HashMap<>();
  private final Map<String, Condition> unpasted = new HashMap<>();
  private final Map<AllOf, Possibility> decided = new HashMap<>();
  private final Map<String, Condition> declared = new HashMap<>();
  private final LineConditions lines;
  private final Scope shared;
  private final Optimizer optimizer;
  private int depth;

  private ArchitectureLink(
      LinkedCode code, Supplier<LinkageIndex> index, Variant variant, Variant ofKernel) {
    this.code = code;
    this.index = index;
    this.variant = variant;
    this.ofKernel = ofKernel;
    analysis = code.all;
    sources = code.definers;
    lines = code.lines;
    shared = Scope.ofSharedHeaders(this);
    optimizer = new Optimizer(shared);
    keepsSections = code.sectionCollection.whenOff(this);
  }

  /** Nothing where the link always collects unused sections. */
  static Optional<ArchitectureLink> of(
      LinkedCode code, Supplier<LinkageIndex> index, Variant variant) {
    return code.all.feasibility().variants().stream()
        .filter(one -> code.isModule() ? one.name().equals(variant.name()) : one.equals(variant))
        .findFirst()
        .map(ofKernel -> new ArchitectureLink(code, index, variant, ofKernel))
        .filter(link -> !link.keepsSections.isFalse());
  }

  LinkageIndex index() {
    return index.get();
  }

  boolean isOfThisBuild(String path) {
    return !ArchPaths.isForeign(path, variant.architecture());
  }

  boolean isShared(String header) {
    return ArchPaths.isOnEverySearchPath(header, variant.architecture());
  }

  Condition whenPossible(Location line) {
    return possible.computeIfAbsent(line, absent -> ofKernel.restrict(lines.whenPossible(line)));
  }

  Condition whenSure(Location line) {
    return sure.computeIfAbsent(line, absent -> ofKernel.restrict(lines.whenSure(line)));
  }

  /** When a test such as {@code IS_ENABLED} surely gives this result. */
  Condition whenGives(MacroQuery test, boolean result) {
    return ofKernel.restrict(lines.whenGives(test, result));
  }

  /** When a condition of a Makefile may hold, with any toolchain and any switch. */
  Condition whenMayHold(Condition condition) {
    return ofKernel.restrict(analysis.feasibility().generously(condition));
  }

  Condition whenEnabled(String symbol) {
    return variant.model().declares(symbol)
        ? analysis.project().conditions().of(new SymbolAtom.Enabled(symbol))
        : Condition.FALSE;
  }

  /** A tree without Kbuild's scripts does not show that {@code obj-m} needs this. */
  Condition whenModulesAreOn() {
    Symbol modules = variant.model().modules();
    return modules == null ? Condition.TRUE : whenEnabled(modules.name);
  }

  Condition whenBuiltIn(String symbol) {
    boolean isTristate =
        variant.model().declares(symbol) && variant.model().get(symbol).type() == Type.TRISTATE;
    return whenEnabled(symbol)
        .and(
            isTristate
                ? analysis.project().conditions().of(new SymbolAtom.BuiltIn(symbol))
                : Condition.TRUE);
  }

  Possibility decide(AllOf condition) {
    return condition.isFalse()
        ? Possibility.NO
        : decided.computeIfAbsent(
            condition, absent -> space().decide(condition.and(variant.premise())));
  }

  ConfigSpace space() {
    return code.checked.feasibility().spaceOf(variant);
  }

  boolean canHold(AllOf condition) {
    return decide(condition) == Possibility.YES;
  }

  /**
   * What a use of the name needs that some configuration lacks: itself, or what its wrapper calls.
   */
  List<Need> needsOf(String name) {
    List<Need> known = needs.get(name);
    if (known == null) {
      needs.put(name, List.of());
      known =
          Stream.concat(directNeed(name).stream(), wrappedNeeds(name).stream())
              .filter(need -> canHold(need.way.open().and(need.notBuiltIn)))
              .toList();
      needs.put(name, known);
    }
    return known;
  }

  private Optional<Need> directNeed(String name) {
    if (!index().isGlobal(name)) {
      return Optional.empty();
    }
    // A name may have dozens of definitions, whose conditions are too much for one diagram.
    AllOf absent = AllOf.TRUE;
    AllOf notBuiltIn = AllOf.TRUE;
    for (Site site : index().sitesOf(name)) {
      Condition compiled = whenCompiled(site.path());
      if (!compiled.isFalse() && !notBuiltIn.isFalse()) {
        Condition line =
            site.line() == 0
                ? Condition.TRUE
                : whenPossible(Location.ofLine(site.path(), site.line()));
        Condition defined = compiled.and(line);
        Condition builtIn = defined.andNot(ofKernel.restrict(sources.whenOnlyModule(site.path())));
        absent = absent.and(withAnyToolchain(defined).not());
        notBuiltIn = notBuiltIn.and(withAnyToolchain(builtIn).not());
      }
    }
    List<String> definers = notBuiltIn.isFalse() ? List.of() : definersOf(name);
    if (definers.isEmpty() || isPlatformService(definers)) {
      return Optional.empty();
    }
    AllOf noStub = AllOf.TRUE;
    for (Local stub : index().localsNamed(name, this::isOfThisBuild)) {
      noStub =
          stub.declaration().isOwnName() ? noStub : noStub.and(shared.whenPossible(stub).not());
    }
    return Optional.of(
        new Need(name, Way.OPEN.when(noStub.and(whenDeclared(name))), absent, notBuiltIn));
  }

  /**
   * When some header may declare a function. Elsewhere the compiler stops at a call of it, before
   * the linker can.
   */
  Condition whenDeclared(String name) {
    return declared.computeIfAbsent(
        name,
        absent ->
            index().declarationsOf(name, this::isOfThisBuild).stream()
                .map(shared::whenPossible)
                .reduce(Condition::or)
                .orElse(Condition.TRUE));
  }

  /** Kconfig does not know that a compiler is either gcc or clang, so such tests count as met. */
  private Condition withAnyToolchain(Condition condition) {
    List<String> tests =
        SymbolAtom.symbolsOf(condition).stream()
            .flatMap(name -> Stream.ofNullable(variant.model().find(name)))
            .filter(
                symbol ->
                    symbol.defaults().stream()
                        .anyMatch(line -> line.property().value() instanceof Expr.Probe))
            .map(symbol -> symbol.name)
            .toList();
    return tests.isEmpty() ? condition : SymbolAtom.forgetting(tests, condition);
  }

  /** Whether a source may see other values of the symbols than the configuration gives them. */
  boolean isOverruledIn(String source, Stream<Condition> conditions) {
    String prefix = analysis.project().dialect().prefix();
    return conditions
        .flatMap(part -> SymbolAtom.symbolsOf(part).stream())
        .anyMatch(
            symbol ->
                code.mayOverrule(symbol, source)
                    || !shared.definitionsOf(prefix + symbol).isEmpty());
  }

  /** Whether that may happen to a conditional around some definition of a name. */
  boolean mayBeDefinedAnyway(String name) {
    return index().sitesOf(name).stream()
        .filter(
            site -> site.line() > 0 && FileKind.isSource(site.path()) && isOfThisBuild(site.path()))
        .anyMatch(
            site ->
                isOverruledIn(
                    site.path(),
                    Stream.of(whenPossible(Location.ofLine(site.path(), site.line())))));
  }

  /** A module may be built in ways that we do not see, so each of its files counts. */
  private Condition whenCompiled(String path) {
    return FileKind.isSource(path) && !LinkedCode.isInModule(path)
        ? ofKernel.restrict(sources.whenCompiled(path))
        : Condition.of(isOfThisBuild(path));
  }

  /** The files that plainly define a name, and that this build can compile. */
  private List<String> definersOf(String name) {
    return index().sitesOf(name).stream()
        .filter(site -> site.isPlain() && !whenCompiled(site.path()).isFalse())
        .map(Site::path)
        .distinct()
        .toList();
  }

  /**
   * Each platform brings its own, as with {@code clk_enable} in older kernels. A configuration that
   * has none has most likely chosen no processor, and no driver can mend that.
   */
  private static boolean isPlatformService(List<String> definers) {
    return definers.size() > 1
        && definers.stream().anyMatch(path -> !ArchPaths.architectureOf(path).isEmpty());
  }

  /** The first plain definition of a name that this build can compile. */
  Location definitionOf(String name) {
    List<String> paths = definersOf(name);
    String path =
        paths.stream()
            .filter(one -> canHold(AllOf.of(whenCompiled(one))))
            .findFirst()
            .orElse(paths.get(0));
    return CFile.at(analysis.tree(), path).declarations().stream()
        .filter(one -> one.isDefinition() && one.name().equals(name))
        .findFirst()
        .map(one -> Location.ofLine(path, one.line()))
        .orElse(Location.ofFile(path));
  }

  /** When no macro can paste the name together in a file that is compiled. */
  Condition whenNotPasted(String name) {
    return unpasted.computeIfAbsent(
        name,
        absent ->
            index()
                .mayPaste(name)
                .map(this::whenCompiled)
                .reduce(Condition.FALSE, Condition::or)
                .not());
  }

  /** If the name is also a global one, a file may mean that, and not include the wrapper. */
  private List<Need> wrappedNeeds(String name) {
    List<Local> definitions =
        depth < MAX_WRAPPERS && !index().isGlobal(name) ? shared.definitionsOf(name) : List.of();
    List<Need> found = new ArrayList<>();
    depth++;
    for (Local wrapper : definitions) {
      if (wrapper.declaration().takesArguments() && wrapper.path().startsWith("include/")) {
        Condition isOnlyOne =
            definitions.stream()
                .filter(other -> other != wrapper)
                .map(shared::whenPossible)
                .reduce(Condition.FALSE, Condition::or)
                .not();
        needsIn(wrapper).forEach(need -> found.add(need.by(need.way.when(isOnlyOne))));
      }
    }
    depth--;
    return found;
  }

  /** What the first call of each function in a definition needs. */
  private List<Need> needsIn(Local wrapper) {
    CTokens tokens = wrapper.declaration().tokens();
    List<Need> found = new ArrayList<>();
    for (String callee :
        wrapper
            .declaration()
            .body()
            .indices()
            .filter(tokens::isCall)
            .mapToObj(tokens::text)
            .distinct()
            .toList()) {
      for (Use use : Use.allIn(wrapper, callee).limit(1).toList()) {
        Stream.concat(needsOf(callee).stream(), needsHandedTo(use))
            .forEach(need -> found.add(need.by(optimizer.emission.wayThrough(use, need.way))));
      }
    }
    return found;
  }

  /** Those of the functions that a macro is given by name, and calls. */
  private Stream<Need> needsHandedTo(Use call) {
    CTokens tokens = call.owner().declaration().tokens();
    List<Local> macros =
        tokens.isCall(call.token()) ? shared.definitionsOf(tokens.text(call.token())) : List.of();
    List<Range> arguments = macros.isEmpty() ? List.of() : tokens.argumentsOf(call.token());
    List<Need> found = new ArrayList<>();
    for (int position = 0; position < arguments.size(); position++) {
      Range argument = arguments.get(position);
      String name = tokens.text(argument.from());
      if (argument.to() == argument.from() + 1
          && tokens.isName(argument.from())
          && Use.allIn(call.owner(), name).findAny().isPresent()) {
        AllOf isCalled = optimizer.guards.whenParameterIsCalled(macros, position);
        (isCalled.isFalse() ? List.<Need>of() : needsOf(name))
            .stream()
                .filter(need -> need.way.tested() == 0)
                .forEach(need -> found.add(need.by(need.way.when(isCalled))));
      }
    }
    return found.stream();
  }
}
