package org.kbuildlint.sonar.issues;

import java.util.Optional;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;
import org.sonar.api.batch.fs.FileSystem;
import org.sonar.api.batch.fs.InputFile;

/** The scanner's files by their path in the tree. Its index may lack some that the tree has. */
public final class IndexedFiles {
  private final FileSystem fileSystem;
  private final String root;

  /** The root is the way from the project to the tree. */
  public IndexedFiles(FileSystem fileSystem, String root) {
    this.fileSystem = fileSystem;
    this.root = root;
  }

  public String inProject(String path) {
    return TreePaths.join(root, path);
  }

  /** The way back from {@link #inProject(String)}, for a path in the tree. */
  public String inTree(String path) {
    return path.startsWith(root + "/") ? path.substring(root.length() + 1) : path;
  }

  public Location inProject(Location place) {
    return new Location(inProject(place.path()), place.line(), place.column(), place.length());
  }

  public Optional<InputFile> find(String path) {
    return Optional.ofNullable(
        fileSystem.inputFile(fileSystem.predicates().hasRelativePath(inProject(path))));
  }
}
