package org.kbuildlint.source.git;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.FileUtils;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;

/**
 * The files of a commit that git changes as it checks them out, as git-crypt and LFS do. What is
 * stored of such a file cannot be compared with the work tree. A filter is a program that the
 * repository's configuration names, so it runs only if the user asks for that.
 *
 * <p>All paths start at the top of the repository.
 */
final class SmudgeFilters {
  static final String PERMISSION = "KBUILDLINT_RUN_GIT_FILTERS";

  private final Git git;
  private final String commit;
  private final Map<String, String> filterByPath = new HashMap<>();

  /** Holds an index of the commit, from which git reads the attributes that the commit had. */
  private Optional<Path> scratch = Optional.empty();

  /** Looks at the given paths alone. */
  SmudgeFilters(Git repository, String commit, Collection<String> paths) {
    this.commit = commit;
    Set<String> configured = repository.smudgeFilters();
    boolean mayApply = !configured.isEmpty() && !paths.isEmpty();
    git = mayApply ? repository.atTop() : repository;
    if (mayApply) {
      try {
        findFilters(paths, configured);
      } finally {
        close();
      }
    }
  }

  private void findFilters(Collection<String> paths, Set<String> configured) {
    Git.Answer answer =
        atCommit().askAbout(paths, "check-attr", "--cached", "--stdin", "-z", "filter");
    if (!answer.succeeded()) {
      throw new GitException("git cannot tell which files have a filter: " + answer.error());
    }
    List<String> pathNameAndValue = answer.records();
    for (int i = 0; i + 2 < pathNameAndValue.size(); i += 3) {
      if (configured.contains(pathNameAndValue.get(i + 2))) {
        filterByPath.put(pathNameAndValue.get(i), pathNameAndValue.get(i + 2));
      }
    }
  }

  private Git atCommit() {
    if (scratch.isEmpty()) {
      try {
        scratch = Optional.of(Files.createTempDirectory("kbuildlint").toAbsolutePath());
      } catch (IOException e) {
        throw new GitException(
            "a repository with filters needs a temporary folder, and none can be made");
      }
      git.withIndex(scratch.orElseThrow().resolve("index")).require("read-tree", commit);
    }
    return git.withIndex(scratch.orElseThrow().resolve("index"));
  }

  boolean appliesTo(String path) {
    return filterByPath.containsKey(path);
  }

  /**
   * Whether the file on disk is still the one that git checked out or added as this blob. Git
   * itself doubts a file that is as new as the index, and cannot settle that without the filter.
   */
  boolean isAsCheckedOut(String path, String blob, Path file) {
    try {
      String entry = git.ask("ls-files", "--stage", "--debug", "--", path).line();
      Instant time = Files.getLastModifiedTime(file).toInstant();
      return entry.contains(" " + blob + " 0\t")
          && entry.contains("mtime: " + time.getEpochSecond() + ":" + time.getNano() + "\n")
          && entry.contains("size: " + Files.size(file) + "\t");
    } catch (IOException gone) {
      return false;
    }
  }

  /**
   * The file as a checkout of the commit has it. Throws {@link GitException} if that cannot be had.
   */
  synchronized byte[] checkOut(String path) throws IOException {
    String filter = filterByPath.getOrDefault(path, "");
    if (!"true".equals(System.getenv(PERMISSION))) {
      throw new GitException(
          "%s is stored through the git filter '%s', so it cannot be compared with commit %.12s; to let the filter run, set %s=true"
              .formatted(path, filter, commit, PERMISSION));
    }
    Git filtering = atCommit().runningFilter(filter);
    Path folder = scratch.orElseThrow().resolve("files");
    Git.Answer answer =
        filtering.askAbout(
            List.of(path),
            "checkout-index",
            "--force",
            "--prefix=" + folder + "/",
            "-z",
            "--stdin");
    if (!answer.succeeded()) {
      throw new GitException(
          "the git filter '%s' has failed on %s: %s".formatted(filter, path, answer.error()));
    }
    return new DiskTree(folder).bytes(path);
  }

  synchronized void close() {
    scratch.ifPresent(folder -> FileUtils.deleteQuietly(folder.toFile()));
    scratch = Optional.empty();
  }
}
