package org.kbuildlint.sonar;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.kbuild.Dialect;
import org.kbuildlint.rules.Blame;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Since;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.RevisionTree;
import org.kbuildlint.source.SourceTree;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sonar.api.batch.fs.InputFile;
import org.sonar.api.batch.sensor.SensorContext;
import org.sonar.api.batch.sensor.SensorDescriptor;
import org.sonar.api.config.Configuration;
import org.sonar.api.notifications.AnalysisWarnings;
import org.sonar.api.scanner.sensor.ProjectSensor;
import org.sonar.api.utils.MessageException;

/** Analyses the tree on disk, and hands the results to the scanner. */
public final class KbuildSensor implements ProjectSensor {
  private static final Logger LOG = LoggerFactory.getLogger(KbuildSensor.class);
  private static final Set<String> LISTS =
      Set.of(ProjectSettings.VARIABLES, ProjectSettings.IGNORE, ProjectSettings.IGNORE_SYMBOLS);

  private final AnalysisWarnings warnings;

  public KbuildSensor(AnalysisWarnings warnings) {
    this.warnings = warnings;
  }

  @Override
  public void describe(SensorDescriptor descriptor) {
    descriptor.name("kbuildlint");
  }

  @Override
  public void execute(SensorContext context) {
    try {
      ProjectSettings settings = ProjectSettings.parse(key -> valueOf(context.config(), key));
      Path project = context.fileSystem().baseDir().toPath();
      DiskTree tree = new DiskTree(settings.treeIn(project));
      if (!Analysis.isKbuild(tree)) {
        LOG.info("kbuildlint: not a Kbuild tree, so there is nothing to analyse");
        return;
      }
      DeepStack.call(
          () -> scan(context, settings, tree, settings.kernelIn(project).map(DiskTree::new)));
    } catch (UsageException | GitException e) {
      throw MessageException.of("kbuildlint: " + Printable.of(e.getMessage()));
    }
  }

  /** The scanner has split a list at its commas; quotes keep the commas inside an item. */
  private static Optional<String> valueOf(Configuration config, String key) {
    return !LISTS.contains(key)
        ? config.get(key)
        : Optional.of(
            Stream.of(config.getStringArray(key))
                .map(item -> item.contains(",") ? '"' + item.replace("\"", "\"\"") + '"' : item)
                .collect(Collectors.joining(",")));
  }

  private Report scan(
      SensorContext context, ProjectSettings settings, DiskTree tree, Optional<SourceTree> kernel) {
    List<String> rules =
        context.activeRules().findByRepository(KbuildRules.REPOSITORY).stream()
            .map(rule -> rule.ruleKey().rule())
            .sorted()
            .toList();
    IndexedFiles files = new IndexedFiles(context.fileSystem(), settings.root());
    try (Since since =
        settings
            .since()
            .map(revision -> new Since(tree, revision, kernel, settings, rules))
            .orElse(null)) {
      Analysis analysis =
          Analysis.of(
              tree, kernel, settings.analysis(), phase -> LOG.info("kbuildlint: {}", phase));
      Report report = Linter.check(analysis, rules, settings);
      NewFindings cached = NewFindings.fromCache(context, tree, rules, report.findings());
      NewFindings news =
          since == null
              ? cached
              : new NewFindings(
                  since.newAmong(report.findings()), "commit " + since.commit().substring(0, 12));
      raise(
          context,
          files,
          report.findings(),
          NewFindings.isPullRequest(context)
              ? blamed(context, tree, settings, news.findings())
              : Map.of());
      new Measures(analysis, files).save(context, files);
      context
          .<Integer>newMeasure()
          .forMetric(KbuildMetrics.NEW_FINDINGS)
          .on(context.project())
          .withValue(news.findings().size())
          .save();
      context
          .<String>newMeasure()
          .forMetric(KbuildMetrics.PAGE)
          .on(context.project())
          .withValue(PageData.of(analysis, report, news, files))
          .save();
      highlight(context, analysis, files);
      log(report, news);
      return report;
    }
  }

  /**
   * A pull request shows an issue only on a line that it changed. Without git, none is moved there.
   */
  private static Map<Finding, Location> blamed(
      SensorContext context, DiskTree tree, ProjectSettings settings, List<Finding> findings) {
    Stream<String> targets =
        context.config().get("sonar.pullrequest.base").stream()
            .flatMap(branch -> Stream.of("origin/" + branch, branch));
    Map<Finding, Location> lines = new HashMap<>();
    for (String revision :
        findings.isEmpty()
            ? List.<String>of()
            : Stream.concat(settings.since().stream(), targets).toList()) {
      try (RevisionTree base = RevisionTree.atMergeBase(tree, revision)) {
        Blame blame = new Blame(base);
        findings.forEach(
            finding -> blame.find(finding).ifPresent(line -> lines.put(finding, line)));
        break;
      } catch (GitException e) {
        LOG.debug("kbuildlint: {}", Printable.of(e.getMessage()));
      }
    }
    return lines;
  }

  private void raise(
      SensorContext context,
      IndexedFiles files,
      List<Finding> findings,
      Map<Finding, Location> blamed) {
    Issues issues = new Issues(context, files);
    int lost = 0;
    for (Finding finding : findings) {
      if (!(blamed.containsKey(finding) && issues.raise(finding.blamedOn(blamed.get(finding))))
          && !issues.raise(finding)) {
        LOG.warn("kbuildlint: the scanner has not indexed the file of this finding: {}", finding);
        lost++;
      }
    }
    if (lost > 0) {
      warnings.addUnique(
          "kbuildlint: "
              + lost
              + " findings have no issue, because the scanner has not indexed their files; the log lists them."
              + " Check sonar.inclusions and sonar.exclusions, and set sonar.scm.exclusions.disabled=true if .gitignore matches tracked files.");
    }
  }

  /** A file that another language has claimed is that language's to colour. */
  private static void highlight(SensorContext context, Analysis analysis, IndexedFiles files) {
    Set<String> kconfigs =
        analysis.project().variants().stream()
            .flatMap(variant -> variant.model().files().stream())
            .collect(Collectors.toSet());
    Dialect dialect = analysis.project().dialect();
    for (String path : analysis.tree().files()) {
      boolean isKconfig = kconfigs.contains(path) || dialect.isKconfig(path);
      boolean isBuildFile =
          !path.endsWith(".c")
              && (isKconfig
                  || analysis.graph().scripts().containsKey(path)
                  || dialect.isFolderMakefile(path));
      Optional<InputFile> file =
          isBuildFile
              ? files
                  .find(path)
                  .filter(
                      found ->
                          found.language() == null || found.language().equals(KbuildLanguage.KEY))
              : Optional.empty();
      try {
        if (file.isPresent()) {
          Highlighter.highlight(context, file.get(), isKconfig);
        }
      } catch (IOException | IllegalStateException | UnsupportedOperationException e) {
        LOG.debug("kbuildlint: {} is not highlighted: {}", Printable.of(path), e.getMessage());
      }
    }
  }

  /**
   * The server shows a warning as HTML, so the tree's own text stays in the log and on the page.
   */
  private void log(Report report, NewFindings news) {
    report
        .incomplete()
        .forEach(
            problem ->
                LOG.warn(
                    "kbuildlint: {}",
                    Printable.of(problem.location() + ": incomplete: " + problem.reason())));
    if (!report.incomplete().isEmpty()) {
      warnings.addUnique(
          "kbuildlint: the analysis is incomplete in "
              + report.incomplete().size()
              + " places, so findings may be missing. The project's Kbuild page lists them.");
    }
    if (news.baseline() == null) {
      LOG.info(
          "kbuildlint: {} findings. There is no baseline, so none counts as new",
          report.findings().size());
    } else {
      LOG.info(
          "kbuildlint: {} findings, of which {} are new since {}",
          report.findings().size(),
          news.findings().size(),
          news.baseline());
    }
    news.findings().forEach(finding -> LOG.warn("kbuildlint: new: {}", finding));
  }
}
