package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.DiskTree;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.utils.MessageException;

/** The plugin shares its scan with other analyzers, and its server with other projects. */
class GoodGuestTest {
  private static final String TREE = Edit.TREE.replace("+= pump.o", "+= pump.o absent.o");

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  @ParameterizedTest
  @CsvSource({"root,kernel", "root,..", "kernel,absent", "since,absent", "variables,nonsense"})
  void settingForAllProjectsStopsOnlyAKbuildTree(String key, String value) throws IOException {
    Map<String, String> setting = Map.of("sonar.kbuild." + key, value);
    SensorContextTester context = scanner.scan("--- Makefile\napp: a.o\n--- a.c", setting);
    assertThat(context.measures(context.project().key())).isEmpty();
    assertThat(scanner.warnings).isEmpty();
    assertThatThrownBy(() -> scanner.scan(TREE, setting)).isInstanceOf(MessageException.class);
  }

  @Test
  void settingsWithoutEffectAreWarnedOf() throws IOException {
    scanner.scan(
        TREE + "\n--- sonar-project.properties\nsonar.kbuild.kernal=x",
        Map.of("sonar.kbuild.ignore", "absent/**"));
    assertThat(scanner.warnings)
        .anyMatch(text -> text.endsWith("did you mean sonar.kbuild.kernel?"))
        .anyMatch(text -> text.contains("'absent/**' matches no file"));
  }

  static Stream<Function<Request, Outcome>> failures() {
    return Stream.of(
        request -> {
          throw new IllegalStateException("<b>bad</b>");
        },
        request -> {
          throw new OutOfMemoryError();
        },
        request -> {
          throw new StackOverflowError();
        });
  }

  @ParameterizedTest
  @MethodSource("failures")
  void failedEngineKeepsIssuesAndBaselineAndFailsTheGate(Function<Request, Outcome> failure)
      throws IOException {
    scanner.scan(TREE);
    String shifted = TREE.replace("obj-$(CONFIG_FAN)", "\nobj-$(CONFIG_FAN)");
    scanner.engine = failure;
    for (int scans = 0; scans < 2; scans++) {
      SensorContextTester failed = scanner.scan(shifted);
      assertThat(failed.allIssues())
          .extracting(Scanner::placeOf)
          .containsExactly(
              "missing-source p:drivers/Makefile 3:16-24", "orphaned-source p:net/lost.c");
      assertThat(total(failed, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
      assertThat(pageOf(failed).has("failure")).isTrue();
      assertThat(scanner.warnings)
          .singleElement()
          .asString()
          .contains("the analysis failed")
          .doesNotContain("<b>");
    }
    scanner.engine = Outcome::of;
    assertThat(scanner.newIn(shifted + "--- fresh.c\n")).isEqualTo(1);
  }

  @Test
  void cancelledScanSavesNothingAndEndsTheEngine() throws IOException {
    scanner.scan(TREE);
    CompletableFuture<Void> ended = new CompletableFuture<>();
    scanner.engine =
        request -> {
          try {
            while (true) {
              new DiskTree(folder).textOrEmpty("Makefile");
            }
          } finally {
            ended.complete(null);
          }
        };
    scanner.preparation = context -> context.setCancelled(true);
    SensorContextTester cancelled = scanner.scan(TREE);
    ended.join();
    assertThat(cancelled.allIssues()).isEmpty();
    assertThat(cancelled.measures(cancelled.project().key())).isEmpty();
    assertThat(scanner.cache).containsKey("kbuildlint:history");
  }

  @Test
  void warningsOfTheAnalysisReachTheServerAsText() throws IOException {
    scanner.scan("--- Kbuild\nobj-m += m.o\n--- m.c <b>/a.c <b>/b.c <b>/CMakeLists.txt\n");
    assertThat(scanner.warnings)
        .anyMatch(text -> text.contains("2 of 3 sources"))
        .noneMatch(text -> text.contains("<b>"));
  }
}
