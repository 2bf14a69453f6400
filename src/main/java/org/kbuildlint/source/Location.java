package org.kbuildlint.source;

import java.util.Comparator;

/**
 * A place in the tree.
 *
 * @param path relative to the tree, with {@code /}
 * @param line counted from 1; 0 stands for the whole file
 * @param column counted from 0, in characters
 * @param length in characters, within the line; 0 stands for the whole line
 */
public record Location(String path, int line, int column, int length)
    implements Comparable<Location> {
  private static final Comparator<Location> ORDER =
      Comparator.comparing(Location::path)
          .thenComparingInt(Location::line)
          .thenComparingInt(Location::column)
          .thenComparingInt(Location::length);

  public static Location ofFile(String path) {
    return new Location(path, 0, 0, 0);
  }

  public static Location ofLine(String path, int line) {
    return new Location(path, line, 0, 0);
  }

  public boolean isWholeFile() {
    return line == 0;
  }

  @Override
  public int compareTo(Location other) {
    return ORDER.compare(this, other);
  }

  @Override
  public String toString() {
    return isWholeFile() ? path : path + ":" + line;
  }
}
