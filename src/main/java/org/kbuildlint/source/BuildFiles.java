package org.kbuildlint.source;

import java.io.IOException;

/** Where the text of build files comes from. A project may put its files together from parts. */
@FunctionalInterface
public interface BuildFiles {
  /** The exception's message is a plain reason that names no path. */
  String text(String path) throws IOException;

  /** The file as make gets it. */
  default String makeText(String path) throws IOException {
    return text(path);
  }

  /** The file as {@code conf} gets it. */
  default String kconfigText(String path) throws IOException {
    return text(path);
  }

  /** The file that stands in the tree for the one that the build names. */
  default String storedAs(String path) {
    return path;
  }
}
