package org.kbuildlint.analysis.files;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** The parts of a tree about which the analysis is incomplete. */
public final class Doubts {
  private record Region(PathPattern files, Problem problem, boolean isOfFolders) {}

  private final SourceTree tree;
  private final Dialect dialect;
  private final Map<String, List<BuildGraph.Folder>> readings;
  private final Feasibility feasibility;
  private final List<Region> regions = new ArrayList<>();
  private final SortedSet<Problem> reported = new TreeSet<>();

  public Doubts(
      SourceTree tree,
      Project project,
      BuildGraph graph,
      Feasibility feasibility,
      Set<Problem> unreadable) {
    this.tree = tree;
    this.dialect = project.dialect();
    this.feasibility = feasibility;
    readings = graph.folders().stream().collect(Collectors.groupingBy(BuildGraph.Folder::path));
    for (BuildGraph.Doubt doubt : graph.doubts()) {
      Condition when = feasibility.both(doubt.from().reach(), doubt.condition());
      if (!feasibility.isImpossible(when)) {
        regions.add(new Region(doubt.files(), doubt.problem(), doubt.isOfFolders()));
        if (doubt.isFault() && !feasibility.isImpossible(feasibility.asWritten(when))) {
          reported.add(doubt.problem());
        }
      }
    }
    for (BuildGraph.Absence absence : graph.absences()) {
      UnsetName.behind(absence, tree, graph)
          .filter(
              name ->
                  !feasibility.isImpossible(
                      feasibility.both(absence.from().reach(), absence.word().condition())))
          .ifPresent(name -> regions.add(new Region(name.files(), name.problem(), false)));
    }
    for (Problem problem : unreadable) {
      add(PathPattern.below(TreePaths.folderOf(problem.location().path())), problem);
    }
    for (Problem problem : tree.problems()) {
      add(PathPattern.below(problem.location().path()), problem);
    }
    feasibility.variants().forEach(variant -> reported.addAll(variant.model().problems()));
  }

  private Doubts(Doubts known, Set<Problem> blamed) {
    tree = known.tree;
    dialect = known.dialect;
    readings = known.readings;
    feasibility = known.feasibility;
    regions.addAll(known.regions);
    reported.addAll(known.reported);
    reported.addAll(blamed);
  }

  /** The same, where these problems have left files unknown and so are worth reporting. */
  public Doubts blaming(Set<Problem> blamed) {
    return new Doubts(this, blamed);
  }

  private void add(PathPattern files, Problem problem) {
    regions.add(new Region(files, problem, false));
    reported.add(problem);
  }

  /** What leaves a file that nothing else accounts for in doubt. */
  public Optional<Problem> about(String path) {
    return allAbout(path).min(Comparator.naturalOrder());
  }

  /** Each place that may build a file in a way which we cannot follow. */
  public Stream<Problem> allAbout(String path) {
    return regions.stream().filter(region -> holds(region, path)).map(Region::problem);
  }

  /** Whether a reported problem leaves open that a Makefile said more than was understood. */
  public boolean coversFolderOf(String path) {
    String everything = TreePaths.join(TreePaths.folderOf(path), "\u0001");
    return regions.stream()
        .anyMatch(region -> reported.contains(region.problem) && holds(region, everything));
  }

  private boolean holds(Region region, String path) {
    return region.files.matches(path)
        && !(region.isOfFolders && isEnteredAnyway(TreePaths.folderOf(path)));
  }

  /**
   * Whether the build comes to the nearest Makefile at or above a folder by a name that we know.
   */
  private boolean isEnteredAnyway(String folder) {
    if (readings.containsKey(folder)) {
      return readings.get(folder).stream()
          .anyMatch(reading -> !feasibility.isImpossible(reading.whenRead()));
    }
    return tree.entries(folder).keySet().stream()
            .noneMatch(name -> dialect.isFolderMakefile(folder + "/" + name))
        && isEnteredAnyway(TreePaths.folderOf(folder));
  }

  public SortedSet<Problem> reported() {
    return Collections.unmodifiableSortedSet(reported);
  }
}
