package org.kbuildlint.history;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.Cause;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.FileLines;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.TreePaths;
import org.kbuildlint.source.git.Commit;
import org.kbuildlint.source.git.Repository;

/**
 * Finds the commit that killed a file. It steps back until the file is built, and then bisects. A
 * file may have been built for a short time only, so the steps stop wherever a commit has changed a
 * line that bears on it.
 */
public final class DeathSearch {
  /** A history of no more commits than this is analysed whole. So many suspects are tried too. */
  private static final int MAX_SINGLE_STEPS = 24;

  private enum Status {
    BUILT,
    DEAD,
    ABSENT,
    UNKNOWN
  }

  /** What a file is at one commit, with its path in the tree and the reason if it is unknown. */
  private record State(Status status, String path, String doubt) {}

  private final Repository repository;
  private final Replay replay;
  private final Progress progress;
  private final Analysis today;
  private final String source;
  private final List<Location> evidence;
  private final Map<List<String>, State> states = new HashMap<>();

  /** The source is dead or orphaned in today's tree. The lines of evidence say why. */
  public DeathSearch(
      Repository repository,
      Replay replay,
      Progress progress,
      Analysis today,
      String source,
      List<Location> evidence) {
    this.repository = repository;
    this.replay = replay;
    this.progress = progress;
    this.today = today;
    this.source = source;
    this.evidence = evidence;
  }

  public Death find() {
    Commit head = repository.commit("HEAD");
    State state = stateAt(head.id(), repository.pathOf(source));
    if (state.status == Status.DEAD) {
      return since(head.id(), repository.pathOf(source));
    }
    Optional<Cause> cause =
        state.status == Status.BUILT
            ? causeBetween(head.id(), AnalysedFolder.of(today), source)
            : Optional.empty();
    return new Death(
        state.status == Status.ABSENT ? Death.Kind.NOT_IN_GIT : Death.Kind.NOT_COMMITTED,
        head,
        source,
        cause,
        Optional.of(state.doubt).filter(doubt -> !doubt.isEmpty()));
  }

  private State stateAt(String commit, String path) {
    return states.computeIfAbsent(
        List.of(commit, path),
        absent -> {
          progress.begin(
              "Analysing the commit of %s (%d so far)"
                  .formatted(repository.commit(commit).date().toLocalDate(), states.size()));
          try {
            return replay.at(commit, version -> stateIn(version, version.tree().fromTop(path)));
          } catch (Replay.Failure failure) {
            return new State(
                Status.UNKNOWN, path, "the tree cannot be analysed: " + failure.reason());
          }
        });
  }

  private State stateIn(Replay.Version version, String path) {
    if (TreePaths.leavesTree(path) || !FileKind.isSource(path)) {
      return new State(Status.UNKNOWN, path, "it was " + path + ", which is no source of the tree");
    }
    if (!version.tree().isFile(path)) {
      return new State(Status.ABSENT, path, "");
    }
    AnalysedFolder folder = replay.analyse(version);
    FileClass fileClass = folder.classes().getOrDefault(path, FileClass.OUTSIDE);
    return fileClass.isBuilt() || fileClass.isNeverBuilt()
        ? new State(fileClass.isBuilt() ? Status.BUILT : Status.DEAD, path, "")
        : new State(
            Status.UNKNOWN,
            path,
            "its class is "
                + fileClass.key()
                + folder
                    .whole()
                    .reasonFor(folder.subtree().inTree(path))
                    .map(": "::concat)
                    .orElse(""));
  }

  /** The file is dead at the commit. */
  private Death since(String latest, String path) {
    Search search = new Search(new Lifeline(repository, latest, path));
    int first = search.lastBefore(status -> status == Status.BUILT);
    if (first == search.life.oldest() || search.stateOf(first).status != Status.DEAD) {
      first = search.lastBefore(status -> status != Status.DEAD);
    }
    Commit commit = repository.commit(search.life.commit(first));
    String pathThen = search.stateOf(first).path;
    State before =
        first < search.life.oldest()
            ? search.stateOf(first + 1)
            : commit.parents().isEmpty() && repository.isShallow()
                ? new State(Status.UNKNOWN, pathThen, Repository.HOW_TO_DEEPEN)
                : new State(Status.ABSENT, pathThen, "");
    String fromTop = search.life.path(first);
    return onMergedBranch(commit, fromTop, before.status)
        .orElseGet(
            () ->
                switch (before.status) {
                  case BUILT ->
                      new Death(
                          Death.Kind.KILLED,
                          commit,
                          pathThen,
                          causeIn(commit, pathThen),
                          Optional.empty());
                  case ABSENT ->
                      new Death(
                          repository.restores(commit.id(), fromTop)
                              ? Death.Kind.RESTORED
                              : Death.Kind.NEVER_BUILT,
                          commit,
                          pathThen,
                          Optional.empty(),
                          Optional.empty());
                  default ->
                      new Death(
                          Death.Kind.EARLIEST_KNOWN,
                          commit,
                          pathThen,
                          Optional.empty(),
                          Optional.of(before.doubt));
                });
  }

  /** A merge is itself to blame only if no commit that it brings in is. */
  private Optional<Death> onMergedBranch(Commit merge, String path, Status before) {
    for (String parent : merge.parents().stream().skip(1).toList()) {
      String pathThere = repository.formerPath(parent, merge.id(), path).orElse(path);
      if (stateAt(parent, pathThere).status == Status.DEAD) {
        Death death = since(parent, pathThere);
        if (before == Status.ABSENT
            || !repository.isAncestor(death.commit().id(), merge.parents().get(0))) {
          return Optional.of(death);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<Cause> causeIn(Commit commit, String path) {
    try {
      return replay.at(
          commit.id(),
          version -> causeBetween(commit.parents().get(0), replay.analyse(version), path));
    } catch (Replay.Failure failure) {
      return Optional.empty();
    }
  }

  private Optional<Cause> causeBetween(String earlier, AnalysedFolder later, String path) {
    progress.begin("Finding the line");
    try {
      return Optional.of(
          replay.at(earlier, version -> later.causeOfLoss(replay.analyse(version), path)));
    } catch (Replay.Failure failure) {
      return Optional.empty();
    }
  }

  /** The search along one line of first parents. */
  private final class Search {
    private final Lifeline life;

    /** The commits that change a line which names the file or is evidence against it. */
    private final List<Integer> suspects;

    /** The commits that change a file which may have such a line. */
    private final List<Integer> nearby;

    Search(Lifeline life) {
      this.life = life;
      Set<String> files = new TreeSet<>();
      Set<String> texts = new TreeSet<>();
      for (String path : life.paths()) {
        String folder = TreePaths.folderOf(path);
        TreePaths.upFrom(folder)
            .forEach(
                above ->
                    files.addAll(
                        List.of(
                            TreePaths.join(above, "Makefile"), TreePaths.join(above, "Kbuild"))));
        texts.add(TreePaths.withoutSuffix(TreePaths.nameOf(path)) + ".");
        texts.addAll(folder.isEmpty() ? List.of() : List.of(TreePaths.nameOf(folder) + "/"));
      }
      FileLines lines = new FileLines(today.tree());
      for (Location line : evidence) {
        if (!line.isWholeFile() && !TreePaths.leavesTree(repository.pathOf(line.path()))) {
          files.add(repository.pathOf(line.path()));
          texts.add(StringUtils.left(lines.text(line.path(), line.line()).strip(), 200));
        }
      }
      texts.remove("");
      suspects = changing(files, texts);
      nearby = changing(files, Set.of());
    }

    private List<Integer> changing(Set<String> files, Set<String> texts) {
      return repository.changing(life.commit(0), life.commit(life.oldest()), files, texts).stream()
          .map(life::numberOf)
          .toList();
    }

    State stateOf(int number) {
      return stateAt(life.commit(number), life.path(number));
    }

    /** Where to look on the way back. The steps grow, but for those to the parents of suspects. */
    private SortedSet<Integer> stops() {
      SortedSet<Integer> stops = new TreeSet<>(List.of(life.oldest()));
      suspects.stream().limit(MAX_SINGLE_STEPS).forEach(suspect -> stops.add(suspect + 1));
      IntStream.iterate(0, i -> i < nearby.size(), i -> 4 * i + 3)
          .forEach(i -> stops.add(nearby.get(i) + 1));
      IntStream.iterate(
              1,
              i -> i < life.oldest(),
              i -> life.oldest() <= MAX_SINGLE_STEPS ? i + 1 : i == 1 ? 16 : 8 * i)
          .forEach(stops::add);
      return stops;
    }

    /**
     * The last commit, going back, before one whose status passes the test. The oldest if there is
     * none.
     */
    int lastBefore(Predicate<Status> test) {
      int failing = 0;
      for (int stop : stops()) {
        if (test.test(stateOf(stop).status)) {
          return bisect(failing, stop, test);
        }
        failing = stop;
      }
      return failing;
    }

    private int bisect(int failing, int passing, Predicate<Status> test) {
      if (passing - failing == 1) {
        return failing;
      }
      int middle =
          Stream.of(suspects, nearby)
              .map(
                  commits ->
                      commits.stream()
                          .flatMap(commit -> Stream.of(commit, commit + 1))
                          .filter(commit -> failing < commit && commit < passing)
                          .toList())
              .filter(commits -> !commits.isEmpty())
              .map(commits -> commits.get(commits.size() / 2))
              .findFirst()
              .orElse((failing + passing) / 2);
      return test.test(stateOf(middle).status)
          ? bisect(failing, middle, test)
          : bisect(middle, passing, test);
    }
  }
}
