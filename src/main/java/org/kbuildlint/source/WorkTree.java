package org.kbuildlint.source;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What git knows about the files of a folder that cannot be seen from the files themselves. */
final class WorkTree {
  private final Path folder;
  private final Supplier<NavigableSet<String>> sparse = Lazy.of(this::findOmitted);

  WorkTree(Path folder) {
    this.folder = folder;
  }

  /** The top of the work tree that holds the folder. */
  Optional<Path> top() {
    return Stream.iterate(folder.normalize(), Objects::nonNull, Path::getParent)
        .filter(above -> Files.exists(above.resolve(".git")))
        .findFirst();
  }

  /** Whether a sparse checkout leaves out the file, or a file in the folder. */
  boolean omits(String path) {
    NavigableSet<String> omitted = sparse.get();
    String next = omitted.ceiling(path.isEmpty() ? path : path + "/");
    return omitted.contains(path) || next != null && TreePaths.isWithin(next, path);
  }

  private NavigableSet<String> findOmitted() {
    boolean isSparse =
        ask("config", "--bool", "core.sparseCheckout")
            .map(Git.Answer::line)
            .equals(Optional.of("true"));
    return (isSparse ? ask("ls-files", "-t", "-z") : Optional.<Git.Answer>empty())
        .stream()
            .flatMap(answer -> answer.records().stream())
            .filter(entry -> entry.startsWith("S "))
            .map(entry -> entry.substring(2))
            .collect(Collectors.toCollection(TreeSet::new));
  }

  boolean ignores(String path) {
    return ask("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--", path)
        .filter(answer -> !answer.records().isEmpty())
        .isPresent();
  }

  /** Nothing outside a work tree, or without git. */
  private Optional<Git.Answer> ask(String... arguments) {
    try {
      return top().map(found -> new Git(folder).ask(arguments)).filter(Git.Answer::succeeded);
    } catch (GitException unavailable) {
      return Optional.empty();
    }
  }
}
