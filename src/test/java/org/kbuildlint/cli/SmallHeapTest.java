package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.kbuildlint.source.Commands;

class SmallHeapTest {
  /** Each Java process that starts prints its options. */
  private static Commands.Outcome checkWith(String options) {
    return Run.asProcess(
        Run.SAMPLE, Map.of("JAVA_TOOL_OPTIONS", "-XX:+PrintCommandLineFlags " + options), "check");
  }

  @Test
  void startsAgainWithMoreOfASmallMachine() {
    Commands.Outcome outcome = checkWith("-XX:MaxRAM=1g");

    assertThat(outcome.output())
        .containsOnlyOnce("-XX:MaxRAMPercentage=60")
        .contains(Run.on(Run.SAMPLE, "check").out());
    assertThat(outcome.status()).isEqualTo(1);
  }

  @Test
  void keepsALimitThatTheUserHasChosen() {
    assertThat(checkWith("-XX:MaxRAM=1g -Xmx200m").output())
        .contains("-XX:MaxHeapSize=")
        .doesNotContain("MaxRAMPercentage");
  }
}
