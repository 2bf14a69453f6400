package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kbuildlint.sonar.scanner.Scanner.PULL_REQUEST;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.sonar.server.KbuildProperties;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.sensor.highlighting.TypeOfText;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.measures.CoreMetrics;
import org.sonar.api.utils.MessageException;

class KbuildSensorTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
      --- Makefile
      obj-y += main.o # the start
      obj-y += second.o
      obj-$(CONFIG_BROKEN) += old.o
      --- main.c second.c old.c lost.c
      int one;
      int two;
      """;

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  @Test
  void raisesIssuesAndSavesMeasures() throws IOException {
    SensorContextTester context = scanner.scan(TREE);
    assertThat(context.allIssues())
        .extracting(Scanner::placeOf)
        .containsExactly("unselectable-gate p:Makefile 3:6-19", "orphaned-source p:lost.c");
    assertThat(context.allIssues().iterator().next().flows())
        .extracting(flow -> flow.locations().get(0).inputComponent().key())
        .containsExactly("p:Kconfig", "p:old.c");
    assertThat(KbuildMetrics.SUMS)
        .extracting(metric -> total(context, metric))
        .containsExactly(2, 1, 1, 0, 0, 4, 2);
    assertThat(total(context, KbuildMetrics.DENSITY)).isEqualTo(50.0);
    assertThat(context.measure("p:old.c", KbuildMetrics.DEAD).value()).isEqualTo(1);
    assertThat(total(context, KbuildMetrics.NEW_FINDINGS)).isZero();
    assertThat(scanner.warnings).singleElement().asString().contains("there is no baseline");
  }

  @Test
  void countsTheLinesOfBuildFilesOnlyIfAskedTo() throws IOException {
    assertThat(scanner.scan(TREE).measure("p:Makefile", CoreMetrics.NCLOC)).isNull();
    SensorContextTester context =
        scanner.scan(
            TREE.replace("obj-y += second.o", "\n # none"),
            Map.of(KbuildProperties.COUNT_LINES, "true"));
    assertThat(context.measure("p:Makefile", CoreMetrics.NCLOC).value()).isEqualTo(2);
    assertThat(context.measure("p:main.c", CoreMetrics.NCLOC)).isNull();
  }

  @Test
  void highlightsBuildFiles() throws IOException {
    SensorContextTester context = scanner.scan(TREE);
    assertThat(context.highlightingTypeAt("p:Makefile", 1, 18)).containsExactly(TypeOfText.COMMENT);
    assertThat(context.highlightingTypeAt("p:Makefile", 3, 7)).containsExactly(TypeOfText.CONSTANT);
    assertThat(context.highlightingTypeAt("p:Kconfig", 3, 3)).containsExactly(TypeOfText.KEYWORD);
  }

  @Test
  void doesNothingOnAnotherKindOfProject() throws IOException {
    SensorContextTester context = scanner.scan("--- Makefile\napp: a.o\n--- a.c");
    assertThat(context.allIssues()).isEmpty();
    assertThat(context.measures(context.project().key())).isEmpty();
    assertThat(scanner.warnings).isEmpty();
  }

  @Test
  void warnsOfWhatIsIncompleteOrNotIndexed() throws IOException {
    scanner.scan(
        TREE.replace("second.o", "second.o d/") + "--- unindexed.c\n--- d/Makefile\nendif\n",
        Map.of());
    assertThat(scanner.warnings)
        .hasSize(3)
        .anyMatch(text -> text.contains("not indexed"))
        .anyMatch(text -> text.contains("incomplete"));
  }

  @Test
  void treeInASubfolder() throws IOException {
    assertThat(
            scanner
                .scan(
                    "--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c mod/lost.c app.c",
                    Map.of(ProjectSettings.ROOT, "mod"))
                .allIssues())
        .extracting(Scanner::placeOf)
        .containsExactly("orphaned-source p:mod/lost.c");
  }

  @Test
  void pullRequestFailsOnADeletionButNotOnOldFaults() throws IOException {
    scanner.scan(TREE);
    assertThat(total(scanner.scan(TREE, PULL_REQUEST), KbuildMetrics.NEW_FINDINGS)).isZero();
    SensorContextTester deletion =
        scanner.scan(TREE.replace("obj-y += second.o\n", ""), PULL_REQUEST);
    assertThat(total(deletion, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
    assertThat(total(deletion, KbuildMetrics.PAGE)).contains("second.c is never built");
  }

  @Test
  void pullRequestShowsTheIssueOnTheChangedLine() throws IOException {
    scanner.scan(TREE);
    Commands.commit(folder);
    assertThat(
            scanner.scan(TREE.replace("obj-y += second.o", "obj-y +="), PULL_REQUEST).allIssues())
        .extracting(Scanner::placeOf)
        .contains("orphaned-source p:Makefile 2:0-8");
  }

  @Test
  void revisionThatCannotBeFoundIsAnError() throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    assertThatThrownBy(() -> scanner.scan(TREE, Map.of(ProjectSettings.SINCE, "origin/absent")))
        .isInstanceOf(MessageException.class)
        .hasMessageContaining("git fetch");
  }

  @Test
  void largeTreeKeepsThePageDataSmall() throws IOException {
    String orphans =
        IntStream.range(0, 1_500)
            .mapToObj(i -> "a-folder-with-a-rather-long-name-" + i + "/x.c")
            .collect(Collectors.joining(" ", "--- ", "\n"));
    scanner.scan(TREE);
    SensorContextTester context = scanner.scan(TREE + orphans);
    assertThat(total(context, KbuildMetrics.PAGE))
        .hasSizeLessThan(100_000)
        .contains("\"newCount\":1500");
  }

  @Test
  void headStartInAnotherFolderIsNotUsed(@TempDir Path other) throws IOException {
    scanner.preparation =
        context -> context.settings().setProperty("sonar.projectBaseDir", other.toString());
    assertThat(total(scanner.scan(TREE), KbuildMetrics.ORPHANED)).isEqualTo(1);
  }
}
