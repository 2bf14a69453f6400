package org.kbuildlint.kbuild.graph;

import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/**
 * An object that goes into a module or into the image.
 *
 * @param owner the word of {@code obj-m} or {@code obj-y}: the object itself, or its composite
 */
public record Link(Folder folder, Word owner, boolean isModule, Word part) {
  public String path() {
    return TreePaths.join(folder.path(), part.text());
  }

  public String ownersPath() {
    return TreePaths.join(folder.path(), owner.text());
  }

  /** The line that puts the object in its list. A variable may have brought it there. */
  public Location place() {
    Span line = part.written().site().span();
    return line.find(part.text()).orElse(line.location());
  }

  public Condition whenMade() {
    return folder.whenBuilt(owner, isModule).and(part.condition());
  }
}
