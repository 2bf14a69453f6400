package org.kbuildlint.analysis.change;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Classifier;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.Units;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.boards.Boards;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Presence;

/**
 * What a plain {@code make} builds in one tree, with the switches as the tree sets them. A leftover
 * rule, {@code targets} or a header that nothing includes builds nothing. Paths start at the folder
 * that is reported on.
 */
public final class PlainBuild {
  /**
   * A source that more files than this include, at any depth, is taken for a part of every build.
   */
  private static final int MAX_INCLUDERS = 500;

  final Analysis analysis;
  final Feasibility feasibility;

  /** When each source that some line lists is handed to the compiler. */
  private final Supplier<SortedMap<String, Condition>> compiled = Lazy.of(this::findCompiled);

  /** When each source that is a part of others is compiled with them. */
  private final Supplier<SortedMap<String, Condition>> included = Lazy.of(this::findIncluded);

  private final Supplier<StepIndex> steps = Lazy.of(this::indexSteps);
  private final Map<Variant, Map<String, Condition>> restricted = new ConcurrentHashMap<>();

  private PlainBuild(Analysis analysis) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
  }

  public static PlainBuild of(Analysis analysis) {
    return analysis.part(PlainBuild.class, whole -> new PlainBuild(analysis));
  }

  private SortedMap<String, Condition> findCompiled() {
    SortedMap<String, Condition> conditions = new TreeMap<>();
    for (Node node : new Units(analysis).compilations()) {
      conditions.merge(
          analysis.subtree().shown(Objects.requireNonNull(node.source())),
          feasibility.byDefault(node.reach()),
          feasibility::either);
    }
    return conditions;
  }

  private SortedMap<String, Condition> findIncluded() {
    SortedMap<String, Condition> conditions = new TreeMap<>();
    analysis
        .verdicts()
        .forEach(
            (path, verdict) -> {
              if (verdict.fileClass() == FileClass.INCLUDED && verdict.place() != null) {
                conditions.put(path, Condition.TRUE);
              } else if (verdict.fileClass().isBuilt() && !includersOf(path).isEmpty()) {
                conditions.put(path, whenAnyIsCompiled(includersOf(path)));
              } else if (verdict.fileClass() == FileClass.EXTRA_TARGET) {
                whenCopied(path).ifPresent(condition -> conditions.put(path, condition));
              }
            });
    return conditions;
  }

  /** Whether a plain {@code make} can build a link to the source, or a copy of it. */
  public boolean isCopied(String path) {
    return whenCopied(path).filter(condition -> !feasibility.isImpossible(condition)).isPresent();
  }

  /** When a rule makes another source of this one, such as a link to it or a copy. */
  private Optional<Condition> whenCopied(String path) {
    return analysis.graph().nodesOf(analysis.subtree().inTree(path)).stream()
        .filter(node -> node.role() == Role.PREREQUISITE)
        .flatMap(node -> node.in().stream())
        .flatMap(use -> use.from().in().stream())
        .filter(need -> need.from().isMadeSource())
        .map(need -> feasibility.byDefault(need.reach()))
        .reduce(feasibility::either);
  }

  private Condition whenAnyIsCompiled(List<String> files) {
    return files.size() > MAX_INCLUDERS
        ? Condition.TRUE
        : files.stream()
            .flatMap(this::nodesOf)
            .map(node -> feasibility.byDefault(node.reach()))
            .reduce(Condition.FALSE, feasibility::either);
  }

  /** The files that include a source, at any depth, the nearest first. */
  List<String> includersOf(String path) {
    return Graphs.lazilyReachable(
            analysis.subtree().inTree(path),
            file ->
                file.endsWith(".h")
                    ? analysis.includes().includersOf(file)
                    : analysis.includersOf(file).stream())
        .skip(1)
        .limit(MAX_INCLUDERS + 1)
        .map(analysis.subtree()::shown)
        .toList();
  }

  /** The ways in which a source is compiled. */
  Stream<Node> nodesOf(String path) {
    return analysis.graph().nodesOf(analysis.subtree().inTree(path)).stream()
        .filter(node -> node.role() != Role.PREREQUISITE);
  }

  private StepIndex indexSteps() {
    return new StepIndex(analysis.graph());
  }

  StepIndex steps() {
    return steps.get();
  }

  SortedMap<String, Condition> compiled() {
    return compiled.get();
  }

  /** The sources that some configuration compiles, by themselves or as a part of another. */
  public SortedSet<String> sources() {
    SortedSet<String> sources = new TreeSet<>();
    for (SortedMap<String, Condition> conditions : List.of(compiled.get(), included.get())) {
      conditions.forEach(
          (path, condition) -> {
            if (!sources.contains(path) && !feasibility.isImpossible(condition)) {
              sources.add(path);
            }
          });
    }
    return sources;
  }

  /**
   * Whether a source is built only if something outside the tree defines a symbol that the tree
   * does not.
   */
  public boolean needsForeignSymbol(String path) {
    Condition condition = compiled.get().getOrDefault(path, Condition.TRUE);
    return new Restriction(
                atom ->
                    atom instanceof SymbolAtom about
                            && analysis.project().isUndeclaredInModule(about.symbol())
                        ? Restriction.Fate.FALSE
                        : Restriction.Fate.KEPT)
            .apply(condition)
            .isFalse()
        && !condition.isFalse();
  }

  /** Whether some goal compiles a source, be it not the default one. */
  public boolean hasGoalFor(String path) {
    return nodesOf(path)
        .anyMatch(node -> !feasibility.isImpossible(feasibility.asWritten(node.reach())));
  }

  /** Whether the analysis cannot tell if a source is built. */
  public boolean isUnknown(String path) {
    boolean isTooComplex =
        nodesOf(path)
            .flatMap(node -> node.reach().atoms().stream())
            .anyMatch(
                atom ->
                    atom instanceof Allowance allowance
                        && allowance.kind() == Allowance.Kind.TOO_COMPLEX);
    return isTooComplex
        || analysis.tree().presenceOf(path) instanceof Presence.Opaque
        || analysis.tree().isFile(path)
            && nodesOf(path).noneMatch(node -> feasibility.of(node.reach()) == Possibility.YES)
            && analysis.classes().get(path) == FileClass.UNKNOWN;
  }

  /**
   * What each board builds.
   *
   * @param withIncluded whether to find the included sources too, for which every file is read
   */
  public List<BoardBuild> on(List<Board> boards, boolean withIncluded) {
    Map<String, Condition> parts = withIncluded && !boards.isEmpty() ? included.get() : Map.of();
    return DeepStack.map(boards, board -> on(board, parts));
  }

  private BoardBuild on(Board board, Map<String, Condition> parts) {
    Viewpoint view = Viewpoint.of(this, board);
    SortedMap<String, String> units = new TreeMap<>();
    SortedSet<String> extras = new TreeSet<>();
    restricted
        .computeIfAbsent(board.variant(), this::compiledIn)
        .forEach(
            (path, condition) -> {
              if (view.meetsPlain(condition)) {
                units.put(path, view.isModule(path) ? "m" : "y");
                if (nodesOf(path)
                    .noneMatch(
                        node ->
                            Classifier.classOf(node.role()).isUnit() && view.meets(node.reach()))) {
                  extras.add(path);
                }
              }
            });
    SortedSet<String> within = new TreeSet<>(parts.keySet());
    within.removeIf(
        path -> units.containsKey(path) || !view.meets(parts.getOrDefault(path, Condition.FALSE)));
    SortedSet<String> fallbacks = new TreeSet<>(units.keySet());
    fallbacks.addAll(within);
    Viewpoint full = view.withFullToolchain();
    // Most sources are built whatever the toolchain, which spares asking about the full one.
    Predicate<Condition> needsNoFailure =
        condition -> view.surelyMeets(condition) || full.meets(condition);
    fallbacks.removeIf(
        path ->
            needsNoFailure.test(compiled.get().getOrDefault(path, Condition.FALSE))
                || needsNoFailure.test(parts.getOrDefault(path, Condition.FALSE)));
    return new BoardBuild(
        board.name(),
        board.variant().architecture(),
        board.variant().name(),
        board.files(),
        board.defconfig(),
        units,
        extras,
        within,
        fallbacks,
        view.resolution.orElseThrow().valuesNeeded());
  }

  private Map<String, Condition> compiledIn(Variant variant) {
    Map<String, Condition> conditions = new HashMap<>(compiled.get());
    conditions.replaceAll((path, condition) -> variant.restrict(condition));
    conditions.values().removeIf(Condition::isFalse);
    return conditions;
  }

  /** The first variant that can compile a source. */
  Optional<Variant> variantCompiling(String path) {
    Condition condition =
        nodesOf(path)
            .map(node -> feasibility.byDefault(node.reach()))
            .reduce(Condition.FALSE, feasibility::either);
    return feasibility.variants().stream()
        .filter(variant -> Viewpoint.of(this, variant).meets(condition))
        .findFirst();
  }

  /** The first variant in which a line on the way to a source stops the build. */
  Optional<Variant> variantListing(String path) {
    return feasibility.variants().stream()
        .filter(
            variant -> nodesOf(path).anyMatch(node -> !variant.restrict(node.reach()).isFalse()))
        .findFirst();
  }

  /** The variant that stands for one of another tree. */
  Variant variantLike(Variant other) {
    return Collections.min(
        feasibility.variants(),
        Comparator.comparing((Variant variant) -> !variant.name().equals(other.name()))
            .thenComparing(variant -> !variant.architecture().equals(other.architecture())));
  }

  /** A board of this or another tree, with the settings that it had there. */
  public Optional<Board> adopt(BoardBuild board) {
    return Boards.adopted(
        analysis, board.name(), board.files(), board.defconfig(), board.variant());
  }
}
