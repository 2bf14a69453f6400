package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.change.Kinship;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;

/** The tree that {@code --against} names. */
final class EarlierTree {
  private EarlierTree() {}

  /**
   * The folder may hold more than the command looks at, such as the project around the tree. The
   * part that is most like that is taken, but never the command's own tree, which would show no
   * change. Throws {@link UsageException} if it is no version of the command's tree.
   */
  static DiskTree at(Path given, TreeCommand command) {
    Path folder = TreeCommand.requireFolder(given);
    Path own = command.tree.root().normalize();
    boolean isProject = isSame(folder, command.project);
    Set<String> names = command.tree.entries("").keySet();
    DiskTree tree =
        Stream.concat(
                Stream.of(folder),
                IntStream.range(0, own.getNameCount())
                    .mapToObj(start -> folder.resolve(own.subpath(start, own.getNameCount()))))
            .filter(Files::isDirectory)
            .filter(part -> part.equals(folder) || isProject || !isSame(part, own))
            .map(DiskTree::new)
            .min(
                Comparator.comparingLong(
                    one -> -one.entries("").keySet().stream().filter(names::contains).count()))
            .orElseThrow();
    DeepStack.start("listing", tree::files);
    if (Dialects.of(tree).isEmpty()) {
      throw new UsageException(given + " is no Kbuild tree");
    }
    Kinship.require(tree, command.tree, given.toString());
    return tree;
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException unreadable) {
      return false;
    }
  }
}
