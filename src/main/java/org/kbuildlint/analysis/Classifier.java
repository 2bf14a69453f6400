package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.Doubts;
import org.kbuildlint.analysis.files.Mentions;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.files.StrayMentions;
import org.kbuildlint.analysis.files.Templates;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.preprocessor.Inclusions;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Gives every C and assembly file its class. */
public final class Classifier {
  private final SourceTree tree;
  private final BuildGraph graph;
  private final Feasibility feasibility;
  private final Doubts doubts;
  private final Outside outside;
  private final Inclusions inclusions;
  private final Mentions mentions;
  private final SortedMap<String, Verdict> verdicts = new TreeMap<>();
  private final List<String> pending = new ArrayList<>();

  Classifier(
      SourceTree tree,
      BuildGraph graph,
      Feasibility feasibility,
      Doubts doubts,
      Outside outside,
      Inclusions inclusions,
      Mentions mentions) {
    this.tree = tree;
    this.graph = graph;
    this.feasibility = feasibility;
    this.doubts = doubts;
    this.outside = outside;
    this.inclusions = inclusions;
    this.mentions = mentions;
  }

  public static FileClass classOf(Role role) {
    return role == Role.PREREQUISITE ? FileClass.EXTRA_TARGET : FileClass.valueOf(role.name());
  }

  /** Each round gives one class to those of the remaining files that it fits. */
  SortedMap<String, Verdict> classify(List<String> sources) {
    pending.addAll(sources);
    round(this::compiled);
    spread(FileClass.INCLUDED);
    round(path -> isNeeded(path, Possibility.YES) ? Verdict.of(FileClass.EXTRA_TARGET) : null);
    pending.stream()
        .filter(path -> outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty())
        .forEach(inclusions::searchNear);
    round(this::mentioned);
    spread(FileClass.INCLUDED);
    round(
        path ->
            outside
                .firmReasonFor(TreePaths.folderOf(path))
                .filter(reason -> !isListed(path))
                .map(reason -> Verdict.because(FileClass.OUTSIDE, reason))
                .orElse(null));
    round(this::unknown);
    spread(FileClass.UNKNOWN);
    round(
        path ->
            isListed(path)
                ? null
                : outside
                    .reasonFor(path)
                    .map(reason -> Verdict.because(FileClass.OUTSIDE, reason))
                    .orElse(null));
    spread(FileClass.OUTSIDE);
    round(path -> isListed(path) ? Verdict.of(FileClass.DEAD) : null);
    spread(FileClass.DEAD);
    round(
        path ->
            Templates.isTemplate(tree, path)
                ? Verdict.because(FileClass.TEMPLATE, "it is a skeleton for people to copy")
                : null);
    spread(FileClass.TEMPLATE);
    Map<String, Problem> unexplained = new StrayMentions(tree, graph, outside, pending).find();
    round(
        path ->
            Optional.ofNullable(unexplained.get(path))
                .map(doubts::report)
                .map(Classifier::inDoubt)
                .orElse(null));
    spread(FileClass.UNKNOWN);
    round(path -> Verdict.of(FileClass.ORPHAN));
    return verdicts;
  }

  /** Returns whether any file got a class. The judge returns null for one that it leaves. */
  private boolean round(Function<String, Verdict> judge) {
    return pending.removeIf(
        path -> {
          Verdict verdict = judge.apply(path);
          if (verdict != null) {
            verdicts.put(path, verdict);
          }
          return verdict != null;
        });
  }

  private Verdict compiled(String path) {
    for (Node node : graph.nodesOf(path)) {
      if (node.role() != Role.PREREQUISITE && feasibility.of(node.reach()) == Possibility.YES) {
        return Verdict.of(classOf(node.role()));
      }
    }
    return null;
  }

  /** A rule that starts another build system names that one's sources only to know when to run. */
  private Stream<Node> nodesOf(String path) {
    return graph.nodesOf(path).stream()
        .filter(node -> node.role() != Role.PREREQUISITE || !outside.isForeign(path));
  }

  private boolean isNeeded(String path, Possibility possibility) {
    return nodesOf(path).anyMatch(node -> feasibility.of(node.reach()) == possibility);
  }

  private boolean isListed(String path) {
    return nodesOf(path).anyMatch(Node::isListed);
  }

  private Verdict mentioned(String path) {
    return mentions
        .useOf(path)
        .filter(use -> use.includes() || !isListed(path))
        .map(
            use ->
                new Verdict(
                    use.includes() ? FileClass.INCLUDED : FileClass.EXTRA_TARGET,
                    null,
                    "a Makefile " + (use.includes() ? "hands it to the preprocessor" : "uses it"),
                    use.location()))
        .orElse(null);
  }

  private static Verdict inDoubt(Problem problem) {
    return new Verdict(FileClass.UNKNOWN, null, problem.reason(), problem.location());
  }

  private Verdict unknown(String path) {
    return doubts
        .blameFor(path)
        .or(() -> inclusions.doubtAbout(path, this::isBuilt).map(doubts::report))
        .map(Classifier::inDoubt)
        .orElse(
            isNeeded(path, Possibility.UNKNOWN)
                ? Verdict.because(
                    FileClass.UNKNOWN,
                    "an error in Kconfig, or a limit, leaves open whether its gate can open")
                : null);
  }

  private boolean isBuilt(String path) {
    return verdicts.containsKey(path) && verdicts.get(path).fileClass().isBuilt();
  }

  /** Hands a class on to what its files include, and so on. */
  private void spread(FileClass fileClass) {
    boolean changed = true;
    while (changed) {
      changed =
          round(
              path ->
                  inclusions.includersOf(path).stream()
                      .filter(includer -> passesOn(includer, fileClass))
                      .findFirst()
                      .map(includer -> new Verdict(fileClass, includer, null, null))
                      .orElse(null));
    }
  }

  /** Headers are not followed: any of them may be included by something that is built. */
  private boolean passesOn(String includer, FileClass fileClass) {
    if (!Sources.isSource(includer)) {
      boolean isOutside = outside.reasonForFolder(TreePaths.folderOf(includer)).isPresent();
      return fileClass == (isOutside ? FileClass.OUTSIDE : FileClass.INCLUDED);
    }
    Verdict verdict = verdicts.get(includer);
    return verdict != null
        && (fileClass == FileClass.INCLUDED
            ? verdict.fileClass().isBuilt()
            : verdict.fileClass() == fileClass);
  }
}
