package org.kbuildlint.history;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.git.Repository;

/**
 * Dates many dead files at once from a few analyses of earlier commits. Each analysis halves the
 * stretch of history in which the most is in doubt.
 */
public final class DeathDates {
  private static final int MAX_ANALYSES = 12;

  /** Of the files in question, those that are dead at a commit and those that are built there. */
  private record Sample(long time, Set<String> dead, Set<String> built) {}

  private final Repository repository;
  private final Replay replay;
  private final Set<String> files;

  /** The first parents of {@code HEAD}, the latest first. */
  private final List<String> commits;

  private final NavigableMap<Integer, Sample> samples = new TreeMap<>();

  /** The files are dead in the work tree. */
  public DeathDates(Repository repository, Replay replay, Set<String> files) {
    this.repository = repository;
    this.replay = replay;
    this.files = files;
    commits = repository.firstParents("HEAD", Optional.empty());
    take(0);
    samples.put(commits.size(), new Sample(0, Set.of(), Set.of()));
    for (int count = 1; count < MAX_ANALYSES; count++) {
      Map<Integer, Long> doubts =
          files.stream()
              .flatMap(file -> oldestDead(file).stream())
              .collect(
                  Collectors.groupingBy(
                      number -> number,
                      TreeMap::new,
                      Collectors.summingLong(number -> samples.higherKey(number) - number - 1)));
      doubts.entrySet().stream()
          .filter(doubt -> doubt.getValue() > 0)
          .max(Map.Entry.comparingByValue())
          .ifPresent(doubt -> take((doubt.getKey() + samples.higherKey(doubt.getKey())) / 2));
    }
  }

  private void take(int number) {
    Map<String, FileClass> classes;
    try {
      classes = replay.at(commits.get(number), version -> replay.analyse(version).classes());
    } catch (Replay.Failure failure) {
      classes = Map.of();
    }
    samples.put(
        number,
        new Sample(
            repository.commit(commits.get(number)).time(),
            among(classes, FileClass::isNeverBuilt),
            among(classes, FileClass::isBuilt)));
  }

  private Set<String> among(Map<String, FileClass> classes, Predicate<FileClass> test) {
    return files.stream()
        .filter(file -> test.test(classes.getOrDefault(file, FileClass.UNKNOWN)))
        .collect(Collectors.toSet());
  }

  /** The oldest sample since which the file is dead in every one. */
  private Optional<Integer> oldestDead(String file) {
    return samples.entrySet().stream()
        .takeWhile(sample -> sample.getValue().dead.contains(file))
        .map(Map.Entry::getKey)
        .reduce((later, earlier) -> earlier);
  }

  /** The file with the date that git gives it, unless it has an earlier one. */
  public DeadFile dated(String path, DeadFile file) {
    return oldestDead(path)
        .map(
            number ->
                file.since(
                    Objects.requireNonNull(samples.get(number)).time,
                    Optional.ofNullable(samples.get(number + 1))
                        .filter(parent -> parent.built.contains(path))
                        .isEmpty()))
        .filter(other -> other.since() < file.since())
        .orElse(file);
  }
}
