package org.kbuildlint.make;

import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.LimitException;

/** Bounds the work of one run of make. It counts steps, not time, so results repeat. */
final class Budget {
  private static final long MAX_STEPS = 6_000_000;

  /** A step of the decision diagrams costs far less than one of ours. */
  private static final int DIAGRAM_STEPS_PER_STEP = 8;

  private final Conditions conditions;
  private long spent;
  private long diagramStepsSeen;
  private long nextCheck;

  Budget(Conditions conditions) {
    this.conditions = conditions;
    resume();
  }

  /** What others did with the conditions meanwhile is not charged to this run. */
  void resume() {
    diagramStepsSeen = conditions.steps();
  }

  void spend(int steps) {
    spent += steps;
    if (spent >= nextCheck) {
      long diagramSteps = conditions.steps();
      spent += (diagramSteps - diagramStepsSeen) / DIAGRAM_STEPS_PER_STEP;
      diagramStepsSeen = diagramSteps;
      nextCheck = spent + 64;
    }
    if (isSpent()) {
      throw new LimitException("evaluation takes more than " + MAX_STEPS + " steps");
    }
  }

  boolean isSpent() {
    return spent > MAX_STEPS;
  }
}
