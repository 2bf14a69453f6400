package org.kbuildlint.source;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The lines of the few files that findings point at, each read once. */
public final class FileLines {
  private final SourceTree tree;
  private final Map<String, List<String>> files = new HashMap<>();

  public FileLines(SourceTree tree) {
    this.tree = tree;
  }

  /** None for a file that cannot be read; the analysis has reported that. */
  public List<String> of(String path) {
    return files.computeIfAbsent(path, this::read);
  }

  private List<String> read(String path) {
    try {
      return List.of(tree.text(path).split("\n"));
    } catch (IOException unreadable) {
      return List.of();
    }
  }

  /** The first of the lines that backslashes join to this one. */
  public int statementStart(Location location) {
    int line = location.line();
    while (text(location.path(), line - 1).endsWith("\\")) {
      line--;
    }
    return line;
  }

  /** The last of the lines that backslashes join to this one. */
  public int statementEnd(Location location) {
    int line = location.line();
    while (text(location.path(), line).endsWith("\\")) {
      line++;
    }
    return line;
  }

  /** Empty for a line that the file does not have. */
  public String text(String path, int line) {
    List<String> lines = of(path);
    return line >= 1 && line <= lines.size() ? lines.get(line - 1) : "";
  }
}
