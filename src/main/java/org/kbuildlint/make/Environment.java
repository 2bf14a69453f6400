package org.kbuildlint.make;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Value;

/** The variables that a run of make starts with. */
@FunctionalInterface
public interface Environment {
  /**
   * A variable that is there from the start.
   *
   * @param defined when it is there at all
   * @param owner the run whose unknown pieces and conditions it is in; null if it has none, or
   *     those of the run that asks
   */
  record Given(Value value, Condition defined, Origin origin, @Nullable Unknowns owner) {
    public static Given of(Value value, Origin origin) {
      return new Given(value, Condition.TRUE, origin, null);
    }

    /** The same as a run with other pieces and conditions has it. */
    Given adoptedBy(Unknowns adopter) {
      return owner == null || owner == adopter
          ? this
          : new Given(
              value.adoptedBy(adopter, owner), adopter.conditions().own(defined), origin, adopter);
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

  /**
   * This environment, with all of its values marked as being in one owner's pieces and conditions.
   */
  default Environment ownedBy(Unknowns owner) {
    return name -> {
      Given given = find(name);
      return given == null || given.owner != null
          ? given
          : new Given(given.value, given.defined, given.origin, owner);
    };
  }

  /** The first of this and another environment that has the variable. */
  default Environment or(Environment other) {
    return name -> {
      Given given = find(name);
      return given != null ? given : other.find(name);
    };
  }

  /** This environment with more variables, which hide its own. */
  default Environment with(Map<String, Value> values, Origin origin) {
    return values.isEmpty()
        ? this
        : name -> values.containsKey(name) ? Given.of(values.get(name), origin) : find(name);
  }
}
