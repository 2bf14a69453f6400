package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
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

  @Test
  void readsAFileThatTheShellHasOpened() {
    List<String> command =
        new ArrayList<>(
            List.of("sh", "-c", "exec \"$@\" 9<arch/moss/configs/shed_defconfig", "sh"));
    command.addAll(Run.PROGRAM);
    command.addAll(List.of("units", "--arch", "moss", "--config", "/dev/fd/9"));

    Commands.Outcome outcome =
        Commands.attempt(Run.SAMPLE, Map.of("JAVA_TOOL_OPTIONS", "-XX:MaxRAM=1g"), command);

    assertThat(outcome.status()).as(outcome.output()).isZero();
    assertThat(outcome.output()).doesNotContain("/dev/fd/9:");
  }
}
