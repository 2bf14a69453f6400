package org.kbuildlint.analysis.change;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * Finds the line by which a source is compiled on only one of two sides. It sets the lines that
 * lead to the source on the side that has it against those at which the other side stops.
 */
final class UnitCauses {
  private final Optional<Viewpoint> before;
  private final Viewpoint after;
  private final SymbolCauses symbolCauses;

  /**
   * Of a stored baseline there is no earlier side. A cause then says what is so, and not what has
   * been edited.
   */
  UnitCauses(Optional<Viewpoint> before, Viewpoint after, SymbolCauses symbolCauses) {
    this.before = before;
    this.after = after;
    this.symbolCauses = symbolCauses;
  }

  Cause ofLoss(String oldPath, String path) {
    List<Step> chain = before.map(side -> side.chainTo(oldPath)).orElse(List.of());
    List<Step> blockers = after.blockersOf(path);
    return (before.isPresent()
            ? between(before.get(), chain, oldPath, after, path)
            : firstOf(blockers, step -> symbolCauses.causeOf(after.obstaclesTo(step), step, after))
                .or(() -> firstOf(blockers, step -> Optional.of(closed(step, after, "")))))
        .orElseGet(
            () ->
                after.build.analysis.tree().isFile(path)
                    ? ofFile(after, path, "is listed by no line that a plain make follows")
                    : ofFile(before.orElse(after), path, "is deleted"));
  }

  Cause ofGain(String oldPath, String path) {
    List<Step> chain = after.chainTo(path);
    return before
        .flatMap(side -> between(after, chain, path, side, oldPath))
        .or(() -> before.isPresent() ? Optional.empty() : bySymbolOn(chain))
        .or(
            () ->
                lastOf(chain)
                    .filter(step -> before.isEmpty())
                    .map(step -> listing(step, after, "lists ")))
        .orElseGet(
            () ->
                ofFile(
                    after,
                    path,
                    before.filter(side -> !side.build.analysis.tree().isFile(oldPath)).isPresent()
                        ? "is new"
                        : "is now compiled"));
  }

  /** For a source that has gone from y to m, or back. */
  Cause ofRelinking(String path) {
    List<Step> chain = after.chainTo(path);
    String how = after.isModule(path) ? " for a module" : " to be built in";
    return bySymbolOn(chain)
        .or(
            () ->
                chain.stream()
                    .filter(step -> step.lists() && !step.to().isFolder())
                    .findFirst()
                    .map(
                        step ->
                            Cause.ofLine("now lists " + nameOf(step) + how, noteOn(step, after))))
        .orElseGet(() -> ofFile(after, path, "is now compiled" + how));
  }

  private Optional<Cause> bySymbolOn(List<Step> chain) {
    return firstOf(
        chain, step -> symbolCauses.causeOf(List.copyOf(after.symbolsOf(step)), step, after));
  }

  private static Optional<Cause> firstOf(List<Step> steps, Function<Step, Optional<Cause>> cause) {
    return steps.stream().flatMap(step -> cause.apply(step).stream()).findFirst();
  }

  private static Optional<Step> lastOf(List<Step> steps) {
    return steps.stream().reduce((first, last) -> last);
  }

  private Optional<Cause> between(
      Viewpoint having, List<Step> chain, String builtPath, Viewpoint lacking, String path) {
    List<Step> blockers = lacking.blockersOf(path);
    Function<Step, Stream<Step>> twins =
        blocker ->
            chain.stream().filter(step -> StepIndex.keyOf(step).equals(StepIndex.keyOf(blocker)));
    Supplier<List<Step>> ways =
        Lazy.of(
            () ->
                Node.leadingTo(having.build.nodesOf(builtPath).toList()).stream()
                    .flatMap(node -> node.in().stream())
                    .filter(step -> step.word().trail() != null)
                    .toList());
    List<Step> twinsFirst =
        blockers.stream()
            .sorted(Comparator.comparing(blocker -> twins.apply(blocker).findAny().isEmpty()))
            .toList();
    Set<String> needed =
        chain.stream().flatMap(step -> having.symbolsOf(step).stream()).collect(Collectors.toSet());
    return firstOf(
            twinsFirst,
            blocker ->
                Optional.of(lacking.obstaclesTo(blocker))
                    .filter(needed::containsAll)
                    .flatMap(obstacles -> symbolCauses.causeOf(obstacles, blocker, lacking)))
        .or(
            () ->
                firstOf(
                    blockers,
                    blocker ->
                        twins
                            .apply(blocker)
                            .filter(twin -> StepIndex.isSame(twin, blocker))
                            .findFirst()
                            .map(
                                twin ->
                                    byVariable(
                                            lacking.closedGateOf(blocker).stream()
                                                .flatMap(gate -> gate.variables().stream()),
                                            having,
                                            builtPath,
                                            lacking)
                                        .orElseGet(() -> closed(blocker, lacking, "")))))
        .or(
            () ->
                twinsFirst.stream()
                    .filter(
                        blocker ->
                            ways.get().stream().noneMatch(way -> StepIndex.isSame(way, blocker)))
                    .findFirst()
                    .map(
                        blocker ->
                            closed(blocker, lacking, "now ")
                                .and(
                                    twins
                                        .apply(blocker)
                                        .map(twin -> noteOn(twin, having))
                                        .toList())))
        .or(
            () ->
                firstUnlisted(chain, lacking, lacking.build.analysis.tree().isFile(path))
                    .map(step -> unlisted(step, having, builtPath, lacking)));
  }

  /** The step of a chain after the last one that the other side has too. */
  private static Optional<Step> firstUnlisted(
      List<Step> chain, Viewpoint lacking, boolean hasFile) {
    Optional<Step> unlisted = Optional.empty();
    for (int i = chain.size() - 1; i >= 0; i--) {
      Step step = chain.get(i);
      if (lacking.build.steps().like(step).stream()
          .filter(lacking::isForDefaultGoal)
          .anyMatch(other -> !hasFile || lacking.takes(other) || StepIndex.isSame(other, step))) {
        break;
      }
      unlisted =
          step.lists() || unlisted.isEmpty() || step.to().isFolder() || !unlisted.get().lists()
              ? Optional.of(step)
              : unlisted;
    }
    return unlisted;
  }

  /** The line itself may still be there, and have lost what one of its variables gave it. */
  private Cause unlisted(Step step, Viewpoint having, String path, Viewpoint lacking) {
    List<Span> lines = step.word().written().sites().stream().map(Site::span).toList();
    Optional<Span> edited =
        Stream.concat(Stream.of(step.word().statement()), lines.stream())
            .filter(line -> !has(lacking, line))
            .findFirst();
    Stream<String> variables =
        Stream.concat(
            lines.stream()
                .flatMap(line -> Statement.at(line).stream())
                .flatMap(
                    line ->
                        line instanceof Statement.Assign assign && assign.name().isLiteral()
                            ? Stream.concat(line.variables(), Stream.of(assign.name().text()))
                            : line.variables()),
            step.word().written().gates().stream().flatMap(gate -> gate.variables().stream()));
    String verb = having == after ? "now lists " : "no longer lists ";
    return edited.isPresent()
        ? edited.get() == step.word().statement()
            ? listing(step, having, verb)
            : Cause.ofLine(verb + nameOf(step), noteOn(edited.get(), having))
        : byVariable(variables, having, path, lacking).orElseGet(() -> listing(step, having, verb));
  }

  private static boolean has(Viewpoint side, Span line) {
    List<String> words = Word.split(line.text());
    return Stream.ofNullable(side.build.analysis.graph().scripts().get(line.path()))
        .flatMap(ParsedMakefile::statements)
        .anyMatch(
            other ->
                other.span().text().equals(line.text())
                    || other instanceof Statement.Assign
                        && Word.split(other.span().text()).equals(words));
  }

  /** An assignment that only one side has, to one of the variables or to one that those read. */
  private Optional<Cause> byVariable(
      Stream<String> variables, Viewpoint having, String path, Viewpoint lacking) {
    Viewpoint earlier = before.orElseThrow();
    List<String> makefiles =
        Stream.of(having, lacking)
            .flatMap(
                side ->
                    side
                        .build
                        .analysis
                        .graph()
                        .foldersLeadingTo(List.of(side.build.analysis.subtree().inTree(path)))
                        .stream())
            .flatMap(BuildGraph.Folder::makefiles)
            .distinct()
            .sorted(
                Comparator.comparing((String makefile) -> -makefile.length())
                    .thenComparing(Comparator.naturalOrder()))
            .toList();
    BiFunction<Viewpoint, String, Stream<Statement.Assign>> assignments =
        (side, name) ->
            makefiles.stream()
                .flatMap(
                    makefile ->
                        Stream.ofNullable(side.build.analysis.graph().scripts().get(makefile)))
                .filter(makefile -> makefile.assignedNames().contains(name))
                .flatMap(ParsedMakefile::assignments)
                .filter(
                    assign ->
                        assign.name().text().equals(name)
                            && assign.operator() != Statement.Operator.APPEND);
    return Graphs.reachable(
            variables.toList(),
            name -> assignments.apply(after, name).flatMap(Statement::variables))
        .stream()
        .flatMap(
            name ->
                Stream.of(after, earlier)
                    .flatMap(
                        side ->
                            assignments
                                .apply(side, name)
                                .map(Statement::span)
                                .filter(line -> !has(side == after ? earlier : after, line))
                                .map(
                                    line ->
                                        Cause.ofLine(
                                            (side == after ? "now has " : "no longer has ")
                                                + textOf(line),
                                            noteOn(line, side)))))
        .findFirst();
  }

  /** The cause that a step stands behind a gate which does not open. */
  private Cause closed(Step blocker, Viewpoint side, String adverb) {
    Optional<Gate> gate = side.closedGateOf(blocker);
    Span line = gate.map(Gate::span).orElse(blocker.word().statement());
    List<String> obstacles = side.obstaclesTo(blocker);
    Optional<String> symbol = obstacles.stream().findFirst();
    String need =
        symbol.orElseGet(
            () ->
                gate.map(
                        closed ->
                            StepIndex.isTest(closed)
                                ? (closed.isElse() ? "the else of " : "") + textOf(line)
                                : String.join(" and ", closed.variables()))
                    .orElse("a condition"));
    if (side != after) {
      return Cause.ofLine(
          (adverb.isEmpty() ? "needed " + need + ", which holds now" : "no longer needs " + need),
          noteOn(line, side));
    }
    String state =
        symbol
            .map(
                name ->
                    side.resolution
                        .flatMap(known -> known.valueOf(name))
                        .map(
                            value ->
                                value.equals("n") && side.variant.model().declares(name)
                                        || value.equals("m")
                                    ? ", which is " + value
                                    : value.equals("n")
                                        ? ", which is not defined"
                                        : " to be other than " + value)
                        .orElse(", which no configuration gives it"))
            .orElse(
                gate.filter(StepIndex::isTest).isPresent()
                    ? ", which does not hold"
                    : ", which is off");
    return Cause.ofLine(adverb + "needs " + need + state, noteOn(line, side))
        .and(side.resolution.map(known -> known.reasonsFor(obstacles)).orElse(List.of()));
  }

  private Cause listing(Step step, Viewpoint side, String verb) {
    return Cause.ofLine(verb + nameOf(step), noteOn(step, side));
  }

  private static String nameOf(Step step) {
    return Unknowns.asGlob(step.word().text()) + (step.to().isFolder() ? "/" : "");
  }

  private Note noteOn(Step step, Viewpoint side) {
    Word word = step.word();
    return Cause.marked(
        new Note(word.location(), Chains.abridged(word.statement(), word.text())), side != after);
  }

  private Note noteOn(Span line, Viewpoint side) {
    return Cause.marked(new Note(line.location(), textOf(line)), side != after);
  }

  private static String textOf(Span line) {
    return StringUtils.abbreviate(Chains.abridged(line, ""), 100);
  }

  private Cause ofFile(Viewpoint side, String path, String predicate) {
    Location file = Location.ofFile(side.build.analysis.subtree().inTree(path));
    return Cause.ofLine(
        predicate, Cause.marked(new Note(file, path + " " + predicate), side != after));
  }
}
