package org.kbuildlint.preprocessor;

import java.util.Map;
import java.util.Optional;

/** A question about one macro. */
public record MacroQuery(Kind kind, String name) implements Expr {
  /** What is asked. */
  public enum Kind {
    /** The name stands by itself, for its number. */
    VALUE,
    DEFINED,
    ENABLED,
    BUILTIN,
    MODULE,
    REACHABLE,
    /** U-Boot's {@code CONFIG_IS_ENABLED}, which adds the prefix of the stage that is built. */
    ENABLED_IN_STAGE,
    /** U-Boot's {@code CONFIG_VAL}, which does the same. */
    VALUE_IN_STAGE;

    private static final Map<String, Kind> BY_MACRO =
        Map.of(
            "IS_ENABLED", ENABLED,
            "IS_BUILTIN", BUILTIN,
            "IS_MODULE", MODULE,
            "IS_REACHABLE", REACHABLE,
            "CONFIG_IS_ENABLED", ENABLED_IN_STAGE,
            "CONFIG_VAL", VALUE_IN_STAGE);

    public static Optional<Kind> askedBy(String macro) {
      return Optional.ofNullable(BY_MACRO.get(macro));
    }

    public boolean isStaged() {
      return this == ENABLED_IN_STAGE || this == VALUE_IN_STAGE;
    }
  }
}
