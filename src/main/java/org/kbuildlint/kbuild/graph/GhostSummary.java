package org.kbuildlint.kbuild.graph;

import org.kbuildlint.kbuild.project.BuildAtom;
import org.kbuildlint.kbuild.project.BuildAtom.Allowance;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;

/**
 * Forgets which ghosts a condition hangs on, and keeps whether it needs a switch or any other.
 * Verdicts ask no more than that, and the ways through many ghosts multiply when they are added up.
 */
final class GhostSummary {
  private final Restriction asWritten = ghosts(Fate.FALSE, Fate.FALSE);
  private final Restriction switched = ghosts(Fate.EITHER, Fate.FALSE);
  private final Restriction listed = ghosts(Fate.EITHER, Fate.EITHER);
  private final Condition anySwitch;
  private final Condition never;

  GhostSummary(Conditions conditions, Condition never) {
    this.anySwitch = Allowance.of(conditions, Allowance.Kind.ANY_SWITCH, "");
    this.never = never;
  }

  private static Restriction ghosts(Fate switches, Fate others) {
    return new Restriction(
        atom ->
            atom instanceof BuildAtom.Ghost ghost
                ? ghost.isSwitch() ? switches : others
                : Fate.KEPT);
  }

  Condition of(Condition condition) {
    return asWritten
        .apply(condition)
        .or(switched.apply(condition).and(anySwitch))
        .or(listed.apply(condition).and(never));
  }
}
