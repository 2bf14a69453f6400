package org.kbuildlint.its;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.cli.Greenhouse;
import org.kbuildlint.cli.Past;
import org.kbuildlint.rules.Edit;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** The built jar on real servers, beside a plugin that claims the C files. */
@ParameterizedClass
@ValueSource(strings = {Server.NEW, Server.OLD})
class ServerIT {
  private static final String HOSTILE = "<img src=x onerror=document.title=1>";
  private static final String PROJECT =
      Fixture.KCONFIG
          + """
      config BUS
        def_bool y
      config FAR
        bool "far"
        depends on BUS
      --- Makefile
      obj-y += one.o
      obj-y += two.o
      obj-y += far/
      obj-$(CONFIG_BROKEN) += old.o
      --- far/Makefile
      obj-$(CONFIG_FAR) += far.o
      --- one.c two.c old.c lost.c far/far.c
      int x;
      """;

  private static Server server;

  @org.junit.jupiter.params.Parameter String version;
  @TempDir Path tree;

  @BeforeParameterizedClassInvocation
  static void start(String version) throws IOException {
    server = new Server(version, Path.of("."));
  }

  @AfterParameterizedClassInvocation
  static void stop() throws IOException {
    server.close();
  }

  private static String placeOf(JsonObject issue) {
    return issue.get("rule").getAsString()
        + " "
        + issue.get("component").getAsString()
        + (issue.has("line") ? ":" + issue.get("line") : "");
  }

  private static String measure(String component, String metric) {
    return server
        .get("measures/component", "component", component, "metricKeys", metric)
        .getAsJsonObject("component")
        .getAsJsonArray("measures")
        .get(0)
        .getAsJsonObject()
        .get("value")
        .getAsString();
  }

  @Test
  void sampleShowsEveryRule() {
    assertThat(server.issuesOf("sample"))
        .extracting(ServerIT::placeOf)
        .containsExactlyInAnyOrder(
            "kbuild:orphaned-source sample:drivers/fan.c",
            "kbuild:orphaned-source sample:drivers/pump/pump.c",
            "kbuild:orphaned-header sample:core/fan-regs.h",
            "kbuild:orphaned-device-tree sample:core/cold-frame.dts",
            "kbuild:missing-source sample:drivers/Makefile:5",
            "kbuild:non-feature-gate sample:drivers/Makefile:4",
            "kbuild:unselectable-gate sample:drivers/Makefile:3",
            "kbuild:never-linked sample:drivers/valve/Makefile:2",
            "kbuild:overwritten-list sample:core/Makefile:3",
            "kbuild:stale-flags sample:core/Makefile:6",
            "kbuild:unreachable-build-file sample:drivers/pump/Makefile",
            "kbuild:dead-symbol sample:drivers/Kconfig:15",
            "kbuild:undefined-symbol sample:drivers/Kconfig:23",
            "kbuild:unmet-dependency sample:drivers/Kconfig:10",
            "kbuild:undefined-macro sample:drivers/bus.c:3",
            "kbuild:dead-block sample:drivers/bus.c:6",
            "kbuild:unused-symbol sample:arch/moss/Kconfig:1",
            "kbuild:unused-symbol sample:drivers/Kconfig:21",
            "kbuild:ineffective-setting sample:arch/moss/configs/shed_defconfig:2");
    assertThat(server.get("components/show", "component", "sample:drivers/fan.c").toString())
        .contains("\"language\":\"otherc\"");
    assertThat(server.issuesOf("sample"))
        .filteredOn(issue -> placeOf(issue).contains("unselectable-gate"))
        .singleElement()
        .extracting(issue -> issue.get("flows").toString())
        .asString()
        .containsSubsequence(
            "MISTER depends on BROKEN", "BROKEN has no prompt", "\"Why\"", "mister.c is dead");
  }

  @Test
  void measuresSettingsAndColours() {
    assertThat(
            List.of(
                measure("sample", "kbuild_units"),
                measure("sample:drivers", "kbuild_units"),
                measure("sample:drivers", "kbuild_orphaned_files"),
                measure("sample:drivers/mister.c", "kbuild_dead_units"),
                measure("sample:core", "ncloc"),
                measure("sample:core", "kbuild_orphaned_headers"),
                measure("sample", "kbuild_orphaned_device_trees")))
        .containsExactly("9", "4", "2", "1", "6", "1", "1");
    assertThat(Double.parseDouble(measure("sample:drivers", "kbuild_built_density")))
        .isEqualTo(50.0);
    assertThat(server.get("settings/list_definitions", "component", "sample").toString())
        .contains(ProjectSettings.KEYS);
    assertThat(server.get("sources/lines", "key", "sample:drivers/Makefile").toString())
        .contains("<span class=\\\"c\\\">CONFIG_BUS</span>");
  }

  private void create(String project, String files) throws IOException {
    server.create(project);
    commit(files);
  }

  private void commit(String files) throws IOException {
    Commands.commit(MemoryTree.of(files).replace(tree));
  }

  private boolean passes(String files) throws IOException {
    commit(files);
    return server.scan(tree, "gated");
  }

  @Test
  void gateFollowsTheHistory() throws IOException {
    create("gated", PROJECT);
    assertThat(server.scan(tree, "gated")).as("old faults only").isTrue();
    JsonObject gate =
        server.issuesOf("gated").stream()
            .filter(issue -> issue.has("line"))
            .findFirst()
            .orElseThrow();
    server.accept(gate);
    String unlisted = PROJECT.replace("obj-y += one.o\n", "");
    assertThat(passes(unlisted)).as("a line deleted").isFalse();
    assertThat(server.issuesOf("gated"))
        .filteredOn(issue -> issue.get("key").equals(gate.get("key")))
        .extracting(issue -> issue.get("resolution").getAsString() + " " + issue.get("line"))
        .containsExactly("WONTFIX 3");
    assertThat(server.scan(tree, "gated")).as("rescanned").isFalse();
    assertThat(passes(unlisted + "--- README\n")).as("an unrelated commit").isFalse();
    assertThat(passes(PROJECT.replace("obj-y += two.o\n", "")))
        .as("one fixed, another added")
        .isFalse();
    String killed = PROJECT.replace("def_bool y", "def_bool n");
    assertThat(passes(killed)).as("a Kconfig edit").isFalse();
    assertThat(passes(PROJECT)).as("repaired").isTrue();

    String profile =
        server
            .post("qualityprofiles/create", "language", "kbuild", "name", "Orphans")
            .getAsJsonObject("profile")
            .get("key")
            .getAsString();
    server.post("qualityprofiles/activate_rule", "key", profile, "rule", "kbuild:orphaned-source");
    server.post(
        "qualityprofiles/add_project",
        "language",
        "kbuild",
        "qualityProfile",
        "Orphans",
        "project",
        "gated");
    assertThat(passes(killed)).as("the same edit with the rule off").isTrue();
    assertThat(server.historyOf("gated", "kbuild_dead_units"))
        .containsExactly("1", "1", "1", "1", "1", "2", "1", "2");
  }

  private static void accept(String project, String message) {
    server.accept(
        server.issuesOf(project).stream()
            .filter(issue -> issue.get("message").getAsString().startsWith(message))
            .findFirst()
            .orElseThrow());
  }

  @Test
  void onlyAcceptingTheNewIssueTurnsTheGateGreen() throws IOException {
    onlyOn(Server.NEW);
    String files =
        PROJECT.replace("obj-y += far/\n", "obj-y += far/ gone.o\n")
            + """
            --- sonar-project.properties
            sonar.projectVersion=${env.FRUIT}
            sonar.kbuild.ignore=${env.FRUIT}/**
            """;
    create("accepted", files);
    assertThat(logOfScan("accepted")).contains("no baseline is in force", "STATUS: PASSED");

    accept("accepted", "gone.o");
    commit(files.replace("--- one.c two.c", "--- one.c"));
    assertThat(logOfScan("accepted"))
        .as("an old issue of the same rule and file is accepted")
        .contains("version ${env.FRUIT}; it is the first analysis", "STATUS: FAILED");

    server.post("analysis_cache/clear", "project", "accepted");
    assertThat(logOfScan("accepted"))
        .as("the cache is cleared")
        .contains("made again from git", "new: Makefile:2: two.o", "STATUS: FAILED");

    accept("accepted", "two.o");
    assertThat(logOfScan("accepted")).as("the new issue is accepted").contains("STATUS: PASSED");
    assertThat(measure("accepted", "kbuild_page_data")).doesNotContain("quince");
    server.browse("acceptance.mjs", "accepted");
  }

  /** No line of the plugin's may hold the value that a placeholder stands for. */
  private String logOfScan(String project) {
    String log = server.logOfScan(tree, project, Map.of("FRUIT", "quince"));
    assertThat(log.lines().filter(line -> line.contains("kbuildlint: ")))
        .anyMatch(line -> line.contains("'${env.FRUIT}/**' matches no file"))
        .noneMatch(line -> line.contains("quince"));
    return log;
  }

  /** These scans do the same on each server, so each runs on one unless all cases are wanted. */
  private void onlyOn(String wanted) {
    assumeTrue(Trees.SWEEP || version.equals(wanted));
  }

  @Test
  void editsThatBlindTheAnalysisFailTheGateAndHarmlessOnesPass() throws IOException {
    onlyOn(Server.OLD);
    create("edited", Edit.TREE);
    assertThat(server.scan(tree, "edited")).isTrue();
    for (Edit edit : Edit.values()) {
      commit(edit.tree());
      assertThat(server.scan(tree, "edited")).as(edit.name()).isEqualTo(edit.isHarmless);
    }
  }

  private static void useStrictProfile(String project) {
    server.post(
        "qualityprofiles/add_project",
        "language",
        "kbuild",
        "qualityProfile",
        "Kbuild strict",
        "project",
        project);
  }

  @Test
  void ciExamplesGateAChangeAndLeaveMainsHistoryAlone(@TempDir Path home) throws IOException {
    onlyOn(Server.NEW);
    String settings =
        "--- net/wire.h\n#ifdef CONFIG_FNA\n#endif\n--- sonar-project.properties\nsonar.projectKey=ci\n"
            + Files.readString(CiJob.EXAMPLES.resolve("sonar-project.properties"));
    create("ci", Edit.TREE + settings);
    useStrictProfile("ci");
    CiJob runner = new CiJob(tree, home, server.environment());
    assertThat(runner.run("github-actions.yml", "scan").output()).contains("STATUS: PASSED");
    assertThat(runner.run("gitlab-ci.yml", "scan").output()).contains("STATUS: PASSED");
    assertThat(server.issuesOf("ci"))
        .extracting(ServerIT::placeOf)
        .contains("kbuild:undefined-macro ci:net/wire.h:1");

    runner.branchOff();
    for (Edit edit : List.of(Edit.FILE_DELETED, Edit.LIST_FROM_A_COMMAND)) {
      commit(edit.tree() + settings);
      for (String example : List.of("github-actions.yml", "gitlab-ci.yml")) {
        Commands.Outcome check = runner.run(example, "check");
        assertThat(check.status()).as(check.output()).isEqualTo(edit.isHarmless ? 0 : 1);
        assertThat(check.output()).doesNotContain(CiJob.TOKEN_IN_REACH);
      }
    }
    assertThat(home.resolve(CiJob.SUMMARY))
        .content()
        .contains("**kbuildlint**: 1 source left", "(deleted)");
    assertThat(server.historyOf("ci", "kbuild_units")).containsExactly("3", "3");

    assertThat(runner.run("github-actions-pull-requests.yml", "scan").output())
        .contains("STATUS: FAILED");
    assertThat(runner.run("gitlab-ci-merge-requests.yml", "scan").output())
        .contains("the merge base with", "STATUS: FAILED");
  }

  @Test
  void twoBoardsUnderTheStrictProfile() throws IOException {
    onlyOn(Server.NEW);
    String shipped =
        PROJECT + "--- configs/near_defconfig\n--- configs/far_defconfig\nCONFIG_FAR=y\n";
    String boards = "sonar.kbuild.boards=configs/near_defconfig,configs/far_defconfig";
    create("boards", shipped);
    useStrictProfile("boards");
    assertThat(server.scan(tree, "boards", boards)).isTrue();
    assertThat(
            List.of(
                measure("boards", "kbuild_shipped_units"),
                measure("boards:far", "kbuild_shipped_units")))
        .containsExactly("3", "1");

    commit(shipped.replace("depends on BUS", "depends on B"));
    assertThat(server.scan(tree, "boards", boards)).as("a Kconfig edit drops a driver").isFalse();
    assertThat(measure("boards", "kbuild_shipped_units")).isEqualTo("2");
    assertThat(server.issuesOf("boards"))
        .extracting(ServerIT::placeOf)
        .contains("kbuild:ineffective-setting boards:configs/far_defconfig:1");
    server.browse("boards.mjs");
  }

  @Test
  void aDriverThatIsOnByDefaultLeavesItsBoard() throws IOException {
    onlyOn(Server.NEW);
    String shipped =
        Greenhouse.TREE
            + "--- sonar-project.properties\nsonar.kbuild.boards="
            + Greenhouse.BOARD
            + "\n";
    create("drops", shipped);
    assertThat(server.scan(tree, "drops")).isTrue();
    commit(Greenhouse.edited(shipped, "default y => default y;  depends on HEATER"));
    for (String scan : List.of("the scan of the change", "a rescan")) {
      assertThat(server.scan(tree, "drops")).as(scan).isFalse();
      assertThat(server.issuesOf("drops"))
          .extracting(ServerIT::placeOf)
          .containsExactly("kbuild:dropped-unit drops:drivers/Kconfig:12");
      assertThat(measure("drops", "kbuild_page_data"))
          .as(scan)
          .contains("\"left\":[\"drivers/watchdog.c\"]");
    }
  }

  @Test
  void threeTagsGiveThreeDatedPoints() throws IOException {
    onlyOn(Server.NEW);
    Past past = new Past(tree);
    past.commit("v1", "obj-y += fan.o; => & bool \"pump\" => bool");
    past.commit(
        "v2",
        "--- drivers/fan.c;int fan; => & obj-$(CONFIG_PUMP) => # Moved down.;obj-$(CONFIG_PUMP)");
    server.create("tags");
    server.scanTags(tree, "tags", "*");
    assertThat(server.historyOf("tags", "kbuild_orphaned_files")).containsExactly("1", "2", "1");
    assertThat(server.get("project_analyses/search", "project", "tags").toString())
        .containsSubsequence(
            "2026-03-03", "\"v2\"", "2026-03-02", "\"v1\"", "2026-03-01", "\"start\"");
    assertThat(server.scanTags(tree, "tags", "v2")).as("a second run").contains("Passing over v2");
    server.browse("tags.mjs");
  }

  @Test
  void revisionAsTheBaselineAndThePageInABrowser() throws IOException {
    onlyOn(Server.NEW);
    create("topic", PROJECT);
    Commands.run(tree, "git", "checkout", "-qb", "topic");
    assertThat(server.scan(tree, "topic", "sonar.kbuild.since=main"))
        .as("the target's own faults")
        .isTrue();
    MemoryTree.of(PROJECT.replace("obj-y += one.o\n", "").replace("CONFIG_FAR", "CONFIG_FRA"))
        .writeTo(tree);
    Files.writeString(
        Files.createDirectories(tree.resolve(HOSTILE)).resolve(HOSTILE + ".c"), "int y;\n");
    Commands.commit(tree);
    assertThat(server.scan(tree, "topic", "sonar.kbuild.since=main"))
        .as("a deletion and a slip")
        .isFalse();

    Path plain = MemoryTree.of("--- Makefile\napp: a.o\n--- a.c").writeTo(tree.resolve("plain"));
    assertThat(server.scan(plain, "plain", "sonar.scm.disabled=true", "sonar.kbuild.root=kernel"))
        .as("no Kbuild tree")
        .isTrue();
    server.browse("page.mjs", HOSTILE);
    server.browse("gate.mjs", "topic", "far/Makefile", "1", "far/far.c");
  }
}
