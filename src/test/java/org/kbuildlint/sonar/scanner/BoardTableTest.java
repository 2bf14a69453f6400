package org.kbuildlint.sonar.scanner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.kbuildlint.sonar.scanner.Scanner.pageOf;
import static org.kbuildlint.sonar.scanner.Scanner.total;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.sonar.server.KbuildProfile;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.rule.internal.ActiveRulesBuilder;
import org.sonar.api.batch.rule.internal.NewActiveRule;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.rule.RuleKey;
import org.sonar.api.server.profile.BuiltInQualityProfilesDefinition;
import org.sonar.api.utils.MessageException;

/** What a scan makes of the team's boards. */
class BoardTableTest {
  private static final String TREE =
      Fixture.KCONFIG
          + """
          source "bus/Kconfig"
          --- bus/Kconfig
          config BUS
            bool "Bus"
            default y
          config GAUGE
            bool "Gauge"
            depends on BUS
          --- Makefile
          obj-y += core.o
          obj-$(CONFIG_A) += a.o
          obj-$(CONFIG_B) += b.o
          obj-$(CONFIG_GAUGE) += gauge.o
          --- core.c a.c b.c gauge.c
          int x;
          --- configs/one_defconfig
          CONFIG_GAUGE=y
          --- configs/two_defconfig
          CONFIG_A=y
          """;
  private static final Map<String, String> BOARDS =
      Map.of(ProjectSettings.BOARDS, "configs/one_defconfig,configs/two_defconfig");

  @TempDir Path folder;
  private Scanner scanner;

  @BeforeEach
  void makeProject() {
    scanner = new Scanner(folder);
    scanner.preparation =
        context ->
            context.setActiveRules(
                new ActiveRulesBuilder()
                    .addRule(
                        new NewActiveRule.Builder()
                            .setRuleKey(RuleKey.of("kbuild", "ineffective-setting"))
                            .build())
                    .build());
  }

  private static List<String> tableOf(SensorContextTester context) {
    return pageOf(context).getAsJsonArray("boards").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .map(
            row ->
                Stream.of("name", "units", "status", "entered", "left")
                    .map(field -> row.get(field).toString().replace("\"", ""))
                    .collect(Collectors.joining(" ")))
        .toList();
  }

  @Test
  void theTableShowsWhatEnteredAndLeftSinceTheBaseline() throws IOException {
    SensorContextTester first = scanner.scan(TREE, BOARDS);
    assertThat(total(first, KbuildMetrics.SHIPPED)).isEqualTo(3);
    assertThat(first.measure("p:b.c", KbuildMetrics.SHIPPED).value()).isZero();
    assertThat(tableOf(first)).containsExactly("one 2 ADDED [] []", "two 2 ADDED [] []");
    String edited = TREE.replace("CONFIG_A=y", "CONFIG_B=y");
    assertThat(tableOf(scanner.scan(edited, BOARDS)))
        .containsExactly("two 2 KEPT [b.c] [a.c]", "one 2 KEPT [] []");
    assertThat(tableOf(scanner.scan(edited, Map.of(ProjectSettings.BOARDS, "configs/t*"))))
        .containsExactly("two 2 KEPT [b.c] [a.c]", "one 2 REMOVED [] []");
  }

  @Test
  void withoutBoardsNothingIsAdded() throws IOException {
    SensorContextTester context = scanner.scan(TREE);
    assertThat(context.measure(context.project().key(), KbuildMetrics.SHIPPED)).isNull();
    assertThat(pageOf(context).has("boards")).isFalse();
    assertThat(scanner.cache).doesNotContainKey("kbuildlint:boards");
  }

  @Test
  void aBoardThatIsLackingStopsTheScan() {
    assertThatThrownBy(
            () -> scanner.scan(TREE, Map.of(ProjectSettings.BOARDS, "configs/three_defconfig")))
        .isInstanceOf(MessageException.class)
        .hasMessageContaining("configs/three_defconfig is no file of the tree");
  }

  @ParameterizedTest
  @CsvSource({
    "default y,default n,bus/Kconfig 3",
    "depends on BUS,depends on B,bus/Kconfig 6",
    "config GAUGE,config METER,bus/Kconfig 4"
  })
  void aPullRequestThatOnlyEditsKconfigFailsTheGate(String before, String after, String blamed)
      throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    Map<String, String> properties = new HashMap<>(BOARDS);
    scanner.scan(TREE, properties);
    properties.putAll(Scanner.PULL_REQUEST);
    SensorContextTester request = scanner.scan(TREE.replace(before, after), properties);
    assertThat(total(request, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
    assertThat(request.allIssues())
        .extracting(Scanner::placeOf)
        .singleElement()
        .asString()
        .startsWith("ineffective-setting p:" + blamed + ":");
    assertThat(tableOf(request)).contains("one 1 KEPT [] [gauge.c]");
  }

  @Test
  void theStrictProfileHasEveryRule() {
    BuiltInQualityProfilesDefinition.Context context =
        new BuiltInQualityProfilesDefinition.Context();
    new KbuildProfile().define(context);
    assertThat(context.profile("kbuild", "Kbuild strict").rules())
        .extracting(rule -> rule.ruleKey())
        .containsExactlyInAnyOrderElementsOf(RuleCatalog.load().keys());
    assertThat(context.profile("kbuild", "Kbuild strict").isDefault()).isFalse();
    assertThat(context.profile("kbuild", "Kbuild way").isDefault()).isTrue();
  }

  @Test
  void theGateProfileChecksSettingsOnlyForNamedBoards() {
    BuiltInQualityProfilesDefinition.Context context =
        new BuiltInQualityProfilesDefinition.Context();
    new KbuildProfile().define(context);
    ActiveRulesBuilder active = new ActiveRulesBuilder();
    for (var rule : context.profile("kbuild", "Kbuild gate").rules()) {
      NewActiveRule.Builder one =
          new NewActiveRule.Builder().setRuleKey(RuleKey.of(rule.repoKey(), rule.ruleKey()));
      rule.overriddenParams().forEach(param -> one.setParam(param.key(), param.overriddenValue()));
      active.addRule(one.build());
    }
    SensorContextTester scan = SensorContextTester.create(Path.of("."));
    Supplier<List<String>> rules =
        () -> Request.of(Path.of("."), scan.config(), active.build(), null).rules();

    assertThat(rules.get())
        .contains("undefined-symbol", "dropped-unit")
        .doesNotContain("ineffective-setting");
    scan.settings().setProperty("sonar.kbuild.boards", "configs/shed_defconfig");
    assertThat(rules.get()).contains("ineffective-setting");
  }
}
