package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.kbuildlint.cli.Run.SAMPLE;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.rules.RuleInfo;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** What people type without having read the manual. */
class HabitsTest {
  private static final String MODULE = "--- Kbuild\nobj-m += m.o\n--- m.c\n";

  @TempDir Path folder;

  private static List<String> subjects(Path tree, String... paths) {
    String[] arguments =
        Stream.concat(Stream.of("check", "--format", "json"), Stream.of(paths))
            .toArray(String[]::new);
    return Run.on(tree, arguments)
        .json()
        .getAsJsonObject()
        .getAsJsonArray("findings")
        .asList()
        .stream()
        .map(finding -> finding.getAsJsonObject().get("subject").getAsString())
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "drivers/pump, drivers/pump/pump.c",
    "./drivers/pump/, drivers/pump/pump.c",
    "its/sample/drivers/pump, drivers/pump/pump.c",
    "drivers/fan.c drivers/pump, drivers/fan.c drivers/pump/pump.c",
    "drivers/mister.c, CONFIG_MISTER",
    "drivers/lamp.c, lamp.o",
    "drivers/Makefile, CONFIG_MISTER CONFIG_SHUTER lamp.o"
  })
  void checkReportsWhatIsInOrAboutThePaths(String paths, String expected) {
    assertThat(subjects(SAMPLE, paths.split(" "))).containsExactly(expected.split(" "));
  }

  @Test
  void cleanPathPassesAndTheTopSelectsAll() {
    assertThat(Run.on(SAMPLE, "check", "arch", "drivers/bus.c")).isEqualTo(new Run(0, "", ""));
    assertThat(subjects(SAMPLE, ".")).isNotEmpty().isEqualTo(subjects(SAMPLE));
  }

  @Test
  void pathMayStartAtTheProjectAndIsNoMerePrefix() throws IOException {
    MemoryTree.of(
            "--- sonar-project.properties\nsonar.kbuild.root=mod\n--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c mod/net/a.c mod/network/b.c")
        .writeTo(folder);
    assertThat(subjects(folder, "mod/net")).containsExactly("net/a.c");
  }

  @Test
  void filesOfSomeClasses() {
    assertThat(Run.on(SAMPLE, "files", "--class", "orphan,dead", "--format", "paths").out())
        .isEqualTo("drivers/fan.c\ndrivers/mister.c\ndrivers/pump/pump.c\ndrivers/shutter.c\n");
    assertThat(Run.on(SAMPLE, "files", "--class", "dead").out()).matches("dead +2\ntotal +2\n");
  }

  @Test
  void rulesAreListedAndEachHasItsWholePage() {
    assertThat(Run.on(SAMPLE, "rules").out())
        .hasLineCount(RuleCatalog.load().keys().size())
        .containsPattern("orphaned-source +on ")
        .containsPattern("dead-symbol +off ");
    for (RuleInfo rule : RuleCatalog.load().all()) {
      assertThat(Run.on(SAMPLE, "rules", rule.key()).out().replaceAll("\\W", ""))
          .endsWith(rule.html().replaceAll("<[^>]+>|&\\w+;|\\W", ""));
    }
  }

  @Test
  void helpIsACommand() {
    assertThat(Run.on(SAMPLE, "help", "why")).isEqualTo(Run.on(SAMPLE, "why", "--help"));
    assertThat(Run.on(SAMPLE, "help").out()).contains("Commands:");
  }

  @ParameterizedTest
  @CsvSource({
    "chekc, check",
    "help unit, units",
    "check --fromat json, --format",
    "check --rule=all, --rules",
    "check -format json, --format",
    "check --format sarfi, sarif",
    "check --rules missing, missing-source",
    "rules missing-sorce, missing-source",
    "files --class orphans, orphan",
    "units --arch fren, fern",
    "why drivers/heatre.c, drivers/heater.c",
    "config quirks.c --arch fern, drivers/valve/quirks.c",
    "check driver/pump, drivers/pump",
    "check /drivers, drivers",
    "check fan.c, drivers/fan.c"
  })
  void slipGetsASuggestion(String arguments, String meant) {
    Run run = Run.on(SAMPLE, arguments.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.out()).isEmpty();
    assertThat(run.err()).hasLineCount(1).endsWith("; did you mean " + meant + "?\n");
  }

  @ParameterizedTest
  @CsvSource({"frobnicate", "check --verbose", "units --arch vax", "why boot.c"})
  void nothingIsSuggestedFromAfar(String arguments) {
    Run run = Run.on(SAMPLE, arguments.split(" "));
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).doesNotContain("did you mean");
  }

  @Test
  void architectureInATreeWithoutAnyIsRemarkedOn() throws IOException {
    MemoryTree.of(MODULE).writeTo(folder);
    assertThat(Run.on(folder, "units", "--arch", "arm", "--format", "paths"))
        .isEqualTo(
            new Run(
                0,
                "m.c\n",
                "kbuildlint: warning: --arch has no effect, since the tree has no architectures\n"));
    assertThat(Run.on(SAMPLE, "units", "--arch", "fern").err()).isEmpty();
  }

  private static Commands.Outcome inShell(String script, Map<String, String> environment) {
    String function =
        "kbuildlint() { '%s/bin/java' -XX:TieredStopAtLevel=1 -cp '%s' %s \"$@\"; }; "
            .formatted(
                System.getProperty("java.home"),
                System.getProperty("java.class.path"),
                Main.class.getName());
    return Commands.attempt(Path.of("."), environment, List.of("bash", "-c", function + script));
  }

  @Test
  void fullDiskIsAnErrorButAReaderThatHasLeftIsNot() {
    assumeTrue(Files.exists(Path.of("/dev/full")));
    Commands.Outcome full = inShell("kbuildlint check -C its/sample >/dev/full", Map.of());
    assertThat(full.status()).isEqualTo(2);
    assertThat(full.output()).contains("the output could not be written");
    assertThat(inShell("set -o pipefail; kbuildlint rules | true", Map.of()))
        .isEqualTo(new Commands.Outcome(0, ""));
  }

  @Test
  void settingsTakeValuesFromTheEnvironment() throws IOException {
    MemoryTree.of(
            MODULE + "--- old.c\n--- sonar-project.properties\nsonar.kbuild.ignore=${env.KEPT}")
        .writeTo(folder);
    Commands.Outcome outcome = inShell("kbuildlint check -C " + folder, Map.of("KEPT", "old.c"));
    assertThat(outcome.status()).as(outcome.output()).isZero();
    assertThat(outcome.output()).contains("1 silenced");
  }

  @Test
  void settingsWithoutEffectAreWarnedOf() throws IOException {
    MemoryTree.of(
            MODULE
                + """
                --- a.c b.c sub/c.c d.c
                --- sonar-project.properties
                sonar.kbuild.ignore="a.c,b.c",c.c,d.c
                sonar.kbuild.ignoreSymbol=BROKEN
                sonar.kbuild.countLines=true
                sonar.sources=.
                """)
        .writeTo(folder);
    assertThat(Run.on(folder, "check").err().lines().filter(line -> line.contains("warning")))
        .map(line -> line.replace("kbuildlint: warning: ", ""))
        .containsExactly(
            "sonar-project.properties: there is no setting sonar.kbuild.ignoreSymbol; did you mean sonar.kbuild.ignoreSymbols?",
            "sonar.kbuild.ignore: 'a.c,b.c' matches no file; the quotes make it one glob, so leave them out to give several",
            "sonar.kbuild.ignore: 'c.c' matches no file; to match in any folder, write **/c.c");
  }

  /** Releases 1.0.0 and 1.1.0 ran every rule for such a list. */
  @Test
  void unknownRuleBesideAllIsOnlyWarnedOf() {
    Run run = Run.on(Run.SAMPLE, "check", "--rules", "all,bogus");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).isEqualTo(Run.on(Run.SAMPLE, "check", "--rules", "all").out());
    assertThat(run.err()).contains("warning: there is no rule 'bogus'");
    assertThat(Run.on(Run.SAMPLE, "check", "--rules", "gate,bogus").status()).isEqualTo(2);
  }

  @Test
  void warnTakesAListAsRulesDoes() {
    String list = "orphaned-source, missing-source";

    assertThat(Run.on(Run.SAMPLE, "check", "--rules", list, "--warn", list).status()).isZero();
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "diff"})
  void folderAboveTheTreeIsNoEarlierVersionOfIt(String command) {
    Run run = Run.on(Run.SAMPLE, command, "--against", Run.SAMPLE + "/..");

    assertThat(run.status()).as(run.out()).isEqualTo(2);
    assertThat(Run.on(Run.SAMPLE, command, "--against", Run.SAMPLE.toString()).status()).isZero();
  }
}
