package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.change.Shipment;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
import org.kbuildlint.rules.baseline.Waivers;
import org.kbuildlint.sonar.baseline.Checkout;
import org.kbuildlint.sonar.baseline.EarlierCommit;
import org.kbuildlint.sonar.issues.IndexedFiles;
import org.kbuildlint.source.DiskTree;
import org.kbuildlint.source.GitException;
import org.kbuildlint.source.Job;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;
import org.kbuildlint.source.SourceTree;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * All that the engine has to say about a project. Working it out needs nothing of the scanner.
 *
 * @param tree the inspection's
 * @param byGit the comparison with a revision, if the settings or a pull request name one
 * @param unitsByArchitecture how many units each can build
 */
record Outcome(
    Inspection inspection,
    DiskTree tree,
    Checkout checkout,
    Optional<ByGit> byGit,
    Map<String, Integer> unitsByArchitecture) {
  private static final Logger LOG = LoggerFactory.getLogger(Outcome.class);

  /**
   * A comparison with a git revision.
   *
   * @param source a clause that says what has named the revision
   * @param blamed in a pull request, the changed line or file behind each new finding
   */
  record ByGit(Comparison comparison, String source, Map<Finding, Location> blamed) {}

  /**
   * Call it on a {@link DeepStack}. A setting may be meant for all of a server's projects, so one
   * that does not fit is an error only in a project that holds a Kbuild tree.
   */
  static Outcome of(Request request) {
    try {
      return of(request, request.settings());
    } catch (UsageException | GitException e) {
      DiskTree project = DiskTree.inProject(request.project(), request.project());
      if (Dialects.of(project).isPresent() || !NestedTrees.in(project).isEmpty()) {
        throw e;
      }
      LOG.info("kbuildlint: {}", Printable.of(request.redacted(Printable.messageOf(e))));
      // Whether it has held a tree is then for the cache to say, which knows where that was.
      Scope scope =
          new Scope(
              request.project(), project, Optional.empty(), ProjectSettings.NONE, request.rules());
      return new Outcome(
          Inspection.ofNoTree(scope), project, Checkout.NONE, Optional.empty(), Map.of());
    }
  }

  private static Outcome of(Request request, ProjectSettings settings) {
    DiskTree tree = DiskTree.inProject(settings.treeIn(request.project()), request.project());
    Baseline.prepareToStore(tree);
    Optional<SourceTree> kernel = settings.kernelIn(request.project()).map(DiskTree::new);
    Scope scope = new Scope(request.project(), tree, kernel, settings, request.rules());
    Optional<Since> required =
        requiredRevision(request, tree, scope).map(revision -> new Since(tree, revision, scope));
    Optional<Since> since =
        required.or(() -> ofTarget(request, target -> new Since(tree, target, scope)));
    try {
      Inspection inspection = Inspection.ofAnyFolder(scope, Outcome::begin);
      inspection.analysis().ifPresent(Shipment::requireBoards);
      return new Outcome(
          inspection,
          tree,
          request.branch().isPullRequest() || inspection.analysis().isEmpty()
              ? Checkout.NONE
              : Checkout.of(tree, inspection),
          since.flatMap(base -> compare(base, inspection, request, required.isPresent())),
          inspection
              .analysis()
              .map(analysis -> new FileArchitectures(analysis).unitCounts())
              .orElseGet(TreeMap::new));
    } finally {
      since.ifPresent(Since::close);
    }
  }

  private static void begin(String phase) {
    Job.stopIfCancelled();
    LOG.info("kbuildlint: {}", phase);
  }

  /**
   * A pull request does not get to choose its own baseline by editing the project's file. Where git
   * cannot show what the target has there, the file's word is not taken.
   */
  private static Optional<String> requiredRevision(Request request, DiskTree tree, Scope scope) {
    ProjectSettings settings = scope.settings();
    if (settings.since().isEmpty() || !request.branch().isPullRequest()) {
      return settings.since();
    }
    return ofTarget(request, target -> Since.settingsAt(tree, target, scope))
        .map(ProjectSettings::since)
        .orElseGet(
            () -> request.isFromFile(ProjectSettings.SINCE) ? Optional.empty() : settings.since());
  }

  private static String sourceOfSince(Request request) {
    return "sonar.kbuild.since names it, "
        + (request.isFromFile(ProjectSettings.SINCE)
            ? "in sonar-project.properties"
            : "in the scanner's options or on the server");
  }

  /** The latest commit that HEAD shares with any of the revisions, analysed now. */
  Optional<EarlierCommit> commitSharedWith(List<String> revisions, IndexedFiles files) {
    return EarlierCommit.sharedWith(revisions, tree, inspection.scope(), files);
  }

  /** The answer for a pull request's target, if git has it. */
  private static <T> Optional<T> ofTarget(Request request, Function<String, T> question) {
    for (String revision :
        request.branch().isPullRequest() ? request.branch().targets() : List.<String>of()) {
      try {
        return Optional.of(question.apply(revision));
      } catch (GitException e) {
        LOG.debug("kbuildlint: {}", Printable.of(request.redacted(Printable.messageOf(e))));
      }
    }
    return Optional.empty();
  }

  private static Optional<ByGit> compare(
      Since base, Inspection now, Request request, boolean isRequired) {
    try {
      Comparison comparison = base.compare(now, Waivers.NONE);
      // The revision is closed before the page is made.
      comparison.boards().prepare();
      List<Finding> toBlame =
          request.branch().isPullRequest() ? comparison.news().findings() : List.of();
      String source = isRequired ? sourceOfSince(request) : "that is the pull request's target";
      return Optional.of(
          new ByGit(comparison.renamed(request::redacted), source, base.blame(toBlame)));
    } catch (GitException e) {
      if (isRequired) {
        throw e;
      }
      LOG.info("kbuildlint: {}", Printable.of(request.redacted(Printable.messageOf(e))));
      return Optional.empty();
    }
  }
}
