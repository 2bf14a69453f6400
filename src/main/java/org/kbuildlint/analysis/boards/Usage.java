package org.kbuildlint.analysis.boards;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.includes.ResolvedIncludes.Use;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The files of a whole tree that some builds may read.
 *
 * @param includedAt for a file that no list names, a directive by which the build comes to it
 * @param obstacles the tests that keep a file out where the build comes to an include of it
 */
public record Usage(
    Set<String> files, Map<String, Location> includedAt, Map<String, Set<Note>> obstacles) {
  /** That of a plain {@code make} of one board. */
  public static Usage of(Analysis analysis, Board board) {
    return new BoardFiles(new IncludeSteps(analysis), board).usage();
  }

  /** That of a plain {@code make} in any configuration of some variants, under any {@code #if}. */
  public static Usage of(Analysis analysis, List<Variant> variants) {
    Feasibility feasibility = analysis.feasibility().limitedTo(variants);
    return from(
        new IncludeSteps(analysis),
        node -> !feasibility.isImpossible(feasibility.byDefault(node.reach())),
        true);
  }

  /** The files that nothing but host programs uses, in any configuration. */
  public static Set<String> onlyOfHost(Analysis analysis) {
    IncludeSteps steps = new IncludeSteps(analysis);
    Set<String> files = from(steps, node -> node.role() == Role.HOST_PROGRAM, false).files;
    files.removeAll(from(steps, node -> node.role() != Role.HOST_PROGRAM, true).files);
    return files;
  }

  private static Usage from(IncludeSteps steps, Predicate<Node> isCompiled, boolean withNamed) {
    Stream<String> compiled =
        steps.analysis.graph().nodes().stream()
            .filter(node -> node.source() != null && isCompiled.test(node))
            .flatMap(node -> Stream.ofNullable(node.source()));
    Stream<String> named =
        Stream.concat(
            Stream.concat(
                steps.starts.keySet().stream(),
                steps.namedFiles.values().stream().flatMap(files -> files.keySet().stream())),
            steps.analysis.uses().wider().stream()
                .flatMap(wider -> wider.strings().files().stream()));
    List<String> starts =
        Stream.concat(compiled, withNamed ? named : Stream.empty()).sorted().toList();
    Map<String, Location> includedAt = new HashMap<>();
    Set<String> files =
        Graphs.reachable(
            starts,
            file -> {
              List<Use> uses = steps.from(file);
              for (Use use : uses) {
                use.files()
                    .forEach(
                        one ->
                            includedAt.putIfAbsent(
                                one, Location.ofLine(file, use.directive().line())));
              }
              return uses.stream().flatMap(use -> use.files().stream());
            });
    starts.forEach(includedAt::remove);
    return new Usage(files, includedAt, Map.of());
  }

  /** A file, its includer, and so on up to one that the build starts from. */
  public List<String> chainTo(String file) {
    return Graphs.lazilyReachable(
            file, one -> Stream.ofNullable(includedAt.get(one)).map(Location::path))
        .toList();
  }

  public List<Note> obstaclesTo(String file) {
    return List.copyOf(obstacles.getOrDefault(file, Set.of()));
  }
}
