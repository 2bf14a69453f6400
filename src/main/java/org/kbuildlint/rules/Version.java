package org.kbuildlint.rules;

/** The release of kbuildlint that is running. */
public final class Version {
  private Version() {}

  public static String current() {
    return Resources.text("version.txt").strip();
  }
}
