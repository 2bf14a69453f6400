package org.kbuildlint.kconfig.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;

/**
 * The backtracking search answers nearly every question and the SAT solver the rest, so no other
 * test puts the same question to both.
 */
class SolversAgreeTest {
  private static final int MODELS = 150;
  private static final int QUESTIONS = 20;

  @ParameterizedTest(name = "old generation: {0}")
  @ValueSource(booleans = {false, true})
  void onRandomModels(boolean old) {
    List<Possibility> agreed = new ArrayList<>();
    for (int seed = 0; seed < MODELS; seed++) {
      RandomModel random = new RandomModel(seed, old);
      ModelAssumptions assumptions =
          new ModelAssumptions(
              KconfigSemanticsTest.modelOf(random.text(), old), FreeSymbols.NONE, List.of(), false);
      // One circuit for all, since what it learns from a question must not spoil the next.
      ModelCircuit circuit = new ModelCircuit(assumptions);
      Bounds bounds = new Bounds(assumptions);

      for (int i = 0; i < QUESTIONS; i++) {
        String question = random.question();
        Condition condition = KconfigSemanticsTest.all(question);
        Search.Goal goal = logic -> logic.truthOf(condition);
        List<Possibility> answers =
            List.of(
                byBacktracking(circuit, goal),
                bySat(new Encoding(assumptions, null), goal),
                bySat(new Encoding(assumptions, bounds), goal));

        assertThat(answers.contains(Possibility.YES) && answers.contains(Possibility.NO))
            .as(
                "backtracking, SAT and SAT with bounds say %s of %s in model %d:%n%s",
                answers, question, seed, random.text())
            .isFalse();
        if (!answers.contains(Possibility.UNKNOWN)) {
          agreed.add(answers.get(0));
        }
      }
    }

    int asked = MODELS * QUESTIONS;
    assertThat(agreed.size()).isGreaterThan(asked * 9 / 10);
    assertThat(Collections.frequency(agreed, Possibility.YES)).isGreaterThan(asked / 4);
    assertThat(Collections.frequency(agreed, Possibility.NO)).isGreaterThan(asked / 4);
  }

  private static Possibility byBacktracking(ModelCircuit circuit, Search.Goal goal) {
    return switch (circuit.searchByBacktracking(goal)) {
      case MET -> Possibility.YES;
      case REFUTED -> Possibility.NO;
      case OPEN -> Possibility.UNKNOWN;
    };
  }

  /** A solution counts only if the configuration that is made of it meets the goal. */
  private static Possibility bySat(Encoding encoding, Search.Goal goal) {
    try {
      return new Search(encoding, goal)
          .find(List.of(UserValues.all("y"), UserValues.all("n")))
          .map(
              found ->
                  goal.truthIn(found) == Semantics.TRUE ? Possibility.YES : Possibility.UNKNOWN)
          .orElse(Possibility.NO);
    } catch (LimitException e) {
      return Possibility.UNKNOWN;
    }
  }

  /** A symbol's value hangs only on symbols before it, so there is no recursive dependency. */
  private static final class RandomModel {
    private static final int ENTRIES = 10;

    private final Random random;
    private final boolean old;
    private final StringBuilder text = new StringBuilder();
    private final List<String> switches = new ArrayList<>(List.of("MODULES", "T", "U"));
    private final List<String> comparisons = new ArrayList<>(List.of("T = U", "T != m"));

    RandomModel(int seed, boolean old) {
      this.random = new Random(seed);
      this.old = old;
      for (int i = 0; i < ENTRIES; i++) {
        switch (random.nextInt(8)) {
          case 0 -> addChoice("C" + i);
          case 1 -> addNumber("N" + i);
          case 2 -> addString("W" + i);
          default -> {}
        }
        addSwitch(i);
      }
    }

    String text() {
      return text.toString();
    }

    String question() {
      return Stream.generate(() -> oneOf(switches) + "=" + oneOf("y", "y", "n", "n", "m"))
          .limit(1 + random.nextInt(4))
          .collect(Collectors.joining(" "));
    }

    private void addSwitch(int index) {
      add("config S" + index);
      add(oneOf("bool", "tristate"));
      sometimes(70, "prompt \"s\"" + guard());
      sometimes(50, "depends on " + expression(2));
      sometimes(50, "default " + oneOf("y", "m", expression(1)) + guard());
      sometimes(old ? 0 : 10, "default $(shell,probe " + random.nextInt(2) + ")");
      for (int later = index + 1; later < ENTRIES; later++) {
        sometimes(15, oneOf("select", "select", "imply") + " S" + later + guard());
      }
      switches.add("S" + index);
    }

    private void addChoice(String name) {
      String type = old ? oneOf("bool", "tristate") : "bool";
      List<String> members =
          Stream.iterate(0, i -> i + 1)
              .limit(2 + random.nextInt(5))
              .map(i -> name + "_" + i)
              .toList();
      add("choice");
      add((old ? type : "prompt") + " \"c\"" + guard());
      sometimes(old ? 30 : 0, "optional");
      sometimes(50, "default " + oneOf(members) + guard());
      for (String member : members) {
        add("config " + member);
        add(type + " \"m\"");
        sometimes(30, "depends on " + expression(1));
      }
      add("endchoice");
      switches.addAll(members);
    }

    private void addNumber(String name) {
      add("config " + name);
      add("int");
      sometimes(60, "prompt \"n\"" + guard());
      sometimes(50, "range 2 5" + guard());
      add("default 4 if " + expression(1));
      add("default 2");
      comparisons.addAll(List.of(name + " = 4", name + " > 5", name + " <= 2"));
    }

    private void addString(String name) {
      add("config " + name);
      add("string");
      sometimes(50, "prompt \"w\"" + guard());
      add("default \"oak\"" + guard());
      comparisons.addAll(List.of(name + " = \"oak\"", name + " != \"\"", name + " = \"fir\""));
    }

    private String guard() {
      return random.nextInt(3) == 0 ? " if " + expression(1) : "";
    }

    private String expression(int depth) {
      return switch (random.nextInt(depth == 0 ? 4 : 7)) {
        case 0, 1 -> oneOf(switches);
        case 2 -> "!" + oneOf(switches);
        case 3 -> oneOf(comparisons);
        default ->
            "(" + expression(depth - 1) + oneOf(" && ", " || ") + expression(depth - 1) + ")";
      };
    }

    private void sometimes(int percent, String line) {
      if (random.nextInt(100) < percent) {
        add(line);
      }
    }

    private void add(String line) {
      text.append(line).append('\n');
    }

    private String oneOf(String... options) {
      return oneOf(List.of(options));
    }

    private String oneOf(List<String> options) {
      return options.get(random.nextInt(options.size()));
    }
  }
}
