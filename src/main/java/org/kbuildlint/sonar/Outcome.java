package org.kbuildlint.sonar;

import java.util.Map;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.kbuild.Dialects;
import org.kbuildlint.kbuild.NestedTrees;
import org.kbuildlint.rules.Baseline;
import org.kbuildlint.rules.Linter;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.Report;
import org.kbuildlint.rules.Since;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.SourceTree;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that the engine has to say about a project. Working it out needs nothing of the scanner.
 *
 * @param baseline the tree's faults, for later scans to compare with
 * @param sinceRevision the new findings, if the settings name a revision
 * @param unitsByArchitecture how many units each can build
 */
record Outcome(
    DiskTree tree,
    ProjectSettings settings,
    Analysis analysis,
    Report report,
    Baseline baseline,
    Optional<NewFindings> sinceRevision,
    Map<String, Integer> unitsByArchitecture) {
  private static final Logger LOG = LoggerFactory.getLogger(Outcome.class);

  /** Nothing if the project is no Kbuild tree. Call it on a {@link DeepStack}. */
  static Optional<Outcome> of(Request request) {
    ProjectSettings settings =
        ProjectSettings.parse(key -> Optional.ofNullable(request.properties().get(key)));
    DiskTree tree = DiskTree.inProject(settings.treeIn(request.project()), request.project());
    // Asked first, so that a revision set for all projects cannot fail the scan of another kind.
    if (Dialects.of(tree).isEmpty()) {
      NestedTrees.in(tree)
          .forEach(
              folder ->
                  LOG.warn(
                      "kbuildlint: {}/ is a Kbuild tree; to analyse it, name it in sonar.kbuild.root",
                      Printable.of(folder)));
      return Optional.empty();
    }
    Optional<SourceTree> kernel = settings.kernelIn(request.project()).map(DiskTree::new);
    try (Since since =
        settings
            .since()
            .map(revision -> new Since(tree, revision, kernel, settings, request.rules()))
            .orElse(null)) {
      Analysis analysis =
          Analysis.of(
              tree, kernel, settings.analysis(), phase -> LOG.info("kbuildlint: {}", phase));
      Report report = Linter.check(analysis, request.rules(), settings).explained();
      analysis.missingUnits();
      return Optional.of(
          new Outcome(
              tree,
              settings,
              analysis,
              report,
              Baseline.of(tree, request.rules(), report.findings()),
              Optional.ofNullable(since)
                  .map(
                      base ->
                          new NewFindings(
                              base.newAmong(report.findings()),
                              "commit " + base.commit().substring(0, 12))),
              new FileArchitectures(analysis).unitCounts()));
    }
  }
}
