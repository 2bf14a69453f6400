package org.kbuildlint.analysis.blocks;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.preprocessor.IncludeGraph.Edge;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Finds the units through which a file comes to the compiler. It reads no more files than it must.
 */
final class IncludingUnits {
  private static final String GENERIC = "include/asm-generic/";

  /**
   * A source that the build compiles, and how it comes to the file.
   *
   * @param includes the lines that lead from the unit to the file
   */
  record Host(String unit, List<Location> includes) {}

  private final Analysis analysis;
  private final SourceTree tree;
  private final List<Variant> variants;
  private final Predicate<String> isPreferred;

  private final Map<List<String>, List<Host>> found = new HashMap<>();

  /** Preferred units, such as those that are built already, are offered before others as near. */
  IncludingUnits(Analysis analysis, List<Variant> variants, Predicate<String> isPreferred) {
    this.analysis = analysis;
    this.tree = analysis.tree();
    this.variants = variants;
    Map<String, Boolean> known = new HashMap<>();
    this.isPreferred = unit -> known.computeIfAbsent(unit, isPreferred::test);
  }

  /** Ever wider searches, each to be made only if those before it are of no use. */
  List<Supplier<List<Host>>> searchesFor(String file) {
    String folder = TreePaths.folderOf(file);
    List<Supplier<List<Host>>> searches = new ArrayList<>();
    searches.add(() -> isUnit(file) ? List.of(new Host(file, List.of())) : List.of());
    if (!ArchPaths.isSharedHeader(file)) {
      searches.add(() -> find(file, folder + "/", path -> TreePaths.isWithin(path, folder)));
    }
    searches.add(
        () ->
            find(
                file,
                "preferred",
                path -> ArchPaths.isSharedHeader(path) || isUnit(path) && isPreferred.test(path)));
    searches.add(() -> find(file, "units", path -> ArchPaths.isSharedHeader(path) || isUnit(path)));
    searches.add(() -> find(file, "all", path -> true));
    return searches;
  }

  private boolean isUnit(String path) {
    return analysis.graph().nodesOf(path).stream()
        .anyMatch(node -> node.isListed() && node.role() != Role.PREREQUISITE);
  }

  /** A header of another architecture is on no search path, though its name may fit. */
  private boolean isOnSearchPath(String path) {
    return !ArchPaths.isSharedHeader(path)
        || variants.stream()
            .anyMatch(variant -> !ArchPaths.isForeign(path, variant.architecture()));
  }

  private List<Host> find(String file, String scope, Predicate<String> isInScope) {
    return found.computeIfAbsent(
        List.of(file, scope), absent -> search(file, isInScope.and(this::isOnSearchPath)));
  }

  private List<Host> search(String file, Predicate<String> isInScope) {
    if (!isOnSearchPath(file)) {
      return List.of();
    }

    Map<String, List<Location>> ways = new HashMap<>(Map.of(file, List.of()));
    List<Host> hosts = new ArrayList<>();
    for (Deque<String> pending = new ArrayDeque<>(List.of(file)); !pending.isEmpty(); ) {
      String included = pending.pop();
      for (Edge edge : edgesTo(included, isInScope)) {
        String includer = edge.includer();
        Location line = edge.location();
        List<Location> way =
            Stream.concat(Stream.of(line), ways.getOrDefault(included, List.of()).stream())
                .toList();
        if (isUnit(includer)) {
          hosts.add(new Host(includer, way));
        }
        if (ways.putIfAbsent(includer, way) == null) {
          pending.add(includer);
        }
      }
    }
    hosts.sort(
        Comparator.comparing(
                (Host host) -> ArchPaths.isSharedHeader(file) ? 0 : -sharedFolders(host.unit, file))
            .thenComparing(host -> !isPreferred.test(host.unit)));
    return hosts;
  }

  /** Where an architecture lacks a header, the build writes one that includes the generic one. */
  private List<Edge> edgesTo(String file, Predicate<String> isInScope) {
    List<Edge> inclusions = new ArrayList<>(analysis.includes().edgesTo(file, isInScope));
    String own = "/include/asm/" + TreePaths.nameOf(file);
    if (file.startsWith(GENERIC)
        && variants.stream()
            .noneMatch(variant -> tree.isFile("arch/" + variant.architecture() + own))) {
      inclusions.addAll(analysis.includes().edgesTo(own.substring(1), isInScope));
    }
    return inclusions;
  }

  private static int sharedFolders(String one, String other) {
    String folder = TreePaths.folderOf(other);
    while (!TreePaths.isWithin(one, folder)) {
      folder = TreePaths.folderOf(folder);
    }
    return folder.length();
  }
}
