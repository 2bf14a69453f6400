package org.kbuildlint.kconfig.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kbuildlint.kconfig.solve.KconfigSemanticsTest.all;
import static org.kbuildlint.kconfig.solve.KconfigSemanticsTest.modelOf;
import static org.kbuildlint.kconfig.solve.KconfigSemanticsTest.spaceOf;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;

/** The conflicts and examples that findings show. */
class EvidenceTest {
  /** X is ruled out twice over, by A and by B. */
  private static final String TWO_REASONS =
      """
      config P;bool "p";config Q;bool "q";config NOT_P;def_bool !P;config NOT_Q;def_bool !Q
      config A;bool "a";depends on P && NOT_P || Q && NOT_Q
      config B;bool "b";depends on P && NOT_Q && Q || Q && NOT_P && P
      config X;bool "x";depends on A && B
      """;

  /** Only the board that can have PCI leads to X, which also takes a module and a number. */
  private static final String BOARDS =
      IntStream.range(0, 600)
              .mapToObj(i -> "config BOARD_" + i + ";bool \"b\";" + (i == 417 ? "select PCI;" : ""))
              .collect(Collectors.joining("", "choice;prompt \"board\";", "endchoice;"))
          + """
          config PCI;bool
          config QUIET;bool "q";default y
          config SPARE;bool "s";default y
          config CPUS;int "c";default 1
          config X;tristate "x";depends on PCI && SPARE && !QUIET && CPUS = 4
          """;

  /** Which questions a model has had before depends on the threads and the order of the folders. */
  @ParameterizedTest
  @ValueSource(strings = {"A=y", "B=y"})
  void aConflictIsTheSameWhateverWasAskedBefore(String earlier) {
    ConfigSpace asked = spaceOf(TWO_REASONS, false);
    assertThat(asked.decide(all(earlier))).isEqualTo(Possibility.NO);

    assertThat(asked.conflict(all("X=y")))
        .isNotEmpty()
        .isEqualTo(spaceOf(TWO_REASONS, false).conflict(all("X=y")));
  }

  @Test
  void aFileKeepsTheToolchainTestThatFailedOnASelect() {
    String kconfig =
        "config HAVE_GUARD;bool;config CPU;def_bool y;select HAVE_GUARD if $(shell,probe)";
    DotConfig from =
        DotConfig.parse(".config", "# CONFIG_MODULES is not set\nCONFIG_CPU=y\n", "CONFIG_");

    assertThat(
            spaceOf(kconfig, false)
                .configure(Condition.TRUE, from, "CONFIG_")
                .orElseThrow()
                .changes())
        .isEmpty();
  }

  @Test
  void anExampleAmongHundredsOfBoardsHasWhatItTakesAndNoMore() {
    assertThat(spaceOf(BOARDS, false).settingsFor(all("X=m")))
        .containsExactly("BOARD_417=y", "CPUS=4", "MODULES=y", "QUIET=n", "X=m");
  }

  @Test
  void thePursuitFindsThatExampleWhereTheSliceIsTooLarge() {
    ModelAssumptions assumptions =
        new ModelAssumptions(modelOf(BOARDS, false), FreeSymbols.NONE, List.of(), false);
    Valuation defaults = new Valuation(assumptions, UserValues.all(UserValues.UNSET));
    Search.Goal goal = OrderedGoal.of(all("X=m"));

    assertThatThrownBy(() -> Repair.nearestInSmallSlice(defaults, new Bounds(assumptions), goal))
        .isInstanceOf(LimitException.class);
    assertThat(ModelCircuit.fewUserValuesFor(goal, assumptions).orElseThrow().values())
        .isEqualTo(Map.of("BOARD_417", "y", "CPUS", "4", "MODULES", "y", "QUIET", "n", "X", "m"));
  }

  /** An optional choice starts with no member on, and any other with its first. */
  @ParameterizedTest
  @CsvSource({"optional, X=y, X=y", "optional, Y=y, Y=y", "'', X=y, ''", "'', Y=y, Y=y"})
  void anExampleThatOpensAChoiceNamesAMember(String flag, String goal, String settings) {
    String kconfig =
        "choice;prompt \"c\";" + flag + ";config X;bool \"x\";config Y;bool \"y\";endchoice";

    assertThat(String.join(" ", spaceOf(kconfig, true).settingsFor(all(goal)))).isEqualTo(settings);
  }
}
