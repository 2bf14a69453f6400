package org.kbuildlint.source;

/** The files that get a class. */
public final class Sources {
  private Sources() {}

  /** Whether a name is that of a C or assembly file. */
  public static boolean isSource(String name) {
    return name.endsWith(".c") || name.endsWith(".S");
  }
}
