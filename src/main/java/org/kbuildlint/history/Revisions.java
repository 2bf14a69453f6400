package org.kbuildlint.history;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.source.git.Repository;

/**
 * The revisions that a history is to cover, oldest first.
 *
 * @param start for a range, the commit before it, against which its first one is compared
 * @param isRange whether the commits that cannot have changed the build are passed over
 */
public record Revisions(List<Revision> all, Optional<String> start, boolean isRange) {
  /**
   * A commit, and the name under which it is shown.
   *
   * @param base the earlier revision with which it is compared, if that is not the one before it
   */
  public record Revision(String name, String commit, Optional<Revision> base) {
    public Revision(String name, String commit) {
      this(name, commit, Optional.empty());
    }
  }

  /** Revisions by their names, or one range {@code A..B}. */
  public static Revisions named(List<String> names, Repository repository) {
    Optional<String> range = names.stream().filter(name -> name.contains("..")).findFirst();
    if (range.isEmpty()) {
      return sorted(names, UnaryOperator.identity(), repository);
    }
    if (names.size() > 1 || range.get().contains("...")) {
      throw new UsageException("give either one range A..B, or single revisions");
    }
    List<String> ends =
        Stream.of(
                StringUtils.substringBefore(range.get(), ".."),
                StringUtils.substringAfter(range.get(), ".."))
            .map(end -> repository.commit(end.isEmpty() ? "HEAD" : end).id())
            .toList();
    List<Revision> all = new ArrayList<>();
    repository
        .firstParents(ends.get(1), Optional.of(ends.get(0)))
        .forEach(commit -> all.add(new Revision(StringUtils.left(commit, 12), commit)));
    if (all.isEmpty()) {
      throw new UsageException(
          range.get() + " holds no commit; in A..B, A is the earlier revision");
    }
    Collections.reverse(all);
    return new Revisions(
        all, repository.commit(all.get(0).commit).parents().stream().findFirst(), true);
  }

  public static Revisions tagged(String glob, Repository repository) {
    List<String> tags = repository.tags(glob);
    if (tags.isEmpty()) {
      throw new UsageException(
          "no tag matches '%s'; %s"
              .formatted(
                  glob,
                  repository.isShallow()
                      ? Repository.HOW_TO_DEEPEN
                      : "git tag lists those that this clone has"));
    }
    return sorted(tags, "refs/tags/"::concat, repository);
  }

  private static Revisions sorted(
      List<String> names, UnaryOperator<String> spelling, Repository repository) {
    Map<String, List<Revision>> byCommit =
        names.stream()
            .distinct()
            .map(name -> new Revision(name, repository.commit(spelling.apply(name)).id()))
            .collect(Collectors.groupingBy(Revision::commit));
    List<Revision> all = new ArrayList<>();
    for (String commit : repository.oldestFirst(byCommit.keySet())) {
      for (Revision revision : byCommit.getOrDefault(commit, List.of())) {
        all.add(new Revision(revision.name, commit, baseOf(commit, all, repository)));
      }
    }
    return new Revisions(all, Optional.empty(), false);
  }

  /**
   * The earlier revision that shares most history with a commit, and the oldest of several such.
   * Releases of a stable branch come between those of the main one, and lack its changes.
   */
  private static Optional<Revision> baseOf(
      String commit, List<Revision> earlier, Repository repository) {
    int nearest = earlier.size() - 1;
    int fewest = Integer.MAX_VALUE;
    for (int i = earlier.size() - 1; i >= 0; i--) {
      int count = repository.countBeyond(commit, earlier.get(i).commit);
      if (count <= fewest) {
        nearest = i;
        fewest = count;
      }
      if (repository.isAncestor(earlier.get(i).commit, commit)) {
        break;
      }
    }
    return nearest == earlier.size() - 1 ? Optional.empty() : Optional.of(earlier.get(nearest));
  }
}
