package org.kbuildlint.sonar.issues;

import java.util.Optional;
import org.kbuildlint.report.ProjectPaths;
import org.kbuildlint.source.Location;
import org.sonar.api.batch.fs.FileSystem;
import org.sonar.api.batch.fs.InputFile;

/** The scanner's files by their path in the tree. Its index may lack some that the tree has. */
public final class IndexedFiles {
  private final FileSystem fileSystem;
  private final ProjectPaths paths;

  /** The root is the way from the project to the tree. */
  public IndexedFiles(FileSystem fileSystem, String root) {
    this.fileSystem = fileSystem;
    this.paths = new ProjectPaths(root);
  }

  public ProjectPaths paths() {
    return paths;
  }

  public String inProject(String path) {
    return paths.inProject(path);
  }

  public Location inProject(Location place) {
    return paths.inProject(place);
  }

  public Optional<InputFile> find(String path) {
    return findInProject(inProject(path));
  }

  public Optional<InputFile> findInProject(String path) {
    return Optional.ofNullable(fileSystem.inputFile(fileSystem.predicates().hasRelativePath(path)));
  }
}
