package org.kbuildlint.make.shell;

/** The output of a command cannot be worked out. */
final class Unsupported extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Unsupported() {
    super(null, null, false, false);
  }

  static void unless(boolean isSupported) {
    if (!isSupported) {
      throw new Unsupported();
    }
  }
}
