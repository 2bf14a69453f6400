package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.logic.Restriction.Fate;

/**
 * A condition that decides its atoms by name. Among equally good examples and conflicts, the
 * solver's choice follows the shape of its goal, and a condition's own shape follows the order in
 * which its atoms were made.
 */
final class OrderedGoal implements Search.Goal {
  /** Summed over the decisions. In the order of names, a condition can grow exponentially. */
  private static final int MAX_ATOMS = 50_000;

  private record Decision(SymbolAtom atom, Condition whenTrue, Condition whenFalse) {}

  private final Condition whole;

  /** For every condition below the whole, but the two constants. */
  private final Map<Condition, Decision> decisions = new HashMap<>();

  private int atomsLeft = MAX_ATOMS;

  private OrderedGoal(Condition whole) {
    this.whole = whole;
    split(whole);
  }

  /** A condition that is too large to reorder is taken as it is. */
  static Search.Goal of(Condition condition) {
    try {
      return new OrderedGoal(condition);
    } catch (LimitException tooLarge) {
      return logic -> logic.truthOf(condition);
    }
  }

  private void split(Condition condition) {
    if (condition.isConstant() || decisions.containsKey(condition)) {
      return;
    }
    List<SymbolAtom> atoms = SymbolAtom.in(condition);
    atomsLeft -= atoms.size();
    if (atomsLeft < 0) {
      throw new LimitException("a condition is too large to reorder");
    }
    SymbolAtom first = atoms.get(0);
    Decision decision =
        new Decision(
            first, given(condition, first, Fate.TRUE), given(condition, first, Fate.FALSE));
    decisions.put(condition, decision);
    split(decision.whenTrue);
    split(decision.whenFalse);
  }

  private static Condition given(Condition condition, SymbolAtom decided, Fate fate) {
    return new Restriction(atom -> atom.equals(decided) ? fate : Fate.KEPT).apply(condition);
  }

  @Override
  public int truthIn(Semantics logic) {
    return truthOf(whole, logic, new HashMap<>());
  }

  private int truthOf(Condition condition, Semantics logic, Map<Condition, Integer> known) {
    Decision decision = decisions.get(condition);
    if (decision == null) {
      return condition.isTrue() ? Semantics.TRUE : Semantics.FALSE;
    }
    Integer truth = known.get(condition);
    if (truth == null) {
      int test = logic.truthOf(decision.atom);
      truth =
          logic.choose(
              test,
              test == Semantics.FALSE ? Semantics.FALSE : truthOf(decision.whenTrue, logic, known),
              test == Semantics.TRUE ? Semantics.FALSE : truthOf(decision.whenFalse, logic, known));
      known.put(condition, truth);
    }
    return truth;
  }
}
