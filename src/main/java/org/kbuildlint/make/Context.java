package org.kbuildlint.make;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Value;

/**
 * Where and when text is expanded.
 *
 * @param condition the configurations that matter; the result may be anything outside them
 * @param time variables are read as they stood before this many assignments had been made
 * @param locals the innermost argument or loop variable, or null
 */
record Context(Condition condition, int time, @Nullable Local locals, @Nullable Site site) {
  /** The time of a statement that is being run, which sees all assignments so far. */
  static final int NOW = Integer.MAX_VALUE;

  /** A null name marks the start of a call, beyond which numbered arguments are hidden. */
  record Local(@Nullable String name, Value value, @Nullable Local outer) {}

  /** The statement that is being run. Only for what a statement alone can bring about. */
  Site statement() {
    return Objects.requireNonNull(site);
  }

  Context when(Condition also) {
    return also.isTrue() ? this : new Context(condition.and(also), time, locals, site);
  }

  Context within(Condition narrower) {
    return narrower == condition ? this : new Context(narrower, time, locals, site);
  }

  Context at(@Nullable Site other) {
    return new Context(condition, time, locals, other);
  }

  Context with(@Nullable String name, Value value) {
    return new Context(condition, time, new Local(name, value, locals), site);
  }

  /** Null if there is no such local. */
  @Nullable Value local(String name) {
    for (Local local = locals; local != null; local = local.outer) {
      if (local.name == null
          ? !name.isEmpty() && name.chars().allMatch(Character::isDigit)
          : local.name.equals(name)) {
        return local.value;
      }
    }
    return null;
  }
}
