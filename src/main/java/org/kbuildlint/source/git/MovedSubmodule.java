package org.kbuildlint.source.git;

import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Git;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.TreePaths;

/** Finds the repository of a submodule that is no longer where an earlier commit had it. */
final class MovedSubmodule {
  static final String MODE = "160000";

  private MovedSubmodule() {}

  /**
   * A repository that has the submodule's commit: one that is checked out at another place, or the
   * one that git keeps of a removed submodule.
   *
   * @param parentCommit the commit of {@code parent} that had the submodule
   * @param path where it lay, from the top of {@code parent}
   * @throws GitException if it is checked out at another place, and lacks the commit there
   */
  static Optional<Git> find(Git parent, String parentCommit, String path, String commit) {
    Git top = parent.atTop();
    Path folder = top.top();
    Map<String, Git> checkouts = new HashMap<>();
    for (String entry : top.require("ls-files", "--stage", "-z").records()) {
      if (entry.startsWith(MODE)) {
        String place = StringUtils.substringAfter(entry, '\t');
        repositoryAt(folder, place, ".git")
            .ifPresent(found -> checkouts.put(place, new Git(found)));
      }
    }
    Optional<String> name =
        pathsByName(top, "--blob", parentCommit + ":.gitmodules").entrySet().stream()
            .filter(entry -> entry.getValue().equals(path))
            .map(Map.Entry::getKey)
            .findFirst();
    Path kept = folder.resolve(top.require("rev-parse", "--git-path", "modules").line());
    Optional<Git> found =
        Stream.concat(
                checkouts.values().stream(),
                name
                    .flatMap(one -> repositoryAt(kept, one, "HEAD"))
                    .map(Git::ofRepository)
                    .stream())
            .filter(git -> has(git, commit))
            .findFirst();
    Optional<String> present =
        name.map(pathsByName(top, "--file", ".gitmodules")::get).filter(checkouts::containsKey);
    if (found.isEmpty() && present.isPresent()) {
      throw lacking(present.get(), commit);
    }
    return found;
  }

  static boolean has(Git git, String commit) {
    return git.ask("cat-file", "-e", commit).succeeded();
  }

  static GitException lacking(String path, String commit) {
    return new GitException(
        "the submodule %s lacks commit %s; fetch it there with: git fetch origin %2$s"
            .formatted(path, commit));
  }

  /** The folder at a path below another, if it holds the entry that marks a repository. */
  private static Optional<Path> repositoryAt(Path above, String path, String mark) {
    try {
      return Optional.of(TreePaths.normalize(path))
          .filter(normal -> !TreePaths.leavesTree(normal))
          .map(above::resolve)
          .filter(folder -> Files.exists(folder.resolve(mark)));
    } catch (InvalidPathException notOnThisSystem) {
      return Optional.empty();
    }
  }

  /** What a {@code .gitmodules} says. */
  private static Map<String, String> pathsByName(Git git, String option, String file) {
    Map<String, String> paths = new HashMap<>();
    for (String setting :
        git.ask("config", "-z", "--no-includes", option, file, "--list").records()) {
      String key = StringUtils.substringBefore(setting, '\n');
      if (key.startsWith("submodule.") && key.endsWith(".path")) {
        String name = StringUtils.substringBeforeLast(StringUtils.substringAfter(key, '.'), ".");
        paths.put(name, StringUtils.substringAfter(setting, '\n'));
      }
    }
    return paths;
  }
}
