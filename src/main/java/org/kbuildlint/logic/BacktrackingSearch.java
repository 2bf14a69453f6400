package org.kbuildlint.logic;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether some inputs make a literal of a large circuit hold, and looks at as little of it
 * as will do. It works back from the goal, but only through what fails in a {@link Simulation}, so
 * inputs that it finds are a true witness. A choice that ends in a {@link Nogood} is taken back,
 * with all later ones that have no part in it.
 *
 * <p>A tree asks tens of thousands of such questions, and nearly all take fewer steps than it would
 * to set up a solver. The few that take many are left open, for the solver.
 */
public final class BacktrackingSearch {
  /** How a search ends. */
  public enum Outcome {
    MET,
    REFUTED,
    /** The definitions are circular, or the question is too hard for this method. */
    OPEN
  }

  /** Counted in demands that are looked at, so that every machine gives the same answers. */
  private static final int MAX_WORK = 2_000_000;

  /** The depth from which a disjunction is put off until the inputs have been set. */
  private static final int LONG_WAY = 50;

  private static final int NO_PLACE = -1;

  private final Simulation simulation;
  private final Circuit circuit;
  private final GoalTrail demands;
  private final Refutation refutation;
  private boolean isSimulating;
  private int work;

  /** What it learns from one goal serves the next. */
  public BacktrackingSearch(Simulation simulation) {
    this.simulation = simulation;
    circuit = simulation.circuit;
    demands = new GoalTrail(circuit);
    refutation = new Refutation(simulation);
  }

  public Outcome run(int goal) {
    work = 0;
    isSimulating = false;
    try {
      Nogood nogood = demand(goal, 0, true);
      nogood = nogood == null ? meetDemands() : nogood;
      if (nogood == null) {
        return simulation.holds(goal) ? Outcome.MET : Outcome.OPEN;
      }
      return refutation.accepts(demands.tracedBack(nogood, 0), goal)
          ? Outcome.REFUTED
          : Outcome.OPEN;

    } catch (LimitException e) {
      return Outcome.OPEN;
    } finally {
      demands.keep(0);
    }
  }

  /**
   * For the goal that has just been met: the names of the inputs that are true, once each that it
   * can do without is false.
   */
  public List<Object> leastInputs(int goal) {
    List<Integer> needed = simulation.trueInputs();
    for (boolean hasShrunk = true; hasShrunk; ) {
      hasShrunk = needed.removeIf(input -> canSpare(input, goal));
    }
    return needed.stream().map(circuit::nameOf).toList();
  }

  private boolean canSpare(int input, int goal) {
    simulation.set(input, false);
    boolean isMet = surelyHolds(goal);
    simulation.set(input, !isMet);
    return isMet;
  }

  private boolean surelyHolds(int literal) {
    try {
      return simulation.holds(literal);
    } catch (LimitException circular) {
      return false;
    }
  }

  /** The names of the variables whose definitions the last refutation drew on. */
  public List<Object> premises() {
    return refutation.namesOfPremises();
  }

  /** That of the last refutation. */
  public Proof proof() {
    return refutation.proof();
  }

  /**
   * What a variable needs in order to be true is demanded at once, whether it holds or not: there
   * is little of it, and most clashes lie there. What lies behind a rival or a false variable is
   * long, and waits until it fails.
   */
  private @Nullable Nogood demand(int literal, int cause, boolean isEager) {
    if (literal == SatSolver.TRUE || demands.has(literal)) {
      return null;
    }
    Nogood nogood = demands.add(literal, cause);
    if (nogood != null || literal < 0) {
      return nogood;
    }
    boolean passesOn =
        circuit.isConjunction(literal)
            ? isEager && circuit.rivalryOf(literal) == Circuit.NO_RIVALRY
            : !isInput(literal);
    return passesOn ? passOn(demands.size() - 1, true) : null;
  }

  private boolean isInput(int literal) {
    return !circuit.isConjunction(Math.abs(literal))
        && simulation.meaningOf(literal) == Simulation.INPUT;
  }

  /** For a conjunction, or a variable with a definition. */
  private @Nullable Nogood passOn(int place, boolean isEager) {
    int literal = demands.literalAt(place);
    demands.passOn(place);
    if (!circuit.isConjunction(literal)) {
      return demand(simulation.meaningOf(literal), place, isEager);
    }
    Nogood nogood = demand(circuit.shallowOperand(literal), place, isEager);
    return nogood != null ? nogood : demand(circuit.deepOperand(literal), place, isEager);
  }

  /** Null once they all hold. */
  private @Nullable Nogood meetDemands() {
    if (!isSimulating) {
      int forced = forcedChoice();
      if (forced != NO_PLACE) {
        return choose(forced, false);
      }
      isSimulating = true;
      simulation.clearInputs();
      setInputs();
    }
    while (true) {
      Nogood nogood = passOnFailures();
      if (nogood != null) {
        return nogood;
      }
      int choice = easiestChoice();
      // The inputs that are demanded already may settle a long list of ways.
      if (choice != NO_PLACE && effortOf(choice) < LONG_WAY || !setInputs()) {
        return choice == NO_PLACE ? null : choose(choice, true);
      }
    }
  }

  /** Those that leave no choice. */
  private @Nullable Nogood passOnFailures() {
    spend(demands.size());
    Nogood nogood = null;
    for (int place = 0; place < demands.size() && nogood == null; place++) {
      int literal = demands.literalAt(place);
      if (!demands.isPassedOn(place)
          && !circuit.isConjunction(-literal)
          && !simulation.holds(literal)
          && !isInput(literal)) {
        nogood = passOn(place, false);
      }
    }
    return nogood;
  }

  private void spend(int steps) {
    work += steps;
    if (work > MAX_WORK) {
      throw new LimitException("the pursuit is too long");
    }
  }

  /** Of the disjunctions that fail, the one that is soonest settled. */
  private int easiestChoice() {
    int easiest = NO_PLACE;
    int least = Integer.MAX_VALUE;
    for (int place = 0; place < demands.size() && least > 0; place++) {
      int literal = demands.literalAt(place);
      if (!demands.isPassedOn(place)
          && circuit.isConjunction(-literal)
          && !simulation.holds(literal)
          && isOpen(-literal)
          && effortOf(place) < least) {
        easiest = place;
        least = effortOf(place);
      }
    }
    return easiest;
  }

  private int effortOf(int choice) {
    int conjunction = -demands.literalAt(choice);
    return hasOneWay(conjunction) ? 0 : circuit.depthOf(conjunction);
  }

  private boolean hasOneWay(int conjunction) {
    return demands.has(circuit.shallowOperand(conjunction))
        || demands.has(circuit.deepOperand(conjunction));
  }

  /** Whether neither way to make a conjunction fail is demanded yet. */
  private boolean isOpen(int conjunction) {
    return !demands.has(-circuit.shallowOperand(conjunction))
        && !demands.has(-circuit.deepOperand(conjunction));
  }

  /**
   * A disjunction that has only one way left. Following these first often spares the simulation.
   */
  private int forcedChoice() {
    spend(demands.size());
    for (int place = 0; place < demands.size(); place++) {
      int conjunction = -demands.literalAt(place);
      if (circuit.isConjunction(conjunction) && hasOneWay(conjunction) && isOpen(conjunction)) {
        return place;
      }
    }
    return NO_PLACE;
  }

  /** Sets them as demanded, and returns whether any has changed. */
  private boolean setInputs() {
    boolean hasChanged = false;
    for (int place = 0; place < demands.size(); place++) {
      int literal = demands.literalAt(place);
      if (!demands.isPassedOn(place) && isInput(literal)) {
        hasChanged |= simulation.set(Math.abs(literal), literal > 0);
      }
    }
    return hasChanged;
  }

  /** Meets the demands by way of one operand of a disjunction, or else of the other. */
  private @Nullable Nogood choose(int place, boolean fails) {
    int disjunction = demands.literalAt(place);
    int first = -circuit.shallowOperand(-disjunction);
    int second = -circuit.deepOperand(-disjunction);
    if (demands.has(-second)) {
      second = first;
      first = -circuit.deepOperand(-disjunction);
    }
    Nogood ofFirst = attempt(first, place, fails);
    if (ofFirst == null || !ofFirst.involves(first)) {
      return ofFirst;
    }
    Nogood ofSecond = attempt(second, place, fails);
    if (ofSecond == null || !ofSecond.involves(second)) {
      return ofSecond;
    }
    Nogood nogood = Nogood.ofBoth(disjunction, first, ofFirst, second, ofSecond);
    demands.remember(disjunction, nogood);
    return nogood;
  }

  private @Nullable Nogood attempt(int operand, int cause, boolean fails) {
    int place = demands.size();
    spend(1);
    demands.passOn(cause);
    Nogood nogood = demand(operand, cause, true);
    if (nogood == null) {
      // A list of hundreds of selects is a chain of disjunctions.
      boolean goesOn = fails && circuit.isConjunction(-operand) && isOpen(-operand);
      nogood = goesOn ? choose(place, true) : meetDemands();
    }
    if (nogood == null) {
      return null;
    }
    Nogood traced = demands.tracedBack(nogood, place);
    demands.keep(place);
    if (traced.involves(operand)) {
      demands.remember(operand, traced);
    }
    return traced;
  }
}
