package org.kbuildlint.kbuild.project;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds the sources that {@code vpath} and {@code VPATH} lead to. */
public final class SearchPaths {
  private final List<Make.SearchPath> paths;
  private final SourceTree tree;

  public SearchPaths(Make make, SourceTree tree) {
    this.paths = make.searchPaths();
    this.tree = tree;
  }

  /** The files that stand in for an absent one, each with when it is the first that make finds. */
  public List<Word> find(String name) {
    List<Word> found = new ArrayList<>();
    Condition rest = Condition.TRUE;
    for (Make.SearchPath path : paths) {
      for (String spelling :
          path.files().stemOf(name) == null ? new String[0] : path.folders().text().split(":")) {
        String folder = MakePaths.pathOf(spelling);
        Optional<String> file =
            folder.isEmpty() ? Optional.empty() : tree.resolve(TreePaths.join(folder, name));
        if (file.isPresent()) {
          found.add(path.folders().withText(file.get()).when(rest));
          rest = rest.andNot(path.folders().condition());
        }
      }
    }
    return found;
  }
}
