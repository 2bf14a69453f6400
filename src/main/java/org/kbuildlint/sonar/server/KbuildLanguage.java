package org.kbuildlint.sonar.server;

import org.sonar.api.resources.AbstractLanguage;

/**
 * The language that the rules belong to. Two languages that claim one file abort a scan, so it
 * takes only the two names that mean nothing elsewhere. Issues on other files need no language.
 */
public final class KbuildLanguage extends AbstractLanguage {
  public static final String KEY = "kbuild";
  static final String PATTERNS = "**/Kbuild,**/Kconfig";

  public KbuildLanguage() {
    super(KEY, "Kbuild");
  }

  /** To some scanners, no suffix at all would mean every file. */
  @Override
  public String[] getFileSuffixes() {
    return new String[] {".kbuild"};
  }
}
