package org.kbuildlint.make.value;

import java.util.function.Supplier;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.LimitException;

/** Bounds the work of one run of make. It counts steps, not time, so results repeat. */
public final class Budget {
  private static final long MAX_STEPS = 6_000_000;
  private static final int MAX_NODES = 1_000_000;

  /** A step of the decision diagrams costs far less than one of ours. */
  private static final int DIAGRAM_STEPS_PER_STEP = 8;

  private final Conditions conditions;

  /** Starts below zero by the steps that the diagrams had taken before. */
  private long spent;

  /** The conditions must be the run's own. */
  public Budget(Conditions conditions) {
    this.conditions = conditions;
    spent = -diagramSteps();
    conditions.allowNodes(MAX_NODES);
  }

  private long diagramSteps() {
    return conditions.steps() / DIAGRAM_STEPS_PER_STEP;
  }

  /** Does work on a whole budget of its own, and charges none of it to this one. */
  public <T> T apart(Supplier<T> work) {
    long before = spent + diagramSteps();
    int nodesLeft = conditions.allowNodes(MAX_NODES);
    spent = -diagramSteps();
    try {
      return work.get();
    } finally {
      spent = before - diagramSteps();
      conditions.allowNodes(nodesLeft);
    }
  }

  public void spend(int steps) {
    spent += steps;
    if (isSpent()) {
      throw new LimitException("evaluation takes more than " + MAX_STEPS + " steps");
    }
  }

  public boolean isSpent() {
    return spent + diagramSteps() > MAX_STEPS;
  }
}
