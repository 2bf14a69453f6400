package org.kbuildlint.rules.baseline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.change.BoardBuild;
import org.kbuildlint.analysis.change.BuildDiff;
import org.kbuildlint.analysis.change.PlainBuild;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.analysis.change.SwitchValues;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.OverlayTree;
import org.kbuildlint.source.Progress;

/**
 * Finds the sources that a baseline built and a tree does not, though it still has them. What is
 * plainly meant is left out: a source that the tree would still build with the baseline's
 * defconfigs, switches and settings has been turned off, and not lost.
 */
final class Drops {
  /** The settings that have a say in what is built. */
  private static final List<String> BUILD_SETTINGS =
      List.of(ProjectSettings.VARIABLES, ProjectSettings.KERNEL, ProjectSettings.IGNORE_SYMBOLS);

  /** Each with its cause, which is worked out when it is first read. */
  final SortedMap<Loss, Supplier<Cause>> dropped = new TreeMap<>();

  /** Those of them that are dropped only without some change to the settings, with its key. */
  final Map<Loss, String> hiddenBySettings = new HashMap<>();

  /** The boards that have been taken off the list. */
  final List<String> unlisted = new ArrayList<>();

  private final Baseline before;
  private final Builds builds;
  private final Scope scope;
  private final Analysis analysis;
  private final Shipment shipment;
  private final BuildDiff diff;
  private final HiddenCopies hidden;

  /** The tree with the baseline's switches and settings, if those differ. */
  private final Supplier<Optional<Analysis>> reverted = Lazy.of(this::revert);

  Drops(Baseline before, Inspection now) {
    this.before = before;
    builds = before.builds().orElseThrow();
    scope = now.scope();
    analysis = now.analysis().orElseThrow();
    shipment = Shipment.of(analysis);
    diff = before.diffTo(analysis);
    hidden = new HiddenCopies(before, scope.tree());
    findInAllConfigurations();
    Set<String> seen = new HashSet<>();
    Stream.concat(builds.last().boards().stream(), builds.first().boards().stream())
        .filter(board -> seen.add(board.name()))
        .forEach(this::findOnBoard);
  }

  private List<String> changedSettings() {
    return BUILD_SETTINGS.stream()
        .filter(key -> !scope.settings().agreesWith(before.settings(), key))
        .toList();
  }

  private Optional<Analysis> revert() {
    Map<String, String> makefiles = SwitchValues.reverted(builds.last(), analysis);
    if (makefiles.isEmpty() && changedSettings().isEmpty()) {
      return Optional.empty();
    }
    ProjectSettings old = scope.settings();
    for (String key : changedSettings()) {
      old = old.taking(key, before.settings());
    }
    return Optional.of(
        scope.of(new OverlayTree(scope.tree(), makefiles), old).analyse(Progress.SILENT));
  }

  private void findInAllConfigurations() {
    List<String> expected =
        Stream.concat(builds.last().sources().stream(), builds.droppedBy("")).toList();
    for (String old : expected) {
      if (!scope.tree().isFile(old) && diff.targetOf(old).equals(old)) {
        hidden
            .copyOf(old)
            .filter(copy -> !shipment.sources().contains(copy))
            .ifPresent(
                copy ->
                    dropped.put(
                        new Loss(DroppedUnit.KEY, copy, ""),
                        () ->
                            Cause.ofLine(
                                "has been moved to a hidden folder, from " + old,
                                new Note(
                                    Location.ofFile(copy), "no Makefile that is read lists it"))));
      }
    }
    compare(
        "",
        expected,
        shipment.sources()::contains,
        other -> Shipment.of(other).sources()::contains,
        diff::causeOfLoss);
  }

  private void findOnBoard(BoardBuild was) {
    Optional<BoardBuild> successor = was.successorAmong(shipment.boards());
    boolean hasFile = analysis.whole().tree().isFile(was.files().get(0));
    if (successor.isEmpty()
        && (hasFile || !scope.settings().agreesWith(before.settings(), ProjectSettings.BOARDS))) {
      unlisted.add(was.name());
    }
    if (successor.isEmpty() && !hasFile) {
      return;
    }
    successor.or(() -> rebuilt(was, analysis)).ifPresent(is -> findOnBoard(was, is));
  }

  private void findOnBoard(BoardBuild was, BoardBuild is) {
    Supplier<BuildDiff.OnBoard> causes = Lazy.of(() -> diff.on(withAllValues(was), is));
    List<BoardBuild> otherFiles =
        was.hasSameSettings(is) ? List.of() : List.of(was, is.withoutNewOffLines(was));
    compare(
        is.name(),
        Stream.concat(was.sources(), builds.droppedBy(was.name())).toList(),
        builtByAny(otherFiles, analysis, is::builds),
        other -> builtByAny(otherFiles, other, builtByAny(List.of(is), other, path -> false)),
        path -> causes.get().causeOfLoss(path));
  }

  /**
   * Tells the sources that pass a quick test, or that some of the boards would build in an analysed
   * tree.
   */
  private static Predicate<String> builtByAny(
      List<BoardBuild> boards, Analysis tree, Predicate<String> quickTest) {
    List<BoardBuild> rebuilt =
        Lazy.list(() -> boards.stream().flatMap(board -> rebuilt(board, tree).stream()).toList());
    return quickTest.or(path -> rebuilt.stream().anyMatch(board -> board.builds(path)));
  }

  /**
   * A source that an earlier analysis has missed was dropped by a symbol that was on before that.
   */
  private BoardBuild withAllValues(BoardBuild last) {
    return builds
        .droppedBy(last.name())
        .findAny()
        .flatMap(any -> last.successorAmong(builds.first().boards()))
        .map(last::withValuesOf)
        .orElse(last);
  }

  private static Optional<BoardBuild> rebuilt(BoardBuild board, Analysis analysis) {
    PlainBuild build = PlainBuild.of(analysis);
    return build.adopt(board).map(adopted -> build.on(List.of(adopted), true).get(0));
  }

  /**
   * Notes the sources that are expected of a board, or of any configuration, and are not built.
   *
   * @param builderIn gives the same test as {@code isBuilt} for another analysis of the tree
   */
  private void compare(
      String board,
      List<String> expected,
      Predicate<String> isBuilt,
      Function<Analysis, Predicate<String>> builderIn,
      Function<String, Cause> causeOf) {
    Supplier<Predicate<String>> wouldBeBuilt =
        Lazy.of(() -> reverted.get().map(builderIn).orElse(isBuilt));
    String changed = String.join(" or ", changedSettings());
    for (String old : expected) {
      String path = diff.targetOf(old);
      Loss loss = new Loss(DroppedUnit.KEY, path, board);
      if (!scope.tree().isFile(path)) {
        continue;
      }
      if (!isBuilt.test(path) && !wouldBeBuilt.get().test(path)) {
        dropped.put(loss, Lazy.of(() -> causeOf.apply(path)));
      } else if (!changed.isEmpty() && !wouldBeBuilt.get().test(path)) {
        hiddenBySettings.put(loss, changed);
        Location file = Location.ofFile(path);
        dropped.put(
            loss,
            () ->
                Cause.ofLine(
                    "is built only under the new settings",
                    new Note(file, "the baseline's settings do not build it")));
      }
    }
  }
}
