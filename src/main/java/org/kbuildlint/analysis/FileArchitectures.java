package org.kbuildlint.analysis;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.includes.ResolvedIncludes;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.ArchPaths;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.TreePaths;

/** Tells on which architectures the files of each class can be built. */
public final class FileArchitectures {
  private final Analysis analysis;
  private final SubtreeView subtree;
  private final Feasibility feasibility;
  private final BuildGraph graph;
  private final Supplier<Map<String, List<BuildGraph.Folder>>> readings;

  public FileArchitectures(Analysis analysis) {
    this.analysis = analysis.whole().following(analysis.uses().kinds());
    this.subtree = analysis.subtree();
    this.feasibility = analysis.feasibility();
    this.graph = analysis.graph();
    readings =
        Lazy.of(
            () -> graph.folders().stream().collect(Collectors.groupingBy(BuildGraph.Folder::path)));
  }

  /** For every file, the architectures that can build it; an included one has its includers'. */
  public SortedMap<String, List<String>> byFile() {
    List<String> built =
        analysis.verdicts().entrySet().stream()
            .filter(file -> file.getValue().fileClass().isBuilt())
            .filter(file -> subtree.holds(file.getKey()) || analysis.uses().wider().isPresent())
            .map(Map.Entry::getKey)
            .toList();
    List<Condition> conditions = built.stream().map(this::whenUsed).toList();
    List<List<Variant>> builders =
        analysis.architectures().isEmpty()
            ? List.of()
            : VariantsByCondition.of(analysis, conditions, feasibility.variants());
    SortedMap<String, List<String>> architectures = new TreeMap<>();
    analysis.verdicts().keySet().forEach(path -> architectures.put(path, List.of()));
    for (int i = 0; i < builders.size(); i++) {
      architectures.put(built.get(i), Variant.architecturesOf(builders.get(i)));
    }
    analysis.uses().wider().ifPresent(wider -> handOn(architectures, wider.includes()));
    return subtree.shown(architectures);
  }

  /**
   * Gives headers and device trees the architectures of their includers. What shared code includes
   * from an architecture's folder is for those that compile something there.
   */
  private void handOn(Map<String, List<String>> architectures, ResolvedIncludes includes) {
    Map<String, Set<String>> users = new HashMap<>();
    architectures.forEach(
        (file, own) ->
            users
                .computeIfAbsent(ArchPaths.architectureOf(file), absent -> new HashSet<>())
                .addAll(graph.nodesOf(file).isEmpty() ? List.of() : own));
    for (String architecture : analysis.architectures()) {
      users.computeIfAbsent(architecture, absent -> new HashSet<>()).add(architecture);
      Graphs.reachable(
              architectures.keySet().stream()
                  .filter(
                      file -> architectures.getOrDefault(file, List.of()).contains(architecture))
                  .toList(),
              file ->
                  includes.usesIn(file).stream()
                      .flatMap(
                          use ->
                              use.files().stream()
                                  .filter(
                                      one ->
                                          ArchPaths.architectureOf(one).isEmpty()
                                              || use.directive().operand().contains("../")
                                              || FileKind.isDeviceTree(one)
                                                  && use.files().size() == 1
                                              || users
                                                  .getOrDefault(
                                                      ArchPaths.architectureOf(one), Set.of())
                                                  .contains(architecture))))
          .stream()
          .filter(file -> file.endsWith(".h") || FileKind.isDeviceTree(file))
          .forEach(
              file ->
                  architectures.computeIfPresent(
                      file,
                      (same, known) ->
                          Stream.concat(known.stream(), Stream.of(architecture))
                              .distinct()
                              .sorted()
                              .toList()));
    }
  }

  /** For each architecture, how many files of class unit or library it can build. */
  public SortedMap<String, Integer> unitCounts() {
    Map<Condition, Integer> files = new LinkedHashMap<>();
    analysis
        .classes()
        .forEach(
            (path, fileClass) -> {
              if (fileClass.isUnit()
                  && FileKind.isSource(path)
                  && subtree.holds(path)
                  && !analysis.architectures().isEmpty()) {
                files.merge(whenUsed(path), 1, Integer::sum);
              }
            });
    List<Condition> conditions = List.copyOf(files.keySet());
    List<List<Variant>> builders =
        VariantsByCondition.of(analysis, conditions, feasibility.variants());
    SortedMap<String, Integer> counts = new TreeMap<>();
    for (int i = 0; i < conditions.size(); i++) {
      for (String architecture : Variant.architecturesOf(builders.get(i))) {
        counts.merge(architecture, files.get(conditions.get(i)), Integer::sum);
      }
    }
    return counts;
  }

  /** When a file is compiled, by itself or as a part of another. */
  public Condition whenUsed(String path) {
    return whenUsed(path, new HashSet<>(), feasibility::generously);
  }

  /** The same for a plain {@code make}. */
  public Condition whenUsedByDefault(String path) {
    return whenUsed(path, new HashSet<>(), feasibility::byDefault);
  }

  private Condition whenUsed(String path, Set<String> seen, UnaryOperator<Condition> view) {
    if (!FileKind.isSourceOrRust(path) && !seen.isEmpty()) {
      return withinReachOf(path);
    }
    if (!seen.add(path)) {
      return Condition.FALSE;
    }
    Verdict verdict = analysis.verdicts().get(path);
    Condition any =
        graph.nodesOf(path).stream()
            .map(node -> view.apply(node.reach()))
            .reduce(Condition.FALSE, feasibility::either);
    if (verdict == null || !verdict.fileClass().isBuilt()) {
      return any;
    }
    if (verdict.place() != null) {
      String place = verdict.place().path();
      any =
          feasibility.either(
              any,
              withinReachOf(path.startsWith("arch/") && !FileKind.isSource(path) ? path : place));
    }
    if (verdict.fileClass().compareTo(FileClass.EXTRA_TARGET) < 0
        || !FileKind.isSourceOrRust(path)) {
      return any;
    }
    for (String includer : analysis.includersOf(path)) {
      any = feasibility.either(any, whenUsed(includer, seen, view));
    }
    return any;
  }

  /** When the build reads the nearest Makefile at or above a file that it does not follow. */
  public Condition withinReachOf(String path) {
    return TreePaths.upFrom(TreePaths.folderOf(path))
        .filter(folder -> !folder.isEmpty())
        .flatMap(
            folder ->
                readings.get().getOrDefault(folder, List.of()).stream()
                    .map(known -> feasibility.generously(known.whenRead()))
                    .reduce(feasibility::either)
                    .or(() -> analysis.project().whenBuilding(folder))
                    .stream())
        .findFirst()
        .orElse(Condition.TRUE);
  }
}
