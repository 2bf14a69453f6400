package org.kbuildlint.analysis;

/** The tree is not built with Kbuild, so there is nothing to analyse. */
public final class NotKbuildTreeException extends UsageException {
  private static final long serialVersionUID = 1L;

  public NotKbuildTreeException(String why) {
    super("not a Kbuild tree: " + why);
  }
}
