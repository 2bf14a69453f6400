package org.kbuildlint.analysis;

import java.util.Optional;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A closed tree above the folder that was given, of which that folder may be a part. */
record EnclosingTree(Dialect dialect, SubtreeView subtree) {
  /** The nearest tree with Kbuild's rules, or else the farthest that is closed without them. */
  public static Optional<EnclosingTree> around(SourceTree folder) {
    if (Dialects.closed(folder).filter(Dialect::hasRules).isPresent()) {
      return Optional.empty();
    }
    Optional<EnclosingTree> found = Optional.empty();
    String path = "";
    for (Optional<SourceTree.Parent> up = folder.parent();
        up.filter(EnclosingTree::mayLeadUp).isPresent();
        up = up.get().tree().parent()) {
      path = TreePaths.join(up.get().name(), path);
      Optional<Dialect> dialect = Dialects.closed(up.get().tree());
      if (dialect.isPresent()) {
        found = Optional.of(new EnclosingTree(dialect.get(), new SubtreeView(path)));
        if (dialect.get().hasRules()) {
          break;
        }
      }
    }
    return found;
  }

  private static boolean mayLeadUp(SourceTree.Parent parent) {
    return Stream.of("Kbuild", "Makefile", "Kbuild.src").anyMatch(parent.tree()::isFile)
        || parent.tree().parent().filter(above -> above.name().equals("arch")).isPresent();
  }

  /** Whether the build that the graph holds reads or lists anything in the folder. */
  public boolean isEnteredBy(BuildGraph graph) {
    return Stream.concat(graph.scripts().keySet().stream(), graph.sources().stream())
        .anyMatch(subtree::holds);
  }
}
