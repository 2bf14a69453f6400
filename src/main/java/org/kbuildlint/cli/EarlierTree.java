package org.kbuildlint.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.change.Kinship;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;

/** The tree that {@code --against} names. */
final class EarlierTree {
  private EarlierTree() {}

  /**
   * The folder may be that of the project, or of the tree within it. Throws {@link UsageException}
   * if it is no version of the command's tree.
   */
  static DiskTree at(Path given, TreeCommand command) {
    Path folder = TreeCommand.requireFolder(given);
    Path inner = folder.resolve(command.settings.root());
    DiskTree tree = new DiskTree(Files.isDirectory(inner) ? inner : folder);
    DeepStack.start("listing", tree::files);
    if (Dialects.of(tree).isEmpty()) {
      throw new UsageException(given + " is no Kbuild tree");
    }
    Kinship.require(tree, command.tree, given.toString());
    return tree;
  }
}
