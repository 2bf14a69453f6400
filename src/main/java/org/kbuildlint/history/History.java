package org.kbuildlint.history;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.Commit;
import org.kbuildlint.source.git.Repository;

/** Follows the dead files of a tree through its revisions. It remembers only the last of them. */
public final class History {
  /**
   * What one revision has, and what has happened since the last one that could be analysed.
   *
   * @param totals nothing if it cannot be analysed
   * @param failure why not
   */
  public record Point(
      String name,
      Commit commit,
      Optional<Totals> totals,
      DeadFiles.Step step,
      Optional<String> failure) {}

  /** What is remembered of the last revision that could be analysed. */
  private record State(
      Map<String, FileClass> classes,
      DeadFiles.Step step,
      Predicate<Repository.ChangedFile> matters) {}

  private final Repository repository;
  private final Replay replay;
  private Optional<State> state = Optional.empty();

  public History(Repository repository, Replay replay) {
    this.repository = repository;
    this.replay = replay;
  }

  /** Hands over each point as soon as it is known. */
  public void follow(Revisions revisions, Progress progress, Consumer<Point> listener) {
    revisions
        .start()
        .ifPresent(
            commit -> {
              progress.begin("Analysing the commit before the range");
              pointAt("", repository.commit(commit));
            });
    Optional<String> previous = revisions.start();
    int count = 0;
    for (Revisions.Revision revision : revisions.all()) {
      count++;
      if (!revisions.isRange()
          || previous.isEmpty()
          || mayChangeTheBuild(previous.get(), revision.commit())) {
        progress.begin(
            "Analysing %s (%d of %d)".formatted(revision.name(), count, revisions.all().size()));
        listener.accept(pointAt(revision.name(), repository.commit(revision.commit())));
      }
      previous = Optional.of(revision.commit());
    }
  }

  private boolean mayChangeTheBuild(String from, String to) {
    return repository.changes(from, to).stream()
        .anyMatch(state.map(State::matters).orElse(History::mattersByName));
  }

  private static boolean mattersByName(Repository.ChangedFile file) {
    FileKind kind = FileKind.of(file.path());
    return kind == FileKind.MAKEFILE
        || kind == FileKind.KCONFIG
        || file.isSubmodule()
        || file.isAddedOrRemoved() && kind == FileKind.SOURCE;
  }

  /**
   * A Makefile or a Kconfig file can include a file of any name, so the analysis is asked which it
   * has read.
   */
  private static Predicate<Repository.ChangedFile> changesThatMatter(
      Replay.Version version, Analysis analysis) {
    String place = version.tree().placeAtCommit();
    String top = TreePaths.join(place, analysis.subtree().shown(""));
    Set<String> read =
        Stream.concat(
                analysis.graph().scripts().keySet().stream(),
                analysis.project().variants().stream()
                    .flatMap(variant -> variant.model().files().stream()))
            .distinct()
            .map(path -> TreePaths.join(top, path))
            .collect(Collectors.toCollection(HashSet::new));
    read.add(TreePaths.join(place, version.scope().settings().fileFromTree()));
    return file ->
        read.contains(file.path()) || TreePaths.isWithin(file.path(), top) && mattersByName(file);
  }

  private Point pointAt(String name, Commit commit) {
    try {
      State next = replay.at(commit.id(), version -> stateOf(version, commit.time()));
      state = Optional.of(next);
      return new Point(
          name, commit, Optional.of(Totals.of(next.classes)), next.step, Optional.empty());
    } catch (Replay.Failure failure) {
      DeadFiles unchanged = state.map(last -> last.step.after()).orElse(DeadFiles.NONE);
      return new Point(
          name,
          commit,
          Optional.empty(),
          new DeadFiles.Step(unchanged, new TreeMap<>()),
          Optional.of(failure.reason()));
    }
  }

  private State stateOf(Replay.Version version, long time) {
    Analysis analysis = version.analyse();
    Census now =
        Reasons.census(
            analysis,
            new Report(List.of(), List.of()),
            version.scope().settings().redactionOfResults());
    DeadFiles.Step step =
        state
            .map(
                last ->
                    last.step
                        .after()
                        .next(
                            time,
                            now,
                            last.classes::containsKey,
                            path -> last.classes.get(path) == FileClass.UNKNOWN))
            .orElseGet(() -> new DeadFiles.Step(DeadFiles.first(time, now), new TreeMap<>()));
    return new State(now.classes(), step, changesThatMatter(version, analysis));
  }
}
