package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

class CommandLineTest {
  private static final Path SAMPLE = Path.of("its/sample");

  /** They need a baseline, or a tree that cannot be built at all. */
  private static final Set<String> NOT_IN_THE_SAMPLE =
      Set.of(
          "undefined-reference",
          "ineffective-select",
          "shared-part",
          "option-builds-nothing",
          "lost-analysis",
          "dropped-unit",
          "recursive-dependency",
          "broken-build-file",
          "duplicate-module");

  @TempDir Path folder;

  private record Result(int status, String out, String err) {
    JsonObject json() {
      return JsonParser.parseString(out).getAsJsonObject();
    }
  }

  private static Result run(Path tree, String... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.concat(Stream.of(arguments), Stream.of("-C", tree.toString()))
                .toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  @Test
  void checkAsJson() {
    Result result = run(SAMPLE, "check", "--format", "json", "--rules", "orphaned-source");
    assertThat(result.status).isEqualTo(1);
    JsonObject finding = result.json().getAsJsonArray("findings").get(0).getAsJsonObject();
    assertThat(finding.remove("cause").getAsString()).isNotBlank();
    assertThat(finding)
        .isEqualTo(
            JsonParser.parseString(
                """
                {"rule": "orphaned-source", "path": "drivers/fan.c", "line": null, "subject": "drivers/fan.c",
                 "message": "fan.c is never built: no Makefile lists it, and nothing includes it", "related": [], "units": ["drivers/fan.c"]}\
                """));
    assertThat(result.json().getAsJsonArray("incomplete")).isEmpty();
  }

  @Test
  void orphansOfOneCauseAreShownOnceInTextAndEachInJson() throws IOException {
    MemoryTree.of(
            Fixture.KCONFIG
                + "--- Makefile\n"
                + "obj-y += main.o\n"
                + "--- main.c\n"
                + "--- d/Makefile\n"
                + "obj-y += a.o b.o c.o\n"
                + "--- d/a.c d/b.c d/c.c")
        .writeTo(folder);
    assertThat(run(folder, "check").out)
        .startsWith("d/: 3 files are never built: ")
        .containsOnlyOnce("[orphaned-source]")
        .endsWith("  d/a.c\n  d/b.c\n  d/c.c\n3 findings: 3 orphaned-source\n");
    assertThat(run(folder, "check", "--format", "json").json().getAsJsonArray("findings"))
        .hasSize(3);
  }

  @Test
  void sampleShowsEveryRuleInSarif() {
    JsonObject run =
        run(SAMPLE, "check", "--format", "sarif", "--rules", "all")
            .json()
            .getAsJsonArray("runs")
            .get(0)
            .getAsJsonObject();
    assertThat(
            run.getAsJsonArray("results").asList().stream()
                .map(result -> result.getAsJsonObject().get("ruleId").getAsString())
                .distinct())
        .containsExactlyInAnyOrderElementsOf(
            RuleCatalog.load().keys().stream()
                .filter(key -> !NOT_IN_THE_SAMPLE.contains(key))
                .toList());
  }

  @Test
  void filesAndUnits() throws IOException {
    assertThat(run(SAMPLE, "files").out)
        .containsPattern("dead +2\n")
        .containsPattern("total +13\n");
    assertThat(run(SAMPLE, "files", "--format", "csv").out)
        .contains("arch/fern/boot.c,unit,fern\n", "drivers/fan.c,orphan,\n");
    assertThat(run(SAMPLE, "units", "--arch", "moss").out)
        .contains("drivers/heater.c\tunit\tHEATER\n")
        .doesNotContain("fern");
    Path config = Files.writeString(folder.resolve("config"), "CONFIG_VALVE=m\n");
    assertThat(
            run(
                    SAMPLE,
                    "units",
                    "--arch",
                    "fern",
                    "--config",
                    config.toString(),
                    "--format",
                    "paths")
                .out)
        .isEqualTo("arch/fern/boot.c\ncore/clock.c\ncore/schedule.c\ndrivers/valve/valve.c\n");
  }

  /** Of a bool's or tristate's value, conf reads only the first letter. */
  @Test
  void unitsIgnoreWhatFollowsTheLetterOfAValue() throws IOException {
    Path tree =
        MemoryTree.of(
                """
                --- Kconfig
                mainmenu "t"
                config HORN
                  bool "horn"
                config BELL
                  bool "bell"
                --- Kbuild
                obj-$(CONFIG_HORN) += horn.o
                obj-$(CONFIG_BELL) += bell.o
                --- horn.c bell.c
                --- quiet
                CONFIG_HORN=n # wakes the street
                CONFIG_BELL=y # will do
                """)
            .writeTo(folder);
    String config = tree.resolve("quiet").toString();
    assertThat(run(tree, "units", "--config", config, "--format", "paths").out)
        .isEqualTo("bell.c\n");
  }

  @Test
  void whyABuiltFile() {
    assertThat(run(SAMPLE, "why", "drivers/valve/valve.o"))
        .isEqualTo(
            new Result(
                0,
                """
                drivers/valve/valve.c can be built, as a unit
                on every architecture, if VALVE:
                  Makefile:2: obj-y += core/ drivers/
                  drivers/Makefile:6: obj-$(CONFIG_VALVE) += valve/
                  drivers/valve/Makefile:1: obj-$(CONFIG_VALVE) += valve.o
                """,
                ""));
  }

  @Test
  void whyADeadFile() {
    assertThat(run(SAMPLE, "why", "drivers/mister.c"))
        .isEqualTo(
            new Result(
                1,
                """
                drivers/mister.c is dead: no configuration builds it
                on every architecture:
                  drivers/Makefile:3: mister.o is never built: CONFIG_MISTER cannot be enabled on any architecture
                  drivers/Kconfig:17: MISTER depends on BROKEN
                  Kconfig:7: BROKEN has no prompt and no default, and nothing selects it
                """,
                ""));
  }

  @Test
  void whyASymbolOrAnotherArchitecture() {
    assertThat(run(SAMPLE, "why", "CONFIG_HAVE_BUS", "--arch", "moss").out)
        .contains("HAVE_BUS has no prompt and no default, and nothing selects it");
    assertThat(run(SAMPLE, "why", "CONFIG_HAVE_BUS").status).isZero();
    assertThat(run(SAMPLE, "why", "CONFIG_LAMB").out).contains("did you mean CONFIG_LAMP?");
    assertThat(run(SAMPLE, "why", "arch/fern/boot.c", "--arch", "moss").status).isEqualTo(1);
  }

  @Test
  void anotherArchitecturesGateIsNoSwitch() throws IOException {
    MemoryTree.of(
            Fixture.KCONFIG
                + """
                --- arch/fern/Kconfig arch/moss/Kconfig arch/fern/Kbuild arch/moss/Kbuild
                --- Makefile
                ifeq ($(ARCH),moss)
                obj-y += moss.o both.o
                endif
                obj-$(CONFIG_B) += both.o
                --- moss.c both.c
                """)
        .writeTo(folder);
    assertThat(run(folder, "units", "--arch", "fern").out).isEqualTo("both.c\tunit\tB\n");
    assertThat(run(folder, "why", "both.c", "--arch", "fern").out)
        .contains("on fern, if B:\n  Makefile:4:");
    assertThat(run(folder, "why", "moss.c", "--arch", "moss").status).isZero();
    assertThat(run(folder, "why", "moss.c", "--arch", "fern"))
        .isEqualTo(
            new Result(
                1,
                """
                moss.c is never compiled on fern: the Makefiles list it only for ARCH=moss
                on fern:
                  Makefile:1: moss.o is never built on fern: ARCH never has the value that this line needs
                  Makefile:2: moss.o is listed here
                """,
                ""));
  }

  @Test
  void whyOnOneArchitecture() {
    assertThat(run(SAMPLE, "why", "drivers/mister.c", "--arch", "moss").out)
        .isEqualTo(
            """
            drivers/mister.c is never compiled on moss
            on moss:
              drivers/Makefile:3: mister.o is never built on moss: CONFIG_MISTER cannot be enabled
              drivers/Kconfig:17: MISTER depends on BROKEN
              Kconfig:7: BROKEN has no prompt and no default, and nothing selects it
            """);
  }

  @Test
  void configOrTheConflict() throws IOException {
    Path from =
        Files.writeString(
            folder.resolve("from"),
            "CONFIG_MODULES=y\n"
                + "CONFIG_LAMP=m\n"
                + "CONFIG_FERN=y\n"
                + "CONFIG_HAVE_BUS=y\n"
                + "# CONFIG_BUS is not set\n");
    Result result =
        run(SAMPLE, "config", "drivers/bus.c", "--arch", "fern", "--from", from.toString());
    assertThat(result.out).contains("CONFIG_BUS=y\n", "CONFIG_LAMP=m\n");
    assertThat(result.err).isEqualTo("CONFIG_BUS: n -> y\n");
    MemoryTree.of(
            Fixture.KCONFIG
                + "config C\n"
                + " def_bool !B\n"
                + "--- Makefile\n"
                + "obj-$(CONFIG_B) += b.o\n"
                + "obj-$(CONFIG_C) += c.o\n"
                + "--- b.c c.c")
        .writeTo(folder);
    Result conflict = run(folder, "config", "b.c", "c.c");
    assertThat(conflict.status).isEqualTo(1);
    assertThat(conflict.err).contains("C defaults to !B");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "check --rules nonsense",
        "check --format xml",
        "units --arch vax",
        "why nothing.c",
        "config core/clock.c",
        "units --arch fern --config absent",
        "frobnicate",
        "check --kernel rules/absent"
      })
  void badUsageIsOneLine(String arguments) {
    Result result = run(SAMPLE, arguments.split(" "));
    assertThat(result.status).isEqualTo(2);
    assertThat(result.out).isEmpty();
    assertThat(result.err).startsWith("kbuildlint: ").hasLineCount(1).doesNotContain("internal");
  }

  @Test
  void plainProjectIsOneLine() throws IOException {
    Result result = run(MemoryTree.of("--- Makefile\napp: a.o\n--- a.c").writeTo(folder), "check");
    assertThat(result.status).isEqualTo(2);
    assertThat(result.err).contains("not a Kbuild tree").hasLineCount(1);
  }

  @Test
  void settingsComeFromTheScannersFile() throws IOException {
    MemoryTree.of(
            "--- sonar-project.properties\n"
                + "sonar.kbuild.root=mod\n"
                + "sonar.kbuild.ignore=a.c\n"
                + "--- mod/Kbuild\n"
                + "obj-m += m.o\n"
                + "--- mod/m.c mod/a.c mod/b.c")
        .writeTo(folder);
    assertThat(run(folder, "check").out)
        .startsWith("b.c: ")
        .hasLineCount(2)
        .endsWith("\n1 finding: 1 orphaned-source\n");
  }

  @Test
  void namesStayText() throws IOException {
    new MemoryTree(Map.of("Kbuild", "obj-m += m.o\n", "m.c", "", "=1+1,\u001b[2J.c", ""))
        .writeTo(folder);
    assertThat(run(folder, "check").out).contains("\\u001b[2J").doesNotContain("\u001b");
    assertThat(run(folder, "files", "--format", "csv").out)
        .contains("\"./=1+1,\\u001b[2J.c\",orphan");
  }

  @Test
  void sinceReportsOnlyWhatTheMergeBaseLacks() throws IOException {
    MemoryTree.of("--- Kbuild\nobj-m += a.o\nobj-m += b.o\n--- a.c b.c old.c\nint x;")
        .writeTo(folder);
    Commands.commit(folder);
    Commands.run(folder, "git", "checkout", "-qb", "topic");
    assertThat(run(folder, "check", "--since", "main")).isEqualTo(new Result(0, "", ""));
    Files.writeString(folder.resolve("Kbuild"), "obj-m += a.o\n");
    Commands.run(folder, "git", "mv", "old.c", "older.c");
    Commands.commit(folder);
    assertThat(run(folder, "check", "--since", "main").out)
        .startsWith("b.c: ")
        .hasLineCount(2)
        .endsWith("\n1 finding: 1 orphaned-source\n");
    Result unknown = run(folder, "check", "--since", "origin/absent");
    assertThat(unknown.status).isEqualTo(2);
    assertThat(unknown.err).contains("git fetch").hasLineCount(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"check", "files", "units", "why", "config", "completion"})
  void helpHasAnExampleAndCompletionKnowsTheCommand(String command) {
    assertThat(run(SAMPLE, command, "--help").out)
        .containsPattern("Examples?:\n.*kbuildlint " + command);
    assertThat(run(SAMPLE, "completion").out).contains("_picocli_kbuildlint_" + command);
  }

  @Test
  void theGateProfileChecksSettingsOnlyForNamedBoards() {
    assertThat(run(SAMPLE, "check", "--rules", "gate").out)
        .contains("[undefined-symbol]", "[orphaned-source]")
        .doesNotContain("[ineffective-setting]", "[dead-block]");
    assertThat(
            run(
                    SAMPLE,
                    "check",
                    "--rules",
                    "gate,dead-block",
                    "--board",
                    "arch/moss/configs/shed_defconfig")
                .out)
        .contains("[ineffective-setting]", "[dead-block]");
    assertThat(Run.on(SAMPLE, "rules").out())
        .containsPattern("undefined-symbol +off +gate,strict ");
  }
}
