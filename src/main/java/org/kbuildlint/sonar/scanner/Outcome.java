package org.kbuildlint.sonar.scanner;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.UsageException;
import org.kbuildlint.analysis.boards.Shipment;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.ProjectSettings;
import org.kbuildlint.rules.baseline.Baseline;
import org.kbuildlint.rules.baseline.Comparison;
import org.kbuildlint.rules.baseline.Inspection;
import org.kbuildlint.rules.baseline.Scope;
import org.kbuildlint.rules.baseline.Since;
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
 * @param byGit the comparison with a revision, if the settings or a pull request name one
 * @param unitsByArchitecture how many units each can build
 * @param fleet what the team's boards compile
 */
record Outcome(
    Inspection inspection,
    Optional<ByGit> byGit,
    Map<String, Integer> unitsByArchitecture,
    Fleet fleet) {
  private static final Logger LOG = LoggerFactory.getLogger(Outcome.class);

  /**
   * A comparison with a git revision.
   *
   * @param blamed in a pull request, the changed line or file behind each new finding
   */
  record ByGit(Comparison comparison, Map<Finding, Location> blamed) {}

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
      LOG.info("kbuildlint: {}", Printable.messageOf(e));
      // Whether it has held a tree is then for the cache to say, which knows where that was.
      Scope scope =
          new Scope(
              request.project(), project, Optional.empty(), ProjectSettings.NONE, request.rules());
      return new Outcome(Inspection.ofNoTree(scope), Optional.empty(), Map.of(), Fleet.NONE);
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
      return new Outcome(
          inspection,
          since.flatMap(base -> compare(base, inspection, request, required.isPresent())),
          inspection
              .analysis()
              .map(analysis -> new FileArchitectures(analysis).unitCounts())
              .orElseGet(TreeMap::new),
          inspection.analysis().flatMap(Shipment::of).map(Fleet::of).orElse(Fleet.NONE));
    } finally {
      since.ifPresent(Since::close);
    }
  }

  private static void begin(String phase) {
    Job.stopIfCancelled();
    LOG.info("kbuildlint: {}", phase);
  }

  /** A pull request does not get to choose its own baseline by editing the project's file. */
  private static Optional<String> requiredRevision(Request request, DiskTree tree, Scope scope) {
    return scope
        .settings()
        .since()
        .flatMap(
            named ->
                ofTarget(request, target -> Since.settingsAt(tree, target, scope))
                    .orElse(scope.settings())
                    .since());
  }

  /** The answer for a pull request's target, if git has it. A CI checkout has the remote one. */
  private static <T> Optional<T> ofTarget(Request request, Function<String, T> question) {
    for (String revision :
        request.target().map(name -> List.of("origin/" + name, name)).orElse(List.of())) {
      try {
        return Optional.of(question.apply(revision));
      } catch (GitException e) {
        LOG.debug("kbuildlint: {}", Printable.messageOf(e));
      }
    }
    return Optional.empty();
  }

  private static Optional<ByGit> compare(
      Since base, Inspection now, Request request, boolean isRequired) {
    try {
      Comparison comparison = base.compare(now);
      List<Finding> toBlame =
          request.target().isPresent() ? comparison.news().findings() : List.of();
      return Optional.of(new ByGit(comparison, base.blame(toBlame)));
    } catch (GitException e) {
      if (isRequired) {
        throw e;
      }
      LOG.info("kbuildlint: {}", Printable.messageOf(e));
      return Optional.empty();
    }
  }
}
