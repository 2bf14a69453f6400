package org.kbuildlint.analysis.references;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Link;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.TreePaths;

/** When each source goes into the image, and when into a module. */
final class LinkedSources {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final SortedMap<String, List<Link>> bySource = new TreeMap<>();
  private final Map<String, Condition> compiled = new HashMap<>();
  private final Map<String, Condition> onlyModule = new HashMap<>();

  LinkedSources(Analysis analysis) {
    this.analysis = analysis;
    feasibility = analysis.feasibility();
    analysis.graph().folders().stream()
        .flatMap(BuildGraph.Folder::links)
        .forEach(
            link ->
                bySource
                    .computeIfAbsent(
                        TreePaths.withoutSuffix(link.path()) + ".c", absent -> new ArrayList<>(2))
                    .add(link));
  }

  /**
   * The C files that an {@code obj-} list names. Those under {@code arch/} are left out: they count
   * on tests of the processor's features, and on headers that each platform picks.
   */
  List<String> units() {
    return bySource.keySet().stream().filter(this::isChecked).toList();
  }

  boolean isChecked(String path) {
    return !path.startsWith("arch/")
        && analysis.classes().get(path) == FileClass.UNIT
        && analysis.isSettled(path);
  }

  List<Link> linksOf(String source) {
    return bySource.getOrDefault(source, List.of());
  }

  /**
   * When a plain {@code make} surely links the source: into the image, or into that or a module.
   */
  Condition whenSurelyLinked(String source, boolean onlyBuiltIn) {
    Condition linked =
        feasibility.any(
            linksOf(source).stream()
                .filter(link -> !onlyBuiltIn || !link.isModule())
                .map(Link::whenMade));
    Condition reached = feasibility.any(analysis.graph().nodesOf(source).stream().map(Node::reach));
    return feasibility.surelyByDefault(feasibility.both(linked, reached));
  }

  /** When the source may be compiled, by itself or as a part of another. */
  Condition whenCompiled(String source) {
    return compiled.computeIfAbsent(
        source,
        absent ->
            feasibility.any(
                Graphs.reachable(List.of(source), file -> analysis.includersOf(file).stream())
                    .stream()
                    .map(
                        file ->
                            !FileKind.isSource(file)
                                    || analysis.classes().get(file) == FileClass.UNKNOWN
                                    || !analysis.isSettled(file)
                                    || analysis.groundsFor(file).isPresent()
                                ? Condition.TRUE
                                : feasibility.generously(
                                    feasibility.any(
                                        analysis.graph().nodesOf(file).stream()
                                            .map(Node::reach))))));
  }

  /** When it surely goes into modules alone. */
  Condition whenOnlyModule(String source) {
    return onlyModule.computeIfAbsent(
        source,
        absent ->
            !analysis.includersOf(source).isEmpty() || !analysis.isSettled(source)
                ? Condition.FALSE
                : whenSurelyLinked(source, false)
                    .andNot(
                        feasibility.generously(
                            feasibility.whenOutsideModules(analysis.graph().nodesOf(source)))));
  }

  /** The symbols that the lines on the way to a source test, from the nearest line up. */
  List<String> gatesOf(String source) {
    String prefix = analysis.project().dialect().prefix();
    return linksOf(source).stream()
        .flatMap(
            link ->
                Stream.concat(
                    Stream.of(link.part(), link.owner()),
                    link.folder().withCallers().flatMap(folder -> folder.entrances().stream())))
        .filter(word -> word.trail() != null)
        .flatMap(word -> word.written().gates().stream())
        .flatMap(gate -> gate.variables().stream())
        .filter(variable -> variable.startsWith(prefix))
        .map(variable -> variable.substring(prefix.length()))
        .filter(analysis.project().catalog()::declares)
        .distinct()
        .toList();
  }
}
