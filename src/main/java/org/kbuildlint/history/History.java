package org.kbuildlint.history;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.Commit;
import org.kbuildlint.source.git.Repository;

/** Follows the dead files of a tree through its revisions. */
public final class History {
  /** What a line holds that may pull in a file of each kind. */
  private static final Map<FileKind, List<String>> MARKS_OF_INCLUDES =
      Map.of(
          FileKind.SOURCE, List.of(".c\"", ".c>", ".S\"", ".S>"),
          FileKind.HEADER, List.of("include", ".h"),
          FileKind.DEVICE_TREE, List.of("include", "CONFIG_"),
          FileKind.RUST, List.of("mod ", "include"));

  /**
   * What one revision has, and what has happened since the one with which it is compared.
   *
   * @param totals nothing if it cannot be analysed
   * @param failure why not
   */
  public record Point(
      Revisions.Revision revision,
      Commit commit,
      Optional<Totals> totals,
      DeadFiles.Step step,
      Optional<String> failure) {
    public String name() {
      return revision.name();
    }
  }

  /**
   * What is remembered of the last revision that could be analysed.
   *
   * @param top where its Kbuild tree lies in the repository
   * @param folder where the folder lies, if only a part of that tree is followed; or else empty
   * @param read the build files that the analysis has read, from the top of the repository. A
   *     Makefile or a Kconfig file can include a file of any name.
   */
  private record State(
      Map<String, FileClass> classes,
      DeadFiles.Step step,
      String top,
      String folder,
      Set<String> read) {
    boolean changesTheBuild(Repository.ChangedFile file, Predicate<Repository.ChangedFile> byName) {
      return read.contains(file.path())
          || TreePaths.isWithin(file.path(), top) && byName.test(file);
    }

    /** Whether a build file may have looked for it. */
    boolean mayBeFragment(Repository.ChangedFile file) {
      String folder = TreePaths.folderOf(file.path());
      return file.isAddedOrRemoved()
          && FileKind.of(file.path()) == FileKind.OTHER
          && read.stream().map(TreePaths::folderOf).anyMatch(folder::equals);
    }
  }

  private final Repository repository;
  private final Replay replay;
  private final Set<FileKind> kinds;
  private Optional<State> state = Optional.empty();

  /** It follows the files of these kinds. */
  public History(Repository repository, Replay replay, Set<FileKind> kinds) {
    this.kinds = kinds;
    this.repository = repository;
    this.replay = replay;
  }

  /** Hands over each point as soon as it is known. */
  public void follow(Revisions revisions, Progress progress, Consumer<Point> listener) {
    List<Revisions.Revision> all = revisions.all();
    IntFunction<Point> pointAt =
        i -> {
          progress.begin("Analysing %s (%d of %d)".formatted(all.get(i).name(), i + 1, all.size()));
          return pointAt(all.get(i));
        };
    if (!revisions.isRange()) {
      followEach(all, pointAt, listener);
      return;
    }
    revisions
        .start()
        .ifPresent(
            commit -> {
              progress.begin("Analysing the commit before the range");
              pointAt(new Revisions.Revision("", commit));
            });
    followRange(revisions, pointAt, listener);
  }

  /** A state is kept only until the last revision that is compared with it. */
  private void followEach(
      List<Revisions.Revision> all, IntFunction<Point> pointAt, Consumer<Point> listener) {
    Map<String, Integer> lastUses = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      int use = i;
      all.get(i).base().ifPresent(base -> lastUses.put(base.name(), use));
    }
    Map<String, Optional<State>> kept = new HashMap<>();
    for (int i = 0; i < all.size(); i++) {
      int done = i;
      state = all.get(i).base().map(base -> kept.get(base.name())).orElse(state);
      listener.accept(pointAt.apply(i));
      kept.put(all.get(i).name(), state);
      kept.keySet().removeIf(name -> lastUses.getOrDefault(name, 0) <= done);
    }
  }

  /**
   * A commit that changes no build file can still include a source, or add a fragment that a
   * Makefile looks for. It is analysed on suspicion, and is a point only if it has had an effect.
   * So is one that changes the build outside the folder that is followed.
   */
  private void followRange(Revisions range, IntFunction<Point> pointAt, Consumer<Point> listener) {
    List<Revisions.Revision> all = range.all();
    Set<String> includers =
        Set.copyOf(
            repository.changing(
                all.get(all.size() - 1).commit(),
                range.start().orElse(all.get(0).commit()),
                List.of(),
                kinds.stream()
                    .sorted()
                    .flatMap(kind -> MARKS_OF_INCLUDES.getOrDefault(kind, List.of()).stream())
                    .toList()));
    Optional<String> previous = range.start();
    for (int i = 0; i < all.size(); i++) {
      String commit = all.get(i).commit();
      List<Repository.ChangedFile> files =
          previous.map(parent -> repository.changes(parent, commit)).orElse(List.of());
      List<Repository.ChangedFile> ofBuild = files.stream().filter(this::changesTheBuild).toList();
      String folder = state.map(State::folder).orElse("");
      if (previous.isEmpty()
          || ofBuild.stream().anyMatch(file -> TreePaths.isWithin(file.path(), folder))) {
        listener.accept(pointAt.apply(i));
      } else if (state.isPresent()
          && (!ofBuild.isEmpty()
              || includers.contains(commit)
              || files.stream().anyMatch(state.get()::mayBeFragment))) {
        Optional<Totals> before = Optional.of(Totals.of(state.get().classes));
        Point point = pointAt.apply(i);
        if (!point.step.fates().isEmpty() || !point.totals.equals(before)) {
          listener.accept(point);
        }
      }
      previous = Optional.of(commit);
    }
  }

  private boolean changesTheBuild(Repository.ChangedFile file) {
    Predicate<Repository.ChangedFile> byName = this::mattersByName;
    return state.map(last -> last.changesTheBuild(file, byName)).orElseGet(() -> byName.test(file));
  }

  private boolean mattersByName(Repository.ChangedFile file) {
    FileKind kind = FileKind.of(file.path());
    return kind == FileKind.MAKEFILE
        || kind == FileKind.KCONFIG
        || file.isSubmodule()
        || file.isAddedOrRemoved() && (kind == FileKind.SOURCE || kinds.contains(kind));
  }

  private Point pointAt(Revisions.Revision revision) {
    Commit commit = repository.commit(revision.commit());
    try {
      State next = replay.at(commit.id(), version -> stateOf(version, commit.time()));
      state = Optional.of(next);
      return new Point(
          revision, commit, Optional.of(Totals.of(next.classes)), next.step, Optional.empty());
    } catch (Replay.Failure failure) {
      DeadFiles unchanged = state.map(last -> last.step.after()).orElse(DeadFiles.NONE);
      return new Point(
          revision,
          commit,
          Optional.empty(),
          new DeadFiles.Step(unchanged, new TreeMap<>()),
          Optional.of(failure.reason()));
    }
  }

  private State stateOf(Replay.Version version, long time) {
    AnalysedFolder folder = replay.analyse(version).following(kinds);
    Analysis analysis = folder.whole();
    Census now = folder.census(version.tree(), version.scope().settings().redactionOfResults());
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
    String place = version.tree().placeAtCommit();
    String top = TreePaths.join(place, folder.subtree().shown(""));
    Set<String> read =
        Stream.concat(
                analysis.graph().scripts().keySet().stream(),
                analysis.project().variants().stream()
                    .flatMap(variant -> variant.model().files().stream()))
            .distinct()
            .map(path -> TreePaths.join(top, path))
            .collect(Collectors.toCollection(HashSet::new));
    read.add(TreePaths.join(place, version.scope().settings().fileFromTree()));
    return new State(now.classes(), step, top, folder.subtree().isWhole() ? "" : place, read);
  }
}
