package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.cli.Greenhouse;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.sensor.internal.SensorContextTester;

/** {@code dropped-unit} and the table of boards, against the baseline that the server stores. */
class StoredDropsTest {
  private static final Map<String, String> BOARDS =
      Map.of(ProjectSettings.BOARDS, Greenhouse.BOARD);
  private static final String DROPPED =
      Greenhouse.edited(Greenhouse.TREE, "default y => default y;  depends on HEATER");

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  @Test
  void aDriverThatLeavesABoardFailsTheGateUntilItIsBack() throws IOException {
    scanner.scan(Greenhouse.TREE, BOARDS);
    for (int scans = 0; scans < 3; scans++) {
      SensorContextTester context = scanner.scan(DROPPED, BOARDS);
      assertThat(total(context, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
      assertThat(context.allIssues())
          .extracting(Scanner::placeOf)
          .singleElement()
          .asString()
          .startsWith("dropped-unit p:drivers/Kconfig 12:");
      JsonObject board = pageOf(context).getAsJsonArray("boards").get(0).getAsJsonObject();
      assertThat(board.get("left")).hasToString("[\"drivers/watchdog.c\"]");
      assertThat(board.get("leftCauses").toString())
          .contains("\"line\":12", "WATCHDOG depends on HEATER, and HEATER is n");
    }
    assertThat(scanner.newIn(Greenhouse.TREE, BOARDS)).isZero();
  }

  @Test
  void aNewProjectVersionEndsIt() throws IOException {
    scanner.scan(Greenhouse.TREE, BOARDS);
    assertThat(scanner.newIn(DROPPED, BOARDS)).isEqualTo(1);
    assertThat(
            scanner.newIn(
                DROPPED,
                Map.of(ProjectSettings.BOARDS, Greenhouse.BOARD, "sonar.projectVersion", "2")))
        .isZero();
  }

  @Test
  void eachScanIsJudgedByWhatTheBoardHadBeenAskedForUntilThen() throws IOException {
    scanner.scan(Greenhouse.TREE, BOARDS);
    String tree =
        Greenhouse.edited(
            Greenhouse.TREE, "CONFIG_LAMP=y => CONFIG_HEATER=y & VERBOSE = y => VERBOSE = n");
    assertThat(scanner.newIn(tree, BOARDS)).as("turned off").isZero();
    tree = Greenhouse.edited(tree, "LAMP => LIGHT");
    assertThat(scanner.newIn(tree, BOARDS)).as("renamed after that").isZero();
    tree = Greenhouse.edited(tree, "\"heater\" => \"heater\";  depends on LIGHT");
    assertThat(scanner.newIn(tree, BOARDS))
        .as("gained since the baseline, and lost again")
        .isEqualTo(1);
  }

  @Test
  void withoutBoardsASourceBehindASwitchIsDropped() throws IOException {
    scanner.scan(Greenhouse.TREE);
    SensorContextTester context =
        scanner.scan(
            Greenhouse.edited(Greenhouse.TREE, "obj-y += core.o => OLD = n;obj-$(OLD) += core.o"));
    assertThat(context.allIssues())
        .extracting(Scanner::placeOf)
        .singleElement()
        .asString()
        .startsWith("dropped-unit p:drivers/Makefile 3:");
  }

  @Test
  void aCommitsMessageIsRememberedAfterGitHasLostIt() throws IOException {
    scanner.scan(scanner.committed(Greenhouse.TREE), BOARDS);
    MemoryTree.of(DROPPED).writeTo(folder);
    Commands.script(folder, "git commit -qam 'Kbuildlint-Ignore: dropped-unit drivers/*.c'");
    assertThat(scanner.newIn(DROPPED, BOARDS)).isZero();
    Commands.run(folder, "rm", "-rf", ".git");
    SensorContextTester later = scanner.scan(DROPPED, BOARDS);
    assertThat(KbuildMetrics.NEWS).extracting(metric -> total(later, metric)).containsExactly(0, 1);
    assertThat(scanner.newIn(Greenhouse.edited(DROPPED, "select CLOCK =>"), BOARDS)).isEqualTo(1);
  }
}
