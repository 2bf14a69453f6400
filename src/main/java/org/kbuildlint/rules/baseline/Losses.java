package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.change.PlainBuild;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Silenced;
import org.kbuildlint.rules.Suppression;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.TreePaths;

/** The faults that only a baseline shows: what a tree has lost since. */
final class Losses {
  private final Baseline before;
  private final Inspection now;
  private final Scope scope;

  /**
   * All but the dropped units, which are made into findings only once it is known which are
   * silenced.
   */
  private final List<Finding> faults = new ArrayList<>();

  private final Optional<Drops> drops;

  Losses(Baseline before, Inspection now) {
    this.before = before;
    this.now = now;
    this.scope = now.scope();
    if (scope.rules().contains(LostAnalysis.KEY) || scope.rules().contains(Check.ORPHANED_SOURCE)) {
      LostAnalysis.since(before, now).stream()
          .filter(fault -> scope.rules().contains(fault.rule()))
          .forEach(faults::add);
    }
    if (scope.rules().contains(Check.MISSING_SOURCE)) {
      faults.addAll(GoneSources.since(before, now));
    }
    if (scope.rules().contains(Check.BROKEN_BUILD_FILE)) {
      faults.addAll(NewStops.since(before, now));
    }
    boolean isComparable = before.builds().isPresent() && now.analysis().isPresent();
    drops =
        scope.rules().contains(DroppedUnit.KEY) && isComparable
            ? Optional.of(new Drops(before, now))
            : Optional.empty();
  }

  private Set<Loss> all() {
    Set<Loss> all = new TreeSet<>();
    faults.forEach(fault -> all.addAll(Loss.of(fault)));
    drops.ifPresent(found -> all.addAll(found.dropped.keySet()));
    return all;
  }

  /**
   * Each loss, with what in a commit's message or on the command line silences it, or an empty
   * text.
   */
  Map<Loss, String> waived(Waivers waivers) {
    Map<Loss, String> remembered = before.builds().map(Builds::losses).orElse(Map.of());
    Map<Loss, String> waived = new TreeMap<>();
    all().forEach(loss -> waived.put(loss, remembered.getOrDefault(loss, "")));
    waived.putAll(
        waivers.granted(
            waived.keySet().stream()
                .filter(loss -> remembered.getOrDefault(loss, "").isEmpty())
                .toList(),
            scope.settings().root(),
            tree ->
                new Losses(
                        before,
                        Inspection.ofAnyFolder(scope.of(tree, scope.settings()), Progress.SILENT))
                    .all()));
    return waived;
  }

  /**
   * The faults, raised or silenced.
   *
   * @param others the tree's own faults, whose sources need no second finding
   */
  Report report(Map<Loss, String> waived, List<Finding> others) {
    Map<String, List<Finding>> bySilencer = new TreeMap<>();
    for (Finding fault : faults) {
      List<String> silencers =
          Loss.of(fault).stream().map(loss -> waived.getOrDefault(loss, "")).sorted().toList();
      bySilencer.computeIfAbsent(silencers.get(0), absent -> new ArrayList<>()).add(fault);
    }
    drops.ifPresent(found -> addDrops(found, waived, others, bySilencer));
    List<Finding> open = Objects.requireNonNullElse(bySilencer.remove(""), List.of());
    return new Report(List.of(), List.of())
        .with(open, new Suppression(scope.tree(), scope.settings()))
        .withSilenced(
            bySilencer.entrySet().stream()
                .flatMap(
                    group ->
                        group.getValue().stream()
                            .map(fault -> Silenced.bySetting(fault, group.getKey())))
                .toList());
  }

  private void addDrops(
      Drops found,
      Map<Loss, String> waived,
      List<Finding> others,
      Map<String, List<Finding>> bySilencer) {
    Map<String, SortedMap<Loss, Supplier<Cause>>> groups = new TreeMap<>();
    Predicate<String> isSpared = found.dropped.isEmpty() ? path -> false : sparing(others);
    found.dropped.forEach(
        (loss, cause) -> {
          boolean isLostEverywhere =
              !loss.board().isEmpty()
                  && found.dropped.containsKey(new Loss(loss.rule(), loss.path(), ""));
          if (!isLostEverywhere && !isSpared.test(loss.path())) {
            groups
                .computeIfAbsent(silencerOf(loss, found, waived), absent -> new TreeMap<>())
                .put(loss, cause);
          }
        });
    groups.forEach(
        (by, losses) ->
            bySilencer
                .computeIfAbsent(by, absent -> new ArrayList<>())
                .addAll(DroppedUnit.of(losses, before.earlierTree(), scope.tree())));
    for (String board : found.unlisted) {
      bySilencer
          .computeIfAbsent(ProjectSettings.BOARDS, absent -> new ArrayList<>())
          .add(
              new Finding(
                  DroppedUnit.KEY,
                  Location.ofFile(scope.settings().fileFromTree()),
                  board,
                  "what "
                      + board
                      + " builds is no longer checked: it has been taken off the list of boards",
                  List.of(),
                  List.of()));
    }
  }

  private String silencerOf(Loss loss, Drops found, Map<Loss, String> waived) {
    if (found.unlisted.contains(loss.board())) {
      return ProjectSettings.BOARDS;
    }
    return scope.settings().ignores(loss.path())
        ? ProjectSettings.IGNORE
        : found.hiddenBySettings.getOrDefault(loss, waived.getOrDefault(loss, ""));
  }

  /**
   * Tells the sources that another finding is about, and those that may be built for all that we
   * know.
   */
  private Predicate<String> sparing(List<Finding> others) {
    Analysis analysis = now.analysis().orElseThrow();
    Set<String> covered =
        Stream.concat(others.stream(), faults.stream())
            .flatMap(Losses::sourcesOf)
            .collect(Collectors.toSet());
    Predicate<Problem> isNew =
        before.coverage().orElseThrow().newDoubtsIn(Coverage.of(now), before.paths(), scope.tree());
    boolean isAllLost =
        faults.stream()
            .anyMatch(fault -> fault.rule().equals(LostAnalysis.KEY) && fault.units().isEmpty());
    PlainBuild build = PlainBuild.of(analysis);
    // What belongs to the default goal is read in another way for each kind of tree.
    boolean hasOtherGoals = before.isOfOtherKindThan(now);
    return path ->
        isAllLost
            || covered.contains(path)
            || build.isUnknown(path)
            || analysis.doubtsAbout(path).anyMatch(isNew)
            || hasOtherGoals && build.hasGoalFor(path);
  }

  /**
   * A finding on an overwritten list names only the object, which another configuration may still
   * build.
   */
  private static Stream<String> sourcesOf(Finding fault) {
    String path = fault.location().path();
    String stem =
        TreePaths.withoutSuffix(TreePaths.join(TreePaths.folderOf(path), fault.subject()));
    return Stream.concat(
        fault.units().stream(),
        fault.rule().equals(Check.OVERWRITTEN_LIST)
            ? Stream.of(stem + ".c", stem + ".S")
            : Stream.of(path).filter(file -> fault.location().isWholeFile()));
  }
}
