package org.kbuildlint.logic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds what we assume of Sat4j. */
class SatSolverTest {
  private final SatSolver solver = new SatSolver();

  /**
   * A literal that asks for one more pigeon than there are holes, which takes many conflicts to
   * refute.
   */
  private int crowded(int holes) {
    int asked = solver.newVariable();
    int[][] sits = new int[holes + 1][];
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
      sits[pigeon] = IntStream.generate(solver::newVariable).limit(holes).toArray();
      solver.require(IntStream.concat(IntStream.of(-asked), IntStream.of(sits[pigeon])).toArray());
      for (int other = 0; other < pigeon; other++) {
        for (int hole = 0; hole < holes; hole++) {
          solver.require(-sits[pigeon][hole], -sits[other][hole]);
        }
      }
    }
    return asked;
  }

  @Test
  void givingUpIsNoAnswerAndLeavesTheSolverUsable() {
    int hard = crowded(12);
    assertThatThrownBy(() -> solver.solve(List.of(hard))).isInstanceOf(LimitException.class);
    assertThat(solver.solve(List.of(-hard))).isTrue();
    assertThat(solver.holds(hard)).isFalse();
  }

  @Test
  void eachQueryHasTheWholeBudget() {
    for (int query = 0; query < 60; query++) {
      assertThat(solver.solve(List.of(crowded(5)))).isFalse();
    }
  }

  @Test
  void contradictionAmongClausesIsFinal() {
    int literal = solver.newVariable();
    solver.require(literal);
    solver.require(-literal);
    assertThat(solver.solve(List.of())).isFalse();
    assertThat(solver.core(List.of(literal))).isEmpty();
  }

  @Test
  void contradictionAmongAssumptionsIsNot() {
    int literal = solver.newVariable();
    int other = solver.newVariable();
    assertThat(solver.minimalCore(List.of(other, literal, -literal)))
        .containsExactly(literal, -literal);
    assertThat(solver.solve(List.of(literal, literal))).isTrue();
  }

  @Test
  void assumptionThatNoClauseMentionsHoldsInTheSolution() {
    int free = solver.newVariable();
    assertThat(solver.solve(List.of(free))).isTrue();
    assertThat(solver.holds(free)).isTrue();
  }
}
