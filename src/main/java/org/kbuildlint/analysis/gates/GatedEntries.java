package org.kbuildlint.analysis.gates;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.gates.DeadGate.Listed;
import org.kbuildlint.analysis.gates.DeadGates.Blocked;
import org.kbuildlint.analysis.gates.DeadGates.Closure;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Names what a closed gate keeps out, and tells what of that no other line builds. */
final class GatedEntries {
  private static final String COMPUTED = "the folder with a computed name";

  private final SourceTree tree;
  private final BuildGraph graph;
  private final Feasibility feasibility;
  private final Predicate<String> mayBeUsed;

  GatedEntries(
      SourceTree tree, BuildGraph graph, Feasibility feasibility, Predicate<String> mayBeUsed) {
    this.tree = tree;
    this.graph = graph;
    this.feasibility = feasibility;
    this.mayBeUsed = mayBeUsed;
  }

  /** Baselines know a finding by this, so it is not tidied as the names in a message are. */
  static String subjectOf(Closure closure) {
    Span span = spanOf(closure);
    return stepsOf(closure)
        .filter(step -> !leadsToOwnFolder(step, span))
        .map(step -> nameOf(step, span))
        .findFirst()
        .orElse(COMPUTED);
  }

  List<Listed> of(Closure closure) {
    Span span = spanOf(closure);
    List<Step> steps = stepsOf(closure).toList();
    Map<String, Boolean> dead = new LinkedHashMap<>();
    for (Step step : steps) {
      if (!lacksAPiece(step, steps)) {
        shownName(step, span)
            .ifPresent(
                name ->
                    dead.merge(
                        name, !closure.units().isEmpty() && isDead(step), Boolean::logicalAnd));
      }
    }
    return dead.isEmpty()
        ? List.of(new Listed(COMPUTED, false))
        : dead.entrySet().stream().map(one -> new Listed(one.getKey(), one.getValue())).toList();
  }

  private static Span spanOf(Closure closure) {
    return closure.steps().get(0).gate().span();
  }

  private static Stream<Step> stepsOf(Closure closure) {
    boolean hasListing = closure.steps().stream().anyMatch(stop -> stop.step().lists());
    return closure.steps().stream().map(Blocked::step).filter(step -> step.lists() || !hasListing);
  }

  /** An empty variable leaves two slashes in a path that the line also gives in full. */
  private static boolean lacksAPiece(Step step, List<Step> steps) {
    String text = step.word().text();
    int gap = text.lastIndexOf("//");
    return gap >= 0
        && steps.stream()
            .map(other -> other.word().text())
            .anyMatch(other -> !other.contains("//") && other.endsWith(text.substring(gap + 1)));
  }

  private static boolean leadsToOwnFolder(Step step, Span span) {
    return TreePaths.normalize(step.word().text()).equals(TreePaths.folderOf(span.path()));
  }

  /**
   * With a string left empty, a computed name is the Makefile's own folder, which nobody meant. A
   * file that is included from above may well spell that folder out.
   */
  private static Optional<String> shownName(Step step, Span span) {
    if (!leadsToOwnFolder(step, span)) {
      return Optional.of(nameOf(step, span).replaceAll("/{2,}", "/"));
    }
    String own = "/" + TreePaths.folderOf(span.path()) + "/";
    return step.word().statement().words().stream()
        .map(PathWord::text)
        .filter(word -> own.endsWith("/" + word))
        .findFirst();
  }

  /** Objects and folders are named from the Makefile, a folder with its slash. */
  private static String nameOf(Step step, Span span) {
    String text = step.word().text();
    String folder = TreePaths.folderOf(span.path()) + "/";
    if (text.matches(".*\\.\\w+") || !step.lists()) {
      String name =
          text.startsWith(folder) && span.find(text).isEmpty()
              ? text.substring(folder.length())
              : text;
      return Unknowns.asGlob(name).replaceFirst("^\\./", "").replaceFirst("\\.o[sS]$", ".o");
    }
    return (text.startsWith(folder) && span.find(text + "/").isEmpty()
            ? text.substring(folder.length())
            : text)
        .replaceFirst("/?$", "/");
  }

  /** One object or folder may have several nodes, so its sources have the last word. */
  private boolean isDead(Step step) {
    if (isReached(step.to())) {
      return false;
    }
    if (!step.to().isFolder()) {
      return sourcesOf(step.to()).noneMatch(this::isAlive);
    }
    String path = TreePaths.normalize(step.word().text());
    return graph.folders().stream()
            .noneMatch(folder -> folder.path().equals(path) && isReached(folder.entered()))
        && tree.filesWithin(path).stream().noneMatch(this::isAlive);
  }

  private boolean isReached(Node node) {
    return !feasibility.isImpossible(node.reach());
  }

  private boolean isAlive(String file) {
    return mayBeUsed.test(file)
        || graph.nodesOf(file).stream()
            .anyMatch(node -> node.role() != Role.PREREQUISITE && isReached(node));
  }

  /** Those of a lower role, such as the tool that writes a header, are no part of the object. */
  private static Stream<String> sourcesOf(Node object) {
    List<Node> sources =
        Node.reachedFrom(List.of(object)).stream().filter(node -> node.source() != null).toList();
    Role highest =
        sources.stream().map(Node::role).min(Comparator.naturalOrder()).orElse(Role.UNIT);
    return sources.stream()
        .filter(node -> node.role() == highest)
        .flatMap(node -> Stream.ofNullable(node.source()))
        .sorted();
  }
}
