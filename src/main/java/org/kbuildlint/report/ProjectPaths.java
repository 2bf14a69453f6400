package org.kbuildlint.report;

import org.apache.commons.lang3.Strings;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * Turns paths in a tree into paths in the project that holds it, and back.
 *
 * @param root the way from the project to the tree
 */
public record ProjectPaths(String root) {
  /** For a reader who knows the tree alone. */
  public static final ProjectPaths OF_TREE = new ProjectPaths("");

  public String inProject(String path) {
    return TreePaths.join(root, path);
  }

  public Location inProject(Location place) {
    return new Location(inProject(place.path()), place.line(), place.column(), place.length());
  }

  public Note inProject(Note note) {
    return new Note(inProject(note.location()), note.message());
  }

  public String inTree(String path) {
    return path.equals(root) ? "" : Strings.CS.removeStart(path, root + "/");
  }
}
