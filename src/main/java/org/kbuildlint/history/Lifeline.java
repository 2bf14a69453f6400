package org.kbuildlint.history;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.kbuildlint.source.git.Repository;

/**
 * The commits in which a file has existed, along first parents and through its renames. They are
 * numbered from the latest, which is 0.
 */
final class Lifeline {
  private final List<String> commits;
  private final Map<String, Integer> numbers = new HashMap<>();

  /** The file's path from the top of the repository, by the latest commit in which it had that. */
  private final NavigableMap<Integer, String> paths = new TreeMap<>();

  Lifeline(Repository repository, String latest, String latestPath) {
    List<String> all = repository.firstParents(latest, Optional.empty());
    all.forEach(commit -> numbers.put(commit, numbers.size()));
    int end = 0;
    for (Optional<String> path = Optional.of(latestPath); path.isPresent(); ) {
      paths.put(end, path.get());
      end =
          repository
              .addition(all.get(end), path.get())
              .map(commit -> numberOf(commit) + 1)
              .orElse(all.size());
      path =
          end < all.size()
              ? repository.formerPath(all.get(end), all.get(end - 1), path.get())
              : Optional.empty();
    }
    commits = all.subList(0, end);
  }

  int oldest() {
    return commits.size() - 1;
  }

  String commit(int number) {
    return commits.get(number);
  }

  int numberOf(String commit) {
    return Objects.requireNonNull(numbers.get(commit));
  }

  String path(int number) {
    return paths.floorEntry(number).getValue();
  }

  Collection<String> paths() {
    return paths.values();
  }
}
