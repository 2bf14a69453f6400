package org.kbuildlint.sonar.scanner;

import java.util.Optional;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;
import org.sonar.api.batch.fs.FileSystem;
import org.sonar.api.batch.fs.InputFile;

/** The scanner's files by their path in the tree. Its index may lack some that the tree has. */
final class IndexedFiles {
  private final FileSystem fileSystem;
  private final String root;

  /** The root is the way from the project to the tree. */
  IndexedFiles(FileSystem fileSystem, String root) {
    this.fileSystem = fileSystem;
    this.root = root;
  }

  String inProject(String path) {
    return TreePaths.join(root, path);
  }

  Location inProject(Location place) {
    return new Location(inProject(place.path()), place.line(), place.column(), place.length());
  }

  Optional<InputFile> find(String path) {
    return Optional.ofNullable(
        fileSystem.inputFile(fileSystem.predicates().hasRelativePath(inProject(path))));
  }
}
