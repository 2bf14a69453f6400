package org.kbuildlint.analysis.references;

import org.kbuildlint.analysis.references.Constness.Value;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.Condition;

/**
 * What it takes to come from the start of a definition to a token in it.
 *
 * @param tested a bit for each parameter that a test on the way draws on
 * @param deciding the same for the tests that draw on nothing else
 */
record Way(AllOf open, long tested, long deciding) {
  static final Way OPEN = new Way(AllOf.TRUE, 0, 0);
  static final Way CLOSED = new Way(AllOf.FALSE, 0, 0);

  /**
   * The way past a test that draws on a value.
   *
   * @param decides whether the test draws on nothing else
   */
  static Way past(Value value, boolean decides) {
    return decides && value.isConstant()
        ? CLOSED
        : new Way(
            value.real(), value.parameters(), decides && !value.varies() ? value.parameters() : 0);
  }

  Way and(Way other) {
    return new Way(open.and(other.open), tested | other.tested, deciding | other.deciding);
  }

  Way when(Condition also) {
    return when(AllOf.of(also));
  }

  Way when(AllOf also) {
    return new Way(open.and(also), tested, deciding);
  }
}
