package org.kbuildlint.sonar;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.fs.internal.TestInputFileBuilder;
import org.sonar.api.batch.rule.internal.ActiveRulesBuilder;
import org.sonar.api.batch.rule.internal.NewActiveRule;
import org.sonar.api.batch.sensor.cache.ReadCache;
import org.sonar.api.batch.sensor.cache.WriteCache;
import org.sonar.api.batch.sensor.highlighting.TypeOfText;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.batch.sensor.issue.Issue;
import org.sonar.api.measures.Metric;
import org.sonar.api.rule.RuleKey;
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
  private static final Map<String, String> PULL_REQUEST =
      Map.of("sonar.pullrequest.key", "7", "sonar.pullrequest.base", "main");

  @TempDir Path folder;
  private final List<String> warnings = new ArrayList<>();
  private final Cache cache = new Cache();
  private String startedIn;

  private static final class Cache implements ReadCache, WriteCache {
    final Map<String, byte[]> entries = new HashMap<>();

    @Override
    public InputStream read(String key) {
      return new ByteArrayInputStream(entries.get(key));
    }

    @Override
    public boolean contains(String key) {
      return entries.containsKey(key);
    }

    @Override
    public void write(String key, byte[] data) {
      entries.put(key, data);
    }

    @Override
    public void write(String key, InputStream data) {
      throw new UnsupportedOperationException();
    }

    @Override
    public void copyFromPrevious(String key) {
      throw new UnsupportedOperationException();
    }
  }

  /** The scanner does not index files whose names start with "unindexed". */
  private SensorContextTester scan(String files, Map<String, String> properties)
      throws IOException {
    MemoryTree tree = MemoryTree.of(files);
    SensorContextTester context = SensorContextTester.create(tree.writeTo(folder));
    tree.contents()
        .forEach(
            (path, text) -> {
              if (!path.startsWith("unindexed")) {
                context
                    .fileSystem()
                    .add(
                        TestInputFileBuilder.create("p", path)
                            .setModuleBaseDir(folder)
                            .setCharset(UTF_8)
                            .setContents(text)
                            .build());
              }
            });
    ActiveRulesBuilder rules = new ActiveRulesBuilder();
    RuleCatalog.load()
        .defaultKeys()
        .forEach(
            key ->
                rules.addRule(
                    new NewActiveRule.Builder().setRuleKey(RuleKey.of("kbuild", key)).build()));
    context.setActiveRules(rules.build());
    properties.forEach(context.settings()::setProperty);
    context.setCacheEnabled(true);
    context.setPreviousCache(cache);
    context.setNextCache(cache);
    context
        .settings()
        .setProperty("sonar.projectBaseDir", startedIn == null ? folder.toString() : startedIn);
    HeadStart engine = new HeadStart(context.config(), context.activeRules());
    engine.start();
    new KbuildSensor(engine, warnings::add).execute(context);
    return context;
  }

  private static <T extends Serializable> T total(SensorContextTester context, Metric<T> metric) {
    return context.measure(context.project().key(), metric).value();
  }

  private static String placeOf(Issue issue) {
    var range = issue.primaryLocation().textRange();
    return issue.ruleKey().rule()
        + " "
        + issue.primaryLocation().inputComponent().key()
        + (range == null
            ? ""
            : " "
                + range.start().line()
                + ":"
                + range.start().lineOffset()
                + "-"
                + range.end().lineOffset());
  }

  @Test
  void raisesIssuesAndSavesMeasures() throws IOException {
    SensorContextTester context = scan(TREE, Map.of());
    assertThat(context.allIssues())
        .extracting(KbuildSensorTest::placeOf)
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
    assertThat(warnings).isEmpty();
  }

  @Test
  void highlightsBuildFiles() throws IOException {
    SensorContextTester context = scan(TREE, Map.of());
    assertThat(context.highlightingTypeAt("p:Makefile", 1, 18)).containsExactly(TypeOfText.COMMENT);
    assertThat(context.highlightingTypeAt("p:Makefile", 3, 7)).containsExactly(TypeOfText.CONSTANT);
    assertThat(context.highlightingTypeAt("p:Kconfig", 3, 3)).containsExactly(TypeOfText.KEYWORD);
  }

  @Test
  void doesNothingOnAnotherKindOfProject() throws IOException {
    SensorContextTester context = scan("--- Makefile\napp: a.o\n--- a.c", Map.of());
    assertThat(context.allIssues()).isEmpty();
    assertThat(context.measures(context.project().key())).isEmpty();
    assertThat(warnings).isEmpty();
  }

  @Test
  void warnsOfWhatIsIncompleteOrNotIndexed() throws IOException {
    scan(
        TREE.replace("second.o", "second.o d/") + "--- unindexed.c\n--- d/Makefile\nendif\n",
        Map.of());
    assertThat(warnings)
        .hasSize(2)
        .anyMatch(text -> text.contains("not indexed"))
        .anyMatch(text -> text.contains("incomplete"));
  }

  @Test
  void treeInASubfolder() throws IOException {
    assertThat(
            scan(
                    "--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c mod/lost.c app.c",
                    Map.of(ProjectSettings.ROOT, "mod"))
                .allIssues())
        .extracting(KbuildSensorTest::placeOf)
        .containsExactly("orphaned-source p:mod/lost.c");
  }

  @Test
  void pullRequestFailsOnADeletionButNotOnOldFaults() throws IOException {
    scan(TREE, Map.of());
    assertThat(total(scan(TREE, PULL_REQUEST), KbuildMetrics.NEW_FINDINGS)).isZero();
    SensorContextTester deletion = scan(TREE.replace("obj-y += second.o\n", ""), PULL_REQUEST);
    assertThat(total(deletion, KbuildMetrics.NEW_FINDINGS)).isEqualTo(1);
    assertThat(total(deletion, KbuildMetrics.PAGE)).contains("second.c is never built");
  }

  @Test
  void pullRequestShowsTheIssueOnTheChangedLine() throws IOException {
    scan(TREE, Map.of());
    Commands.commit(folder);
    assertThat(scan(TREE.replace("obj-y += second.o", "obj-y +="), PULL_REQUEST).allIssues())
        .extracting(KbuildSensorTest::placeOf)
        .contains("orphaned-source p:Makefile 2:0-8");
  }

  @Test
  void revisionThatCannotBeFoundIsAnError() throws IOException {
    Commands.commit(MemoryTree.of(TREE).writeTo(folder));
    assertThatThrownBy(() -> scan(TREE, Map.of(ProjectSettings.SINCE, "origin/absent")))
        .isInstanceOf(MessageException.class)
        .hasMessageContaining("git fetch");
  }

  @Test
  void largeTreeKeepsThePageDataSmall() throws IOException {
    String orphans =
        IntStream.range(0, 1_500)
            .mapToObj(i -> "a-folder-with-a-rather-long-name-" + i + "/x.c")
            .collect(Collectors.joining(" ", "--- ", "\n"));
    scan(TREE, Map.of());
    SensorContextTester context = scan(TREE + orphans, Map.of());
    assertThat(total(context, KbuildMetrics.PAGE))
        .hasSizeLessThan(100_000)
        .contains("\"newCount\":1500");
  }

  @Test
  void headStartInAnotherFolderIsNotUsed(@TempDir Path other) throws IOException {
    startedIn = other.toString();
    assertThat(total(scan(TREE, Map.of()), KbuildMetrics.ORPHANED)).isEqualTo(1);
  }
}
