package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Optional;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.boards.Board;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.source.Graphs;

/**
 * A plain build as one board sees it, or as all configurations of one variant do. It is for one
 * thread.
 */
final class Viewpoint {
  final PlainBuild build;
  final Variant variant;

  /** Only a board has one. */
  final Optional<Resolution> resolution;

  private final Predicate<Condition> mayHold;

  private Viewpoint(
      PlainBuild build,
      Variant variant,
      Optional<Resolution> resolution,
      Predicate<Condition> mayHold) {
    this.build = build;
    this.variant = variant;
    this.resolution = resolution;
    this.mayHold = mayHold;
  }

  static Viewpoint of(PlainBuild build, Board board) {
    return of(build, board.variant(), board.resolve().honoured());
  }

  private static Viewpoint of(PlainBuild build, Variant variant, Resolution resolution) {
    return new Viewpoint(
        build,
        variant,
        Optional.of(resolution),
        resolution.mayHold(build.analysis.project().outsideSymbolsOn(resolution::valueOf)));
  }

  /** The same board with a toolchain that passes every test in Kconfig. */
  Viewpoint withFullToolchain() {
    return of(build, variant, resolution.orElseThrow().withFullToolchain());
  }

  static Viewpoint of(PlainBuild build, Variant variant) {
    Predicate<Condition> roughly = build.feasibility.roughTestFor(variant);
    return new Viewpoint(
        build,
        variant,
        Optional.empty(),
        condition ->
            roughly.test(condition)
                && (variant.premise().isTrue() || !build.feasibility.isImpossible(condition)));
  }

  /** What is left of a condition of the build for a plain make of this variant. */
  Condition plain(Condition condition) {
    return variant.restrict(build.feasibility.byDefault(condition));
  }

  boolean meets(Condition condition) {
    return mayHold.test(plain(condition));
  }

  /** The same for a condition that is {@link #plain} already. */
  boolean meetsPlain(Condition condition) {
    return mayHold.test(condition);
  }

  /** Whether no toolchain test in Kconfig could make a condition fail. */
  boolean surelyMeets(Condition condition) {
    return !mayHold.test(plain(condition).not());
  }

  boolean takes(Step step) {
    return meets(build.feasibility.both(step.from().reach(), step.word().condition()));
  }

  /** Whether a source that is compiled is so only as a part of a module. */
  boolean isModule(String path) {
    List<Node> nodes = build.nodesOf(path).filter(node -> meets(node.reach())).toList();
    return nodes.stream().allMatch(node -> node.role() == Role.UNIT)
        && !meets(build.feasibility.whenOutsideModules(nodes));
  }

  /** The lines along which a source is compiled, from the top down. None if it is not. */
  List<Step> chainTo(String path) {
    return build
        .nodesOf(path)
        .filter(node -> meets(node.reach()))
        .findFirst()
        .map(node -> Chains.stepsTo(node, build.feasibility, this::meets))
        .orElse(List.of());
  }

  /** The lines on the ways to a source that the build comes to, but does not follow. */
  List<Step> blockersOf(String path) {
    Function<Node, Stream<Step>> open =
        node ->
            meets(node.reach())
                ? Stream.empty()
                : node.in().stream().filter(this::isForDefaultGoal);
    return Graphs.reachable(build.nodesOf(path).toList(), node -> open.apply(node).map(Step::from))
        .stream()
        .flatMap(open)
        .filter(step -> step.word().trail() != null && meets(step.from().reach()))
        // A line that lists an object for y has a step for m too.
        .filter(
            step ->
                step.to().isFolder()
                    || build.steps().like(step).stream()
                        .noneMatch(other -> StepIndex.isSame(other, step) && takes(other)))
        .toList();
  }

  /** False for a step that only another goal or another variant can take. */
  boolean isForDefaultGoal(Step step) {
    return !variant
        .restrict(step.word().condition())
        .implies(build.analysis.project().conditions().of(new BuildAtom.OtherGoal()));
  }

  SortedSet<String> symbolsOf(Step step) {
    return SymbolAtom.symbolsOf(plain(step.word().condition()));
  }

  /** The symbols that keep a step from being taken: each that could do it alone, or else all. */
  List<String> obstaclesTo(Step step) {
    Condition condition = plain(step.word().condition());
    List<String> alone =
        symbolsOf(step).stream()
            .filter(name -> meetsPlain(SymbolAtom.forgetting(List.of(name), condition)))
            .toList();
    return alone.isEmpty() ? List.copyOf(symbolsOf(step)) : alone;
  }

  /** The outermost gate of a step that does not open. */
  Optional<Gate> closedGateOf(Step step) {
    return step.word().written().gates().stream()
        .filter(gate -> !meets(gate.condition()))
        .findFirst();
  }
}
