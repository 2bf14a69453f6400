package org.kbuildlint.kbuild.project;

import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;

/** Takes the switches out of the conditions of one table. It remembers its work. */
public final class Switches {
  static final Allowance ANY = new Allowance(Allowance.Kind.ANY_SWITCH, "");

  private final Conditions conditions;
  private final Restriction asWritten =
      new Restriction(atom -> BuildAtom.isSwitch(atom) ? Fate.FALSE : Fate.KEPT);
  private final Restriction either =
      new Restriction(atom -> BuildAtom.isSwitch(atom) ? Fate.EITHER : Fate.KEPT);

  public Switches(Conditions conditions) {
    this.conditions = conditions;
  }

  /** What is left with every switch as the tree sets it. */
  public Condition asWritten(Condition condition) {
    return asWritten.apply(condition);
  }

  /**
   * The same, or else some switch is turned and the rest allows it. A switch only keeps files
   * alive, so no verdict needs to know which one.
   */
  public Condition coarsened(Condition condition) {
    Condition exact = asWritten.apply(condition);
    return exact == condition ? exact : exact.or(conditions.of(ANY).and(either.apply(condition)));
  }
}
