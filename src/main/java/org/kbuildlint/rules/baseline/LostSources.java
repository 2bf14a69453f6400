package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the sources that an analysis can no longer judge, and makes a finding of each cause. */
final class LostSources {
  private final Coverage before;
  private final Coverage now;
  private final Analysis analysis;
  private final SourceTree tree;
  private final boolean mayRaiseOrphans;
  private final List<Problem> incomplete;
  private final Predicate<Problem> isNew;
  private final Map<String, List<String>> removedByName;

  LostSources(Coverage before, PathSet pathsBefore, Inspection inspection) {
    this.tree = inspection.scope().tree();
    this.before = before;
    this.mayRaiseOrphans = inspection.scope().rules().contains(Check.ORPHANED_SOURCE);
    this.now = Coverage.of(inspection);
    this.analysis = inspection.analysis().orElseThrow();
    this.incomplete = inspection.report().incomplete();
    this.isNew = before.newDoubtsIn(now, pathsBefore, tree);
    this.removedByName =
        Stream.concat(before.built().stream(), before.unjudged().stream())
            .filter(path -> !analysis.classes().containsKey(path))
            .collect(Collectors.groupingBy(TreePaths::nameOf));
  }

  List<Finding> findings() {
    Map<Note, List<String>> byCause = new LinkedHashMap<>();
    List<Finding> orphans = new ArrayList<>();
    for (String path : now.unjudged()) {
      boolean isOnlyNamed = now.built().contains(path);
      if (mayRaiseOrphans && analysis.isLoneProgram(path) && wasBuilt(path)) {
        orphans.add(orphan(path));
      } else if (isOnlyNamed
          ? before.built().contains(path) && !wasUnjudged(path)
          : wasBuilt(path) || isNewlyHidden(path)) {
        byCause.computeIfAbsent(causeOf(path), absent -> new ArrayList<>()).add(path);
      }
    }
    for (String path : before.built()) {
      if (!analysis.classes().containsKey(path)
          && tree.presenceOf(path) instanceof Presence.Opaque opaque) {
        byCause
            .computeIfAbsent(
                new Note(Location.ofFile(path), opaque.reason()), absent -> new ArrayList<>())
            .add(path);
      }
    }
    return Stream.concat(
            orphans.stream(),
            byCause.entrySet().stream().map(lost -> finding(lost.getKey(), lost.getValue())))
        .toList();
  }

  /** By itself the tree cannot tell such a program from one that people compile by hand. */
  private static Finding orphan(String program) {
    return new Finding(
        Check.ORPHANED_SOURCE,
        Location.ofFile(program),
        program,
        TreePaths.nameOf(program) + " is never built: no Makefile lists this program any more",
        List.of(),
        List.of(program));
  }

  private Stream<String> removedWithSameName(String path) {
    return removedByName.getOrDefault(TreePaths.nameOf(path), List.of()).stream();
  }

  private boolean wasUnjudged(String path) {
    return before.unjudged().contains(path)
        || removedWithSameName(path).anyMatch(before.unjudged()::contains);
  }

  /**
   * Whether the baseline built the file, at this path or before a move. A move does not count if a
   * copy of the file is built elsewhere.
   */
  private boolean wasBuilt(String path) {
    return before.built().contains(path)
        || !wasUnjudged(path)
            && removedWithSameName(path).anyMatch(old -> isSameFile(old, path))
            && now.built().stream().noneMatch(other -> isCopy(other, path));
  }

  /**
   * Whether a file is an old one that has moved: it has the same content, or it is unknown and no
   * other built source has its name.
   */
  private boolean isSameFile(String old, String path) {
    return before.checksums().applyAsInt(old) == now.checksums().applyAsInt(path)
        || analysis.classes().get(path) == FileClass.UNKNOWN
            && Stream.concat(before.built().stream(), now.built().stream())
                .noneMatch(
                    other ->
                        !other.equals(old)
                            && TreePaths.nameOf(other).equals(TreePaths.nameOf(path)));
  }

  private boolean isCopy(String other, String path) {
    return other.endsWith(TreePaths.nameOf(path))
        && now.checksums().applyAsInt(other) == now.checksums().applyAsInt(path);
  }

  private boolean isNewlyHidden(String path) {
    return analysis.classes().get(path) == FileClass.UNKNOWN
        && !wasUnjudged(path)
        && problemHiding(path).filter(isNew).isPresent();
  }

  /**
   * The incomplete place that makes a file unknown. An error in Kconfig is not recorded for each
   * file, so the first new one is taken where the file has no other.
   */
  private Optional<Problem> problemHiding(String path) {
    if (analysis.classes().get(path) != FileClass.UNKNOWN) {
      return Optional.empty();
    }
    return analysis
        .groundsFor(path)
        .filter(grounds -> !grounds.location().equals(Location.ofFile(path)))
        .map(grounds -> new Problem(grounds.location(), grounds.message()))
        .or(() -> incomplete.stream().filter(isNew).filter(this::isInKconfig).findFirst());
  }

  private boolean isInKconfig(Problem problem) {
    return analysis.project().variants().stream()
        .anyMatch(
            variant ->
                variant
                    .model()
                    .files()
                    .contains(analysis.subtree().inTree(problem.location().path())));
  }

  private Note causeOf(String path) {
    if (now.built().contains(path)) {
      return new Note(
          analysis.groundsFor(path).map(Note::location).orElse(Location.ofFile(path)),
          "nothing compiles it any more, and it counts as used only because a Makefile refers to it");
    }
    return problemHiding(path)
        .map(problem -> new Note(problem.location(), problem.reason()))
        .orElseGet(
            () ->
                new Note(
                    Location.ofFile(path),
                    analysis
                        .groundsFor(path)
                        .map(Note::message)
                        .orElse("its class is " + analysis.classOf(path).key())));
  }

  private Finding finding(Note cause, List<String> paths) {
    Location place = cause.location();
    String message =
        named(TreePaths.nameOf(paths.get(0)), paths.size())
            + " can no longer be checked: "
            + cause.message();
    if (paths.equals(List.of(place.path()))) {
      return new Finding(
          LostAnalysis.KEY, place, place.path(), message, List.of(), paths, cause.message());
    }
    List<Note> files =
        paths.stream()
            .map(
                path ->
                    new Note(
                        Location.ofFile(path), path + " is now " + analysis.classOf(path).key()))
            .toList();
    return new Finding(LostAnalysis.KEY, place, paths.get(0), message, files, paths);
  }

  static String named(String first, int count) {
    return count == 1 ? first : first + " and " + (count - 1) + " more";
  }
}
