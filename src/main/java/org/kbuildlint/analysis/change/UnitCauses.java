package org.kbuildlint.analysis.change;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.conditions.Chains;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Trail;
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
    return before
        .flatMap(side -> between(side, chain, oldPath, after, path))
        .or(
            () ->
                firstOf(
                    blockers, step -> symbolCauses.causeOf(after.obstaclesTo(step), step, after)))
        .or(() -> firstOf(blockers, step -> Optional.of(closed(step, after, false))))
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

  /** For a source that was only a part of others, none of which has been lost. */
  Cause ofExclusion(String path) {
    return ofFile(after, path, "is no longer included by a source that is built");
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
    List<Step> blockers =
        lacking.blockersOf(path).stream()
            .sorted(Comparator.comparing(blocker -> twinsOf(blocker, chain).isEmpty()))
            .toList();
    return byChangedSymbol(blockers, lacking, chain, having)
        .or(
            () ->
                firstOf(
                    blockers,
                    blocker -> byUnchangedGate(blocker, lacking, chain, having, builtPath)))
        .or(() -> byNewGate(blockers, lacking, chain, having, builtPath))
        .or(
            () ->
                firstUnlisted(chain, lacking, lacking.build.analysis.tree().isFile(path))
                    .map(step -> unlisted(step, having, builtPath, lacking)));
  }

  private static List<Step> twinsOf(Step blocker, List<Step> chain) {
    return chain.stream()
        .filter(step -> StepIndex.keyOf(step).equals(StepIndex.keyOf(blocker)))
        .toList();
  }

  /** Both sides need the same symbols, and Kconfig gives them to one. */
  private Optional<Cause> byChangedSymbol(
      List<Step> blockers, Viewpoint lacking, List<Step> chain, Viewpoint having) {
    Set<String> needed =
        chain.stream().flatMap(step -> having.symbolsOf(step).stream()).collect(Collectors.toSet());
    return firstOf(
        blockers,
        blocker ->
            Optional.of(lacking.obstaclesTo(blocker))
                .filter(needed::containsAll)
                .flatMap(obstacles -> symbolCauses.causeOf(obstacles, blocker, lacking)));
  }

  /**
   * Both sides have the same line behind the same gates, so a variable or a file that those test
   * has changed, or the list is overwritten.
   */
  private Optional<Cause> byUnchangedGate(
      Step blocker, Viewpoint lacking, List<Step> chain, Viewpoint having, String path) {
    return twinsOf(blocker, chain).stream()
        .filter(twin -> StepIndex.isSame(twin, blocker))
        .findFirst()
        .flatMap(
            twin ->
                byVariable(variablesOf(twin), having, path, lacking)
                    .or(
                        () ->
                            lacking
                                .closedGateOf(blocker)
                                .filter(StepIndex::isTest)
                                .map(test -> closed(blocker, lacking, false))));
  }

  /** The side that lacks the source has a gate on the way which the other has not. */
  private Optional<Cause> byNewGate(
      List<Step> blockers, Viewpoint lacking, List<Step> chain, Viewpoint having, String path) {
    List<Step> ways =
        Lazy.list(
            () ->
                Node.leadingTo(having.build.nodesOf(path).toList()).stream()
                    .flatMap(node -> node.in().stream())
                    .filter(step -> step.word().trail() != null)
                    .toList());
    return blockers.stream()
        .filter(blocker -> ways.stream().noneMatch(way -> StepIndex.isSame(way, blocker)))
        .findFirst()
        .map(
            blocker ->
                closed(blocker, lacking, true)
                    .and(
                        twinsOf(blocker, chain).stream()
                            .map(twin -> noteOn(twin, having))
                            .toList()));
  }

  /** Those that the gates and the lines of a step read, and the lists that those lines add to. */
  private static Stream<String> variablesOf(Step step) {
    Trail trail = step.word().written();
    List<Statement> lines =
        trail.sites().stream().flatMap(site -> Statement.at(site.span()).stream()).toList();
    Stream<String> lists =
        lines.stream()
            .flatMap(
                line ->
                    line instanceof Statement.Assign assign
                        ? ListName.of(assign)
                            .map(list -> Stream.of(list.stem() + "-y", list.stem() + "-m"))
                            .orElse(Stream.of(assign.name().text()))
                        : Stream.empty());
    return Stream.of(
            trail.gates().stream().flatMap(gate -> gate.variables().stream()),
            lines.stream().flatMap(Statement::variables),
            lists)
        .flatMap(names -> names);
  }

  private String verbFor(Viewpoint having) {
    return having == after ? "now lists " : "no longer lists ";
  }

  /**
   * The lowest run of a chain's steps that the other side lacks starts at this one, or at the first
   * of them that a list names.
   */
  private static Optional<Step> firstUnlisted(
      List<Step> chain, Viewpoint lacking, boolean hasFile) {
    Deque<Step> missing = new ArrayDeque<>();
    for (int i = chain.size() - 1; i >= 0; i--) {
      Step step = chain.get(i);
      List<Step> alike =
          lacking.build.steps().like(step).stream().filter(lacking::isForDefaultGoal).toList();
      if (alike.stream().anyMatch(other -> !hasFile || lacking.takes(other))) {
        break;
      }
      if (alike.stream().noneMatch(other -> StepIndex.isSame(other, step))) {
        missing.push(step);
      } else if (!missing.isEmpty()) {
        break;
      }
    }
    return missing.stream()
        .filter(step -> step.lists() || step.to().isFolder())
        .findFirst()
        .or(() -> missing.stream().findFirst());
  }

  /** The line itself may still be there, and have lost what one of its variables gave it. */
  private Cause unlisted(Step step, Viewpoint having, String path, Viewpoint lacking) {
    List<Span> lines = step.word().written().sites().stream().map(Site::span).toList();
    Optional<Span> edited =
        Stream.concat(Stream.of(step.word().statement()), lines.stream())
            .filter(line -> !has(lacking, line))
            .findFirst();
    if (edited.isEmpty()) {
      return byVariable(variablesOf(step), having, path, lacking)
          .orElseGet(() -> listing(step, having, verbFor(having)));
    }
    return edited.get() == step.word().statement()
        ? listing(step, having, verbFor(having))
        : Cause.ofLine(verbFor(having) + nameOf(step), noteOn(edited.get(), having));
  }

  /** A list with a symbol in its name may be the one that ends in y. */
  private static boolean replaces(Statement.Assign assign, String variable) {
    return assign.operator() != Statement.Operator.APPEND
        && (assign.name().text().equals(variable)
            || variable.endsWith("-y")
                && ListName.of(assign)
                    .filter(list -> list.endsInSymbol() && variable.equals(list.stem() + "-y"))
                    .isPresent());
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
                .flatMap(ParsedMakefile::assignments)
                .filter(assign -> replaces(assign, name));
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

  /**
   * The cause that a step stands behind a gate which does not open.
   *
   * @param isOwn whether the other side is known not to have that gate
   */
  private Cause closed(Step blocker, Viewpoint side, boolean isOwn) {
    Optional<Gate> gate = side.closedGateOf(blocker);
    Note line = noteOn(gate.map(Gate::span).orElse(blocker.word().statement()), side);
    List<String> obstacles = side.obstaclesTo(blocker);
    String need =
        obstacles.stream().findFirst().or(() -> gate.map(UnitCauses::needOf)).orElse("a condition");
    if (side != after) {
      return Cause.ofLine(
          isOwn ? "no longer needs " + need : "needed " + need + ", which holds now", line);
    }
    String state =
        gate.filter(StepIndex::isTest).isPresent() ? ", which does not hold" : ", which is off";
    return Cause.ofLine(
            (isOwn ? "now needs " : "needs ")
                + need
                + (obstacles.isEmpty() ? state : stateOf(need)),
            line)
        .and(after.resolution.map(known -> known.reasonsFor(obstacles)).orElse(List.of()));
  }

  private static String needOf(Gate gate) {
    return StepIndex.isTest(gate)
        ? (gate.isElse() ? "the else of " : "") + textOf(gate.span())
        : String.join(" and ", gate.variables());
  }

  /** The end of a sentence about a symbol that keeps a gate closed. */
  private String stateOf(String symbol) {
    if (!after.variant.model().declares(symbol) && after.resolution.isPresent()) {
      return ", which is not defined";
    }
    return after
        .resolution
        .flatMap(known -> known.valueOf(symbol))
        .map(
            value ->
                value.equals("n") || value.equals("m")
                    ? ", which is " + value
                    : " to be other than " + value)
        .orElse(", which no configuration gives it");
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
