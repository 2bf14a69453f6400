package org.kbuildlint.analysis.boards;

import java.util.Locale;

/** Whether a board compiles something. An earlier one is the weaker claim. */
public enum Certainty {
  NO,
  /** It hangs on the toolchain, on a macro that Kconfig does not set, or on the search path. */
  MAYBE,
  YES;

  /** The word that users see. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
