package org.kbuildlint.logic;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Takes some atoms out of conditions. It remembers its work, so keep one for many conditions. */
public final class Restriction {
  /** What becomes of an atom. */
  public enum Fate {
    KEPT,
    TRUE,
    FALSE,
    /** The result holds wherever some value of the atom makes the condition hold. */
    EITHER
  }

  private final Function<Atom, Fate> fates;
  private final Map<Condition, Condition> done = new ConcurrentHashMap<>();

  public Restriction(Function<Atom, Fate> fates) {
    this.fates = fates;
  }

  public Condition apply(Condition condition) {
    return condition.isConstant()
        ? condition
        : restrict(Conditions.forBoth(condition, condition).own(condition));
  }

  private Condition restrict(Condition condition) {
    if (condition.isConstant()) {
      return condition;
    }
    Condition result = done.get(condition);
    if (result == null) {
      result =
          switch (fates.apply(condition.atom())) {
            case TRUE -> restrict(condition.when(true));
            case FALSE -> restrict(condition.when(false));
            case EITHER -> restrict(condition.when(true)).or(restrict(condition.when(false)));
            case KEPT -> rebuild(condition);
          };
      done.put(condition, result);
    }
    return result;
  }

  private Condition rebuild(Condition condition) {
    Condition whenTrue = restrict(condition.when(true));
    Condition whenFalse = restrict(condition.when(false));
    if (whenTrue == condition.when(true) && whenFalse == condition.when(false)) {
      return condition;
    }
    return condition.table().withBranches(condition, whenTrue, whenFalse);
  }
}
