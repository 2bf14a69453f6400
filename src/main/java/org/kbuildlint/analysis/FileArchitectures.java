package org.kbuildlint.analysis;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.TreePaths;

/** Tells on which architectures the files of each class can be built. */
public final class FileArchitectures {
  private final Analysis analysis;
  private final SubtreeView subtree;
  private final Feasibility feasibility;
  private final BuildGraph graph;

  public FileArchitectures(Analysis analysis) {
    this.analysis = analysis.whole();
    this.subtree = analysis.subtree();
    this.feasibility = analysis.feasibility();
    this.graph = analysis.graph();
  }

  /** For every file, the architectures that can build it; an included one has its includers'. */
  public SortedMap<String, List<String>> byFile() {
    List<String> built =
        analysis.verdicts().entrySet().stream()
            .filter(file -> file.getValue().fileClass().isBuilt() && subtree.holds(file.getKey()))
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
    return subtree.shown(architectures);
  }

  /** For each architecture, how many files of class unit or library it can build. */
  public SortedMap<String, Integer> unitCounts() {
    Map<Condition, Integer> files = new LinkedHashMap<>();
    analysis
        .classes()
        .forEach(
            (path, fileClass) -> {
              if (fileClass.isUnit()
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
    if (!FileKind.isSource(path)) {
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
    if (verdict == null
        || verdict.fileClass().compareTo(FileClass.EXTRA_TARGET) < 0
        || !verdict.fileClass().isBuilt()) {
      return any;
    }
    any =
        verdict.place() != null
            ? feasibility.either(any, withinReachOf(verdict.place().path()))
            : any;
    for (String includer : analysis.includersOf(path)) {
      any = feasibility.either(any, whenUsed(includer, seen, view));
    }
    return any;
  }

  /** When the build reads the nearest Makefile at or above a file that it does not follow. */
  private Condition withinReachOf(String path) {
    for (String folder = TreePaths.folderOf(path);
        !folder.isEmpty();
        folder = TreePaths.folderOf(folder)) {
      String nearest = folder;
      Optional<Condition> read =
          graph.folders().stream()
              .filter(known -> known.path().equals(nearest))
              .map(known -> feasibility.generously(known.whenRead()))
              .reduce(feasibility::either)
              .or(() -> analysis.project().whenBuilding(nearest));
      if (read.isPresent()) {
        return read.get();
      }
    }
    return Condition.TRUE;
  }
}
