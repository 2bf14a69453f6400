package org.kbuildlint.make;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Value;

/** The variables that a run of make starts with. */
@FunctionalInterface
public interface Environment {
  /**
   * A variable that is there from the start.
   *
   * @param defined when it is there at all
   */
  record Given(Value value, Condition defined, Origin origin) {
    public static Given of(Value value, Origin origin) {
      return new Given(value, Condition.TRUE, origin);
    }
  }

  /** Where a variable comes from. */
  enum Origin {
    /** Only {@code override} changes it, and sub-makes get it too. */
    COMMAND_LINE,
    /** Sub-makes get it, with any changes. */
    ENVIRONMENT,
    /** As if a file had set it that every sub-make reads anew. */
    FILE
  }

  /** Null if there is no such variable. */
  @Nullable Given find(String name);

  /** This environment with more variables, which hide its own. */
  default Environment with(Map<String, Value> values, Origin origin) {
    return values.isEmpty()
        ? this
        : name -> values.containsKey(name) ? Given.of(values.get(name), origin) : find(name);
  }
}
