package org.kbuildlint.analysis;

import java.util.Locale;

/** What a source file is to the build. A file gets the first class that fits. */
public enum FileClass {
  UNIT,
  LIBRARY,
  HOST_PROGRAM,
  EXTRA_TARGET,
  INCLUDED,
  UNKNOWN,
  OUTSIDE,
  DEAD,
  TEMPLATE,
  ORPHAN;

  /** The name that users see, such as {@code host-program}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether some configuration compiles the file through an {@code obj-} or {@code lib-} list. */
  public boolean isUnit() {
    return this == UNIT || this == LIBRARY;
  }

  /** Whether some configuration hands the file to a compiler. */
  public boolean isBuilt() {
    return compareTo(INCLUDED) <= 0;
  }

  /** Whether it is proved that none does, though the file is Kbuild's. */
  public boolean isNeverBuilt() {
    return this == DEAD || this == ORPHAN;
  }
}
