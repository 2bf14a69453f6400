package org.kbuildlint.make.syntax;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** GNU make's functions, each with the least and the most arguments that it takes. */
public enum Builtin {
  ABSPATH(1, 1),
  ADDPREFIX(2, 2),
  ADDSUFFIX(2, 2),
  AND(1, Integer.MAX_VALUE),
  BASENAME(1, 1),
  CALL(1, Integer.MAX_VALUE),
  DIR(1, 1),
  ERROR(1, 1),
  EVAL(1, 1),
  FILE(1, 2),
  FILTER(2, 2),
  FILTER_OUT(2, 2),
  FINDSTRING(2, 2),
  FIRSTWORD(1, 1),
  FLAVOR(1, 1),
  FOREACH(3, 3),
  GUILE(1, 1),
  IF(2, 3),
  INFO(1, 1),
  INTCMP(2, 5),
  JOIN(2, 2),
  LASTWORD(1, 1),
  LET(3, 3),
  NOTDIR(1, 1),
  OR(1, Integer.MAX_VALUE),
  ORIGIN(1, 1),
  PATSUBST(3, 3),
  REALPATH(1, 1),
  SHELL(1, 1),
  SORT(1, 1),
  STRIP(1, 1),
  SUBST(3, 3),
  SUFFIX(1, 1),
  VALUE(1, 1),
  WARNING(1, 1),
  WILDCARD(1, 1),
  WORD(2, 2),
  WORDLIST(3, 3),
  WORDS(1, 1);

  private static final Map<String, Builtin> BY_NAME = new HashMap<>();

  static {
    for (Builtin function : values()) {
      BY_NAME.put(function.toString(), function);
    }
  }

  public final int least;
  final int most;

  Builtin(int least, int most) {
    this.least = least;
    this.most = most;
  }

  /** Null if there is none. */
  public static @Nullable Builtin named(String name) {
    return BY_NAME.get(name);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
