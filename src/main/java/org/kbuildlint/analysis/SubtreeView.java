package org.kbuildlint.analysis;

import java.util.SortedMap;
import java.util.TreeMap;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * The folder of a tree that a user has asked about. The engine's paths start at the tree, and the
 * user's at the folder.
 */
public record SubtreeView(String folder) {
  public static final SubtreeView WHOLE = new SubtreeView("");

  public boolean isWhole() {
    return folder.isEmpty();
  }

  public boolean holds(String path) {
    return TreePaths.isWithin(path, folder);
  }

  /** A path of the user's, from the top of the tree. */
  public String inTree(String path) {
    return isWhole() ? path : TreePaths.join(folder, path);
  }

  /** A path of the tree, from the folder. It starts with {@code ../} if it lies elsewhere. */
  public String shown(String path) {
    return isWhole() ? path : TreePaths.relativeTo(folder, path);
  }

  public Location shown(Location place) {
    return new Location(shown(place.path()), place.line(), place.column(), place.length());
  }

  public Note shown(Note note) {
    return note.at(shown(note.location()));
  }

  /** The entries for the folder's files, by their shown paths. */
  public <V> SortedMap<String, V> shown(SortedMap<String, V> byPath) {
    if (isWhole()) {
      return byPath;
    }
    SortedMap<String, V> own = new TreeMap<>();
    byPath.subMap(folder + "/", folder + "0").forEach((path, value) -> own.put(shown(path), value));
    return own;
  }
}
