package org.kbuildlint.logic;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kbuildlint.logic.BacktrackingSearch.Outcome;

/** Expected values come from trying every input. */
class BacktrackingSearchTest {
  private static final int INPUTS = 8;
  private static final int VARIABLES = 32;

  /** A random formula over the variables, which are named by their numbers. */
  private record Formula(int variable, boolean isNegated, List<Formula> conjuncts) {
    static Formula below(int variables, int depth, Random random) {
      return new Formula(
          random.nextInt(variables),
          random.nextBoolean(),
          Stream.generate(() -> below(variables, depth - 1, random))
              .limit(depth == 0 ? 0 : random.nextInt(4))
              .toList());
    }

    boolean holds(boolean[] values) {
      return isNegated
          != (conjuncts.isEmpty()
              ? values[variable]
              : conjuncts.stream().allMatch(part -> part.holds(values)));
    }

    int in(Circuit circuit) {
      int plain =
          conjuncts.stream()
              .map(part -> part.in(circuit))
              .reduce(circuit::and)
              .orElseGet(() -> circuit.variable(variable, 0));
      return isNegated ? -plain : plain;
    }
  }

  private static List<Formula> definitions(Random random) {
    return IntStream.range(INPUTS, VARIABLES)
        .mapToObj(known -> Formula.below(known, 2, random))
        .toList();
  }

  private static Simulation simulationOf(List<Formula> definitions) {
    Circuit circuit = new Circuit();
    return new Simulation(
        circuit,
        name ->
            (int) name < INPUTS
                ? Simulation.INPUT
                : definitions.get((int) name - INPUTS).in(circuit));
  }

  private static boolean canHold(Formula goal, List<Formula> definitions) {
    return IntStream.range(0, 1 << INPUTS).anyMatch(inputs -> holds(goal, definitions, inputs));
  }

  private static boolean holds(Formula goal, List<Formula> definitions, int inputs) {
    boolean[] values = new boolean[VARIABLES];
    for (int i = 0; i < VARIABLES; i++) {
      values[i] = i < INPUTS ? (inputs >> i & 1) == 1 : definitions.get(i - INPUTS).holds(values);
    }
    return goal.holds(values);
  }

  @Test
  void theLeastInputsMeetTheGoalAndNoneCanBeSpared() {
    Random random = new Random(3);
    for (int found = 0; found < 300; ) {
      List<Formula> definitions = definitions(random);
      Formula goal = Formula.below(VARIABLES, 3, random);
      Simulation simulation = simulationOf(definitions);
      BacktrackingSearch backtracking = new BacktrackingSearch(simulation);
      int literal = goal.in(simulation.circuit);
      if (backtracking.run(literal) == Outcome.MET) {
        List<Integer> bits =
            backtracking.leastInputs(literal).stream().map(name -> 1 << (int) name).toList();
        int inputs = bits.stream().mapToInt(bit -> bit).sum();
        assertThat(holds(goal, definitions, inputs)).isTrue();
        assertThat(bits).noneMatch(bit -> holds(goal, definitions, inputs - bit));
        found += bits.size();
      }
    }
  }

  @Test
  void aHardQuestionIsLeftOpen() {
    int holes = 12;
    Circuit circuit = new Circuit();
    int goal = SatSolver.TRUE;
    for (int pigeon = 0; pigeon <= holes; pigeon++) {
      int isHomeless = SatSolver.TRUE;
      for (int hole = 0; hole < holes; hole++) {
        int sits = circuit.variable(List.of(pigeon, hole), 0);
        isHomeless = circuit.and(isHomeless, -sits);
        for (int other = 0; other < pigeon; other++) {
          goal = circuit.and(goal, -circuit.and(sits, circuit.variable(List.of(other, hole), 0)));
        }
      }
      goal = circuit.and(goal, -isHomeless);
    }

    assertThat(new BacktrackingSearch(new Simulation(circuit, name -> Simulation.INPUT)).run(goal))
        .isEqualTo(Outcome.OPEN);
  }

  @Test
  void everyAnswerIsRightWhateverWasAskedBefore() {
    Random random = new Random(1);
    List<Outcome> outcomes = new ArrayList<>();
    for (int model = 0; model < 150; model++) {
      List<Formula> definitions = definitions(random);
      Simulation simulation = simulationOf(definitions);
      BacktrackingSearch backtracking = new BacktrackingSearch(simulation);
      for (int question = 0; question < 30; question++) {
        Formula goal = Formula.below(VARIABLES, 3, random);
        Outcome outcome = backtracking.run(goal.in(simulation.circuit));
        assertThat(outcome).isEqualTo(canHold(goal, definitions) ? Outcome.MET : Outcome.REFUTED);
        outcomes.add(outcome);
      }
    }
    assertThat(outcomes).contains(Outcome.MET, Outcome.REFUTED);
  }

  @Test
  void aProofHoldsInAnotherModelOnlyIfTheGoalIsImpossibleThereToo() {
    Random random = new Random(2);
    List<Boolean> taken = new ArrayList<>();
    while (taken.size() < 1000) {
      List<Formula> definitions = new ArrayList<>(definitions(random));
      Formula goal = Formula.below(VARIABLES, 3, random);
      Simulation first = simulationOf(List.copyOf(definitions));
      BacktrackingSearch backtracking = new BacktrackingSearch(first);
      if (backtracking.run(goal.in(first.circuit)) == Outcome.REFUTED) {
        Proof proof = backtracking.proof();
        assertThat(proof.refutes(goal.in(first.circuit), first)).isTrue();
        List<Formula> others = definitions(random);
        random.ints(4, 0, others.size()).forEach(i -> definitions.set(i, others.get(i)));
        Simulation second = simulationOf(definitions);
        boolean holds = proof.refutes(goal.in(second.circuit), second);
        assertThat(holds && canHold(goal, definitions)).isFalse();
        taken.add(holds);
      }
    }
    assertThat(taken).contains(true, false);
  }

  @Test
  void rivalsExcludeEachOtherAndNothingElse() {
    Circuit circuit = new Circuit();
    Simulation simulation = new Simulation(circuit, name -> Simulation.INPUT);
    List<Integer> picks = new ArrayList<>();
    int undecided = SatSolver.TRUE;
    for (int i = 0; i < 300; i++) {
      picks.add(circuit.and(undecided, circuit.variable(i, 0)));
      undecided = circuit.and(undecided, -circuit.variable(i, 0));
    }
    circuit.noteRivals(picks);
    IntBinaryOperator anyOf =
        (from, to) ->
            -picks.subList(from, to).stream()
                .map(pick -> -pick)
                .reduce(SatSolver.TRUE, circuit::and);

    int apart = circuit.and(anyOf.applyAsInt(0, 150), anyOf.applyAsInt(150, 300));
    int overlapping = circuit.and(anyOf.applyAsInt(0, 151), anyOf.applyAsInt(150, 300));
    assertThat(new BacktrackingSearch(simulation).run(apart)).isEqualTo(Outcome.REFUTED);
    assertThat(new BacktrackingSearch(simulation).run(overlapping)).isEqualTo(Outcome.MET);
  }

  @Test
  void aDefinitionThatRestsOnItselfProvesNothing() {
    Circuit circuit = new Circuit();
    int paradox = circuit.variable("paradox", 0);
    int gate = circuit.variable("gate", 0);
    Simulation simulation =
        new Simulation(
            circuit, name -> name.equals("gate") ? Simulation.INPUT : circuit.and(gate, -paradox));

    assertThat(new BacktrackingSearch(simulation).run(paradox)).isEqualTo(Outcome.OPEN);
    assertThat(new BacktrackingSearch(simulation).run(gate)).isEqualTo(Outcome.MET);
  }

  @Test
  void anInputIsKeptIfOnlyACircleLiesBehindIt() {
    Circuit circuit = new Circuit();
    int latch = circuit.variable("latch", 1);
    int gate = circuit.variable("gate", 0);
    BacktrackingSearch backtracking =
        new BacktrackingSearch(
            new Simulation(
                circuit,
                name -> name.equals("gate") ? Simulation.INPUT : -circuit.and(-gate, -latch)));
    int both = circuit.and(latch, -circuit.and(-gate, latch));

    assertThat(backtracking.run(both)).isEqualTo(Outcome.MET);
    assertThat(backtracking.leastInputs(both)).containsExactly("gate");
  }

  /** Each is the first of some formulas to hold, so no two hold at once. */
  private static List<Formula> rivals(Random random) {
    List<Formula> rivals = new ArrayList<>();
    List<Formula> earlier = new ArrayList<>();
    for (int i = 0; i < 5; i++) {
      Formula next = Formula.below(VARIABLES, 1, random);
      rivals.add(new Formula(0, false, Stream.concat(earlier.stream(), Stream.of(next)).toList()));
      earlier.add(new Formula(0, true, List.of(next)));
    }
    return rivals;
  }

  private static Formula mixOf(List<Formula> parts, int depth, Random random) {
    return depth == 0
        ? parts.get(random.nextInt(parts.size()))
        : new Formula(
            0,
            random.nextBoolean(),
            List.of(mixOf(parts, depth - 1, random), mixOf(parts, random.nextInt(depth), random)));
  }

  @Test
  void rivalsChangeNoAnswerWheneverTheyAreNoted() {
    Random random = new Random(4);
    for (int model = 0; model < 40; model++) {
      List<Formula> definitions = definitions(random);
      Simulation simulation = simulationOf(definitions);
      Circuit circuit = simulation.circuit;
      BacktrackingSearch backtracking = new BacktrackingSearch(simulation);
      List<Formula> parts = new ArrayList<>();
      for (int round = 0; round < 3; round++) {
        List<Formula> rivals = rivals(random);
        parts.addAll(rivals);
        for (int question = 0; question < 6; question++) {
          if (question == round) {
            circuit.noteRivals(rivals.stream().map(rival -> rival.in(circuit)).toList());
          }
          Formula goal = mixOf(parts, 3, random);

          assertThat(backtracking.run(goal.in(circuit)))
              .isEqualTo(canHold(goal, definitions) ? Outcome.MET : Outcome.REFUTED);
        }
      }
    }
  }

  /** All the ways to give values to the first variables that agree with the definitions. */
  private static List<boolean[]> solutionsOf(List<Formula> definitions) {
    List<boolean[]> solutions = new ArrayList<>();
    for (int bits = 0; bits < 1 << INPUTS + definitions.size(); bits++) {
      boolean[] values = new boolean[INPUTS + definitions.size()];
      for (int i = 0; i < values.length; i++) {
        values[i] = (bits >> i & 1) == 1;
      }
      if (IntStream.range(0, definitions.size())
          .allMatch(i -> definitions.get(i).holds(values) == values[INPUTS + i])) {
        solutions.add(values);
      }
    }
    return solutions;
  }

  @Test
  void circularDefinitionsRefuteNothingThatHasASolution() {
    Random random = new Random(5);
    int defined = 4;
    List<Outcome> outcomes = new ArrayList<>();
    for (int model = 0; model < 60; model++) {
      List<Formula> definitions =
          Stream.generate(() -> Formula.below(INPUTS + defined, 2, random)).limit(defined).toList();
      List<boolean[]> solutions = solutionsOf(definitions);
      Simulation simulation = simulationOf(definitions);
      BacktrackingSearch backtracking = new BacktrackingSearch(simulation);
      for (int question = 0; question < 30; question++) {
        Formula goal = Formula.below(INPUTS + defined, 3, random);
        Outcome outcome = backtracking.run(goal.in(simulation.circuit));

        assertThat(outcome == Outcome.REFUTED && solutions.stream().anyMatch(goal::holds))
            .isFalse();
        outcomes.add(outcome);
      }
    }
    assertThat(outcomes).contains(Outcome.values());
  }
}
