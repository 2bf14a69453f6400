package org.kbuildlint.make.value;

import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.LimitException;

/** Bounds the work of one run of make. It counts steps, not time, so results repeat. */
public final class Budget {
  private static final long MAX_STEPS = 6_000_000;

  /** A step of the decision diagrams costs far less than one of ours. */
  private static final int DIAGRAM_STEPS_PER_STEP = 8;

  private final Conditions conditions;
  private long spent;
  private long diagramStepsSeen;
  private long nextCheck;

  public Budget(Conditions conditions) {
    this.conditions = conditions;
    resume();
  }

  /** What others did with the conditions meanwhile is not charged to this run. */
  public void resume() {
    diagramStepsSeen = conditions.steps();
  }

  public void spend(int steps) {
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

  public boolean isSpent() {
    return spent > MAX_STEPS;
  }
}
