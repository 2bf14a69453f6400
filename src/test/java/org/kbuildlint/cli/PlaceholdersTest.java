package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.SettingsWarnings;
import org.kbuildlint.rules.baseline.SettingsLoader;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.Commands.Outcome;
import org.kbuildlint.source.MemoryTree;

/** A change to the project's file must not get a variable of the CI job printed. */
class PlaceholdersTest {
  private static final String VALUE = "quince-4711";
  private static final String FILE = "--- sonar-project.properties\n";
  private static final String MODULE = "--- a.c\n--- Kbuild\nobj-m += a.o\n";
  private static final String SHOUTING = MODULE + "obj-m += $(shell echo $(X) | tr a-z A-Z).o\n";
  private static final String DISGUISING = MODULE + "obj-m += $(subst -,_,$(X)).o\n";
  private static final String PASSED_ON = FILE + "sonar.kbuild.variables=X=${env.FRUIT}\n";

  @TempDir Path folder;

  private void change(String before, String after) throws IOException {
    Commands.commit(MemoryTree.of(before).replace(folder));
    Commands.run(folder, "git", "checkout", "-qb", "topic");
    Commands.commit(MemoryTree.of(after).replace(folder));
  }

  private Outcome run(String arguments, String... variables) {
    Map<String, String> environment = new HashMap<>(Map.of("FRUIT", VALUE));
    for (int i = 0; i < variables.length; i += 2) {
      environment.put(variables[i], variables[i + 1]);
    }
    Outcome outcome = Run.asProcess(folder, environment, arguments.split(" "));
    assertThat(outcome.output()).doesNotContainIgnoringCase("quince");
    return outcome;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"root", "kernel", "variables", "ignore", "ignoreSymbols", "since", "boards"})
  void aMessageAboutASettingShowsThePlaceholder(String key) throws IOException {
    String setting = FILE + "sonar.kbuild." + key + "=${other}\nother=${env.FRUIT}";
    Commands.commit(
        MemoryTree.of(MODULE + "--- Kconfig\nconfig A\n bool\n" + setting).writeTo(folder));
    assertThat(run("check", "FRUIT", "quince.1,quince.2").output()).contains("${env.FRUIT}");
  }

  @Test
  void aFindingShowsThePlaceholderThatTheBaselineHas() throws IOException {
    change(MODULE + PASSED_ON, SHOUTING + PASSED_ON);
    Outcome outcome = run("check --since main --format json");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.output()).contains("\"subject\": \"${env.FRUIT}.o\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"units", "units --format json"})
  void aConditionShowsThePlaceholder(String command) throws IOException {
    String kconfig = Fixture.KCONFIG + "config S\n string \"s\"\n";
    String gated = "ifeq ($(CONFIG_S),\"$(X)\")\nobj-m += b.o\nendif\n--- b.c\n";
    MemoryTree.of(kconfig + MODULE + gated + PASSED_ON).writeTo(folder);
    assertThat(run(command).output()).contains("${env.FRUIT}");
  }

  @Test
  void aPlaceholderThatTheBaselineHasUnderAnotherKeyIsNotExpanded() throws IOException {
    change(MODULE + FILE + "sonar.kbuild.ignore=${env.FRUIT}", DISGUISING + PASSED_ON);
    assertThat(run("check --since main").output())
        .contains("sonar.kbuild.variables: ${env.FRUIT} is not expanded, because the baseline");
  }

  @Test
  void norIsOneThatAKnownPropertyNowLeadsTo() throws IOException {
    String settings = FILE + "sonar.kbuild.variables=X=${fruit}\nfruit=";
    change(MODULE + settings + "a", DISGUISING + settings + "${env.FRUIT}");
    assertThat(run("check --since main").output()).contains("${env.FRUIT} is not expanded");
  }

  @Test
  void aPullRequestCannotBeItsOwnBaseline() throws IOException {
    change(MODULE, DISGUISING + PASSED_ON + "sonar.kbuild.since=HEAD");
    assertThat(run("check", "GITHUB_BASE_REF", "main").output()).contains("is not expanded");
  }

  @Test
  void theOtherItemsOfAListHoldAndCountAsNew() throws IOException {
    change(MODULE, MODULE + "--- b.c c.c\n" + FILE + "sonar.kbuild.ignore=b.c,${env.FRUIT}/**");
    Outcome outcome = run("check --since main");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.output()).contains("c.c: c.c is never built", "1 silenced, 1 of them new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"env.SONAR_TOKEN", "env.db_password", "env.DEPLOY_KEY", "env.apiKey"})
  void aSecretIsNotExpandedEvenWithoutABaseline(String name) throws IOException {
    MemoryTree.of(DISGUISING + PASSED_ON.replace("env.FRUIT", name)).writeTo(folder);
    assertThat(run("check", name.substring("env.".length()), VALUE).output())
        .contains("${" + name + "} is not expanded, because its name looks like that of a secret");
  }

  @ParameterizedTest
  @ValueSource(strings = {"KERNEL_PATH", "KEYBOARD", "AUTHOR"})
  void aHarmlessNameThatTheBaselineHasIsExpanded(String name) throws IOException {
    String settings = FILE + "sonar.kbuild.ignore=${env." + name + "}";
    change(MODULE + settings, MODULE + "--- b.c\n" + settings);
    assertThat(run("check --since main", name, "b.c").status()).isZero();
  }

  private ProjectSettings scan(String variables, Map<String, String> properties) {
    return SettingsLoader.forScanner(
        folder,
        Map.of(ProjectSettings.VARIABLES, variables),
        key -> Optional.ofNullable(properties.get(key)),
        List.of("main"));
  }

  @Test
  void whatTheScannerHasExpandedIsTakenBack() throws IOException {
    String settings = FILE + "sonar.kbuild.variables=A=${board},B=${b}\nsonar.login=decoy\nb=";
    change(MODULE + settings + "1", MODULE + settings + "${sonar.login}");
    ProjectSettings loaded =
        scan("A=walnut,B=" + VALUE, Map.of("board", "walnut", "b", VALUE, "sonar.login", VALUE));
    assertThat(loaded.analysis().variables()).isEqualTo(Map.of("A", "walnut"));
    assertThat(loaded.redactionOfResults().apply("WALNUT.o")).isEqualTo("${board}.o");
    assertThat(SettingsWarnings.aboutFile(folder, loaded))
        .singleElement()
        .asString()
        .contains("${sonar.login}");
  }

  @Test
  void aWithheldPlaceholderDoesNotDisplaceTheScannersCommandLine() throws IOException {
    change(MODULE, MODULE + FILE + "sonar.kbuild.variables=B=${fruit}");
    assertThat(scan("C=1", Map.of("fruit", VALUE)).analysis().variables())
        .isEqualTo(Map.of("C", "1"));
  }
}
