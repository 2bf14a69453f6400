package org.kbuildlint.source;

import java.io.IOException;

/** Where the text of build files comes from. A project may put its files together from parts. */
@FunctionalInterface
public interface BuildFiles {
  int MAX_MEBIBYTES = 12;

  /** The exception's message is a plain reason that names no path. */
  String text(String path) throws IOException;

  /**
   * The text of a file as it is stored, which for a build file has a tighter bound than for a
   * source.
   */
  static String bounded(SourceTree tree, String path) throws IOException {
    byte[] bytes = tree.bytes(path);
    if (bytes.length > MAX_MEBIBYTES << 20) {
      throw new IOException("the file is larger than " + MAX_MEBIBYTES + " MiB");
    }
    return Decoding.text(bytes);
  }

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

  /**
   * Whether a {@code source} with this pattern stands for a step that joins files before conf runs.
   */
  default boolean isJoinedBeforehand(String pattern) {
    return false;
  }
}
