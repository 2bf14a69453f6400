package org.kbuildlint.sonar.scanner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.kbuildlint.rules.RuleCatalog;
import org.kbuildlint.sonar.baseline.ScannedBranch;
import org.kbuildlint.sonar.server.KbuildMetrics;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;
import org.sonar.api.batch.fs.internal.TestInputFileBuilder;
import org.sonar.api.batch.rule.internal.ActiveRulesBuilder;
import org.sonar.api.batch.rule.internal.NewActiveRule;
import org.sonar.api.batch.sensor.cache.ReadCache;
import org.sonar.api.batch.sensor.cache.WriteCache;
import org.sonar.api.batch.sensor.internal.SensorContextTester;
import org.sonar.api.batch.sensor.issue.Issue;
import org.sonar.api.measures.Metric;
import org.sonar.api.rule.RuleKey;

/** Runs the sensor as a scanner would, on one project whose cache lasts from scan to scan. */
final class Scanner {
  static final Map<String, String> PULL_REQUEST =
      Map.of("sonar.pullrequest.key", "7", "sonar.pullrequest.base", "main");

  /** Those of the last scan. */
  final List<String> warnings = new ArrayList<>();

  Map<String, byte[]> cache = new HashMap<>();
  Map<String, String> environment = new HashMap<>();

  /** What the server keeps beside the cache. */
  final ProjectOnServer server = new ProjectOnServer();

  Function<Request, Outcome> engine = Outcome::of;
  Consumer<SensorContextTester> preparation = context -> {};
  private final Path folder;

  Scanner(Path folder) {
    this.folder = folder;
  }

  private record Cache(Map<String, byte[]> entries) implements ReadCache, WriteCache {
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
      assertThat(entries.put(key, data)).as("written twice").isNull();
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

  SensorContextTester scan(String files) throws IOException {
    return scan(files, Map.of());
  }

  /** Files whose names start with "unindexed" are not indexed. */
  SensorContextTester scan(String files, Map<String, String> properties) throws IOException {
    MemoryTree tree = MemoryTree.of(files);
    SensorContextTester context = SensorContextTester.create(tree.replace(folder));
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
                            .setStatus(server.statusOf(path))
                            .build());
              }
            });
    ActiveRulesBuilder rules = new ActiveRulesBuilder();
    for (String key : RuleCatalog.load().defaultKeys()) {
      rules.addRule(new NewActiveRule.Builder().setRuleKey(RuleKey.of("kbuild", key)).build());
    }
    context.setActiveRules(rules.build());
    properties.forEach(context.settings()::setProperty);
    context.settings().setProperty("sonar.projectBaseDir", folder.toString());
    Cache next = new Cache(new HashMap<>());
    context.setCacheEnabled(true);
    context.setPreviousCache(new Cache(cache));
    context.setNextCache(next);
    preparation.accept(context);
    warnings.clear();
    HeadStart headStart =
        new HeadStart(context.config(), context.activeRules()).using(engine).in(environment);
    headStart.start();
    new KbuildSensor(headStart, warnings::add).execute(context);
    boolean isPullRequest = ScannedBranch.of(context, environment).isPullRequest();
    cache = isPullRequest ? cache : next.entries;
    server.takeIn(context, isPullRequest);
    return context;
  }

  int newIn(String files) throws IOException {
    return newIn(files, Map.of());
  }

  int newIn(String files, Map<String, String> properties) throws IOException {
    return total(scan(files, properties), KbuildMetrics.NEW_FINDINGS);
  }

  /** Commits the files, which the next scan then finds unchanged. */
  String committed(String files) throws IOException {
    Commands.commit(MemoryTree.of(files).replace(folder));
    return files;
  }

  /** The baseline and where it came from, as the page has them. */
  static String baselineOf(SensorContextTester context) {
    JsonObject page = pageOf(context);
    return page.get("baseline").getAsString() + "; " + page.get("baselineSource").getAsString();
  }

  static <T extends Serializable> T total(SensorContextTester context, Metric<T> metric) {
    return context.measure(context.project().key(), metric).value();
  }

  static JsonObject pageOf(SensorContextTester context) {
    return JsonParser.parseString(total(context, KbuildMetrics.PAGE)).getAsJsonObject();
  }

  static String placeOf(Issue issue) {
    var range = issue.primaryLocation().textRange();
    return issue.ruleKey().rule()
        + " "
        + issue.primaryLocation().inputComponent().key()
        + (range == null
            ? ""
            : " %d:%d-%d"
                .formatted(
                    range.start().line(), range.start().lineOffset(), range.end().lineOffset()));
  }
}
