package org.kbuildlint.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** What the process's standard output is connected to. */
final class StandardOutput {
  private static final int KIND_BITS = 0xF000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xC000;

  private StandardOutput() {}

  /**
   * A write to a pipe fails only when its reader has had enough, as {@code head} does. Java tells
   * that from a full disk by nothing but a message in the user's language.
   */
  static boolean isPipe() {
    try {
      int kind = (int) Files.getAttribute(Path.of("/dev/stdout"), "unix:mode") & KIND_BITS;
      return kind == PIPE || kind == SOCKET;
    } catch (IOException | UnsupportedOperationException notOnThisSystem) {
      return false;
    }
  }
}
