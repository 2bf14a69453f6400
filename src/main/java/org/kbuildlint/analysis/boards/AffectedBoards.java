package org.kbuildlint.analysis.boards;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/**
 * Tells which boards and architectures a place matters to: those whose build enters its folder or,
 * for a line that lists what is lacking, comes to that line. Paths start at the folder that is
 * reported on.
 */
public final class AffectedBoards {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final Map<String, Condition> entered = new HashMap<>();
  private final Map<Location, Condition> lacking = new HashMap<>();

  public AffectedBoards(Analysis analysis) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
    analysis
        .graph()
        .folders()
        .forEach(
            folder ->
                entered.merge(
                    folder.path(), feasibility.asWritten(folder.whenRead()), feasibility::either));
    for (BuildGraph.Absence absence : analysis.graph().absences()) {
      Word word = absence.word();
      if (word.trail() != null) {
        Location place = word.trail().locate(TreePaths.nameOf(TreePaths.normalize(word.text())));
        lacking.merge(
            Location.ofLine(place.path(), place.line()),
            feasibility.both(absence.from().reach(), word.condition()),
            feasibility::either);
      }
    }
  }

  private Location inTree(Location place) {
    return Location.ofLine(analysis.subtree().inTree(place.path()), place.line());
  }

  /** For each place, the names of the boards. A defconfig's line matters where it is lost. */
  public Map<Location, List<String>> onBoards(List<Board> boards, List<Location> places) {
    List<BitSet> met =
        BoardUnits.meeting(
            analysis, boards, places.stream().map(this::inTree).map(this::conditionOf).toList());
    Set<String> configFiles =
        boards.stream()
            .flatMap(board -> board.defconfig().files().stream())
            .collect(Collectors.toSet());
    for (int board = 0; board < boards.size(); board++) {
      Set<Location> lost =
          places.stream().anyMatch(place -> configFiles.contains(inTree(place).path()))
              ? boards.get(board).resolve().losses().stream()
                  .map(loss -> loss.setting().location())
                  .collect(Collectors.toSet())
              : Set.of();
      for (int i = 0; i < places.size(); i++) {
        Location place = inTree(places.get(i));
        if (configFiles.contains(place.path())) {
          met.get(board).set(i, lost.contains(place));
        }
      }
    }
    Map<Location, List<String>> names = new HashMap<>();
    IntStream.range(0, places.size())
        .forEach(i -> names.put(places.get(i), BoardUnits.namesMeeting(boards, met, i)));
    return names;
  }

  /** Throws {@link UsageException} if the tree has no such architecture. */
  public Predicate<Location> onArchitecture(String name) {
    List<Variant> variants = analysis.variantsOf(Optional.of(name));
    Map<String, Boolean> defconfigs = new HashMap<>();
    return shown -> {
      Location place = inTree(shown);
      if (!variants.get(0).premise().isTrue() && ConfigFiles.isDefconfig(place.path())) {
        return defconfigs.computeIfAbsent(
            place.path(),
            path -> variants.contains(new Boards(analysis).board(path, List.of(path)).variant()));
      }
      Condition condition = feasibility.generously(conditionOf(place));
      return variants.stream()
          .anyMatch(variant -> feasibility.roughTestFor(variant).test(variant.restrict(condition)));
    };
  }

  private Condition conditionOf(Location place) {
    Condition listed = lacking.getOrDefault(place, Condition.FALSE);
    if (!feasibility.isImpossible(listed)) {
      return listed;
    }
    Project project = analysis.project();
    Condition sourced = project.where(variant -> variant.model().files().contains(place.path()));
    if (sourced.isFalse()) {
      return whenEntered(TreePaths.folderOf(place.path()));
    }
    // One architecture may source another's Kconfig, and all of U-Boot's share one model.
    boolean isExact =
        place.path().startsWith("arch/") && project.variants().get(0).premise().isTrue();
    return isExact
        ? sourced
        : feasibility.both(whenEntered(TreePaths.folderOf(place.path())), sourced);
  }

  /** A folder that no build enters goes with the nearest one above it that some build does. */
  private Condition whenEntered(String folder) {
    if (folder.isEmpty()) {
      return Condition.TRUE;
    }
    Condition condition =
        feasibility.either(
            entered.getOrDefault(folder, Condition.FALSE),
            analysis.project().whenBuilding(folder).orElse(Condition.FALSE));
    return feasibility.isImpossible(condition)
        ? whenEntered(TreePaths.folderOf(folder))
        : condition;
  }
}
