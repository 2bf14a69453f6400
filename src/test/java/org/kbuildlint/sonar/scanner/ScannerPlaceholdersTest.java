package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kbuildlint.sonar.scanner.Scanner.PULL_REQUEST;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Commands;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.utils.MessageException;

/**
 * The scanner expands placeholders before the plugin sees them. Here the value comes from a
 * property on its command line; {@code ServerIT} gives one through the environment, and reads the
 * log too.
 */
class ScannerPlaceholdersTest {
  private static final String MODULE =
      "--- a.c\n--- Kconfig\nconfig A\n bool\n--- Kbuild\nobj-m += a.o\n";
  private static final String SHOUTING = MODULE + "obj-m += $(shell echo $(X) | tr a-z A-Z).o\n";

  @TempDir Path folder;
  private Scanner scanner;
  private final Map<String, String> properties = new HashMap<>(Map.of("fruit", "quince.4711"));

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
  }

  /** Gives the scanner the setting as it would expand it, and returns the project's file. */
  private String setting(String key, String value) {
    properties.put(key, value.replace("${fruit}", properties.get("fruit")));
    return "--- sonar-project.properties\n" + key + "=" + value + "\n";
  }

  /** All that a scan tells its users, which must not hold the value. */
  private String saidOf(String files) throws IOException {
    String said;
    try {
      SensorContextTester context = scanner.scan(files, properties);
      said =
          total(context, KbuildMetrics.PAGE)
              + scanner.warnings
              + context.allIssues().stream().map(one -> one.primaryLocation().message()).toList();
    } catch (MessageException refusal) {
      said = refusal.getMessage();
    }
    assertThat(said).doesNotContainIgnoringCase("quince");
    return said;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"root", "kernel", "variables", "ignore", "ignoreSymbols", "since", "boards"})
  void messageAboutASettingShowsThePlaceholder(String key) throws IOException {
    assertThat(saidOf(scanner.committed(MODULE + setting("sonar.kbuild." + key, "${fruit}"))))
        .contains("${fruit}");
  }

  @Test
  void listThatTheScannerCannotSplitShowsThePlaceholder() throws IOException {
    assertThat(saidOf(MODULE + setting(ProjectSettings.IGNORE, "\"${fruit}"))).contains("${fruit}");
  }

  @Test
  void findingShowsThePlaceholderAndStaysNew() throws IOException {
    String file = setting(ProjectSettings.VARIABLES, "X=${fruit}");
    saidOf(MODULE + file);
    assertThat(saidOf(SHOUTING + file)).contains("${fruit}.o can be built", "\"newCount\":1");
    scanner.server.isAccepted = issue -> true;
    assertThat(scanner.newIn(SHOUTING + file, properties)).isZero();
  }

  @Test
  void earlierValueIsNotShownOnceItHasChanged() throws IOException {
    String tree = MODULE + "obj-m += $(X).o\n--- b.c\n";
    saidOf(tree + setting(ProjectSettings.VARIABLES, "X=${fruit}"));
    properties.put("fruit", "b");
    assertThat(saidOf(tree + setting(ProjectSettings.VARIABLES, "X=${fruit}"))).contains("${X}.o");
  }

  @Test
  void pullRequestCannotBringAPlaceholder() throws IOException {
    scanner.committed(MODULE);
    Commands.run(folder, "git", "checkout", "-qb", "topic");
    properties.putAll(PULL_REQUEST);
    String disguising = MODULE + "obj-m += $(subst i,1,$(X)).o\n";
    assertThat(
            saidOf(
                scanner.committed(disguising + setting(ProjectSettings.VARIABLES, "X=${fruit}"))))
        .contains("${fruit} is not expanded")
        .doesNotContain("qu1nce");
  }

  @Test
  void versionIsShownAsItsPlaceholderAndStillMovesTheBaseline() throws IOException {
    String file = setting("sonar.projectVersion", "v${fruit}");
    saidOf(MODULE + file);
    assertThat(saidOf("--- lost.c\n" + MODULE + file))
        .contains("version v${fruit}", "\"newCount\":1");
    properties.put("sonar.projectVersion", "v2");
    assertThat(saidOf("--- lost.c\n" + MODULE + file)).contains("\"newCount\":0");
  }

  @Test
  void namesOfBranchesAreNotShown() throws IOException {
    saidOf(scanner.committed(MODULE + setting("sonar.branch.name", "${fruit}")));
    Commands.run(folder, "git", "branch", "quince.4711");
    properties.putAll(PULL_REQUEST);
    assertThat(saidOf(MODULE + setting("sonar.pullrequest.base", "${fruit}")))
        .contains("the merge base with ${fruit}");
  }

  @Test
  void internalErrorShowsThePlaceholder() throws IOException {
    scanner.engine =
        request -> {
          throw new IllegalStateException(request.properties().toString());
        };
    assertThat(saidOf(MODULE + setting(ProjectSettings.IGNORE, "${fruit}")))
        .contains("ignore=${fruit}");
  }

  @Test
  void branchThatIsNamedLikeTheTargetsRevisionIsNotTheTarget() throws IOException {
    scanner.committed(MODULE);
    Commands.script(folder, "git update-ref refs/remotes/origin/main HEAD; git checkout -qb topic");
    properties.putAll(PULL_REQUEST);
    String files = scanner.committed(SHOUTING + setting(ProjectSettings.VARIABLES, "X=${fruit}"));
    Commands.script(folder, "git update-ref refs/remotes/origin/origin/main HEAD");
    assertThat(saidOf(files)).contains("${fruit} is not expanded");
  }
}
