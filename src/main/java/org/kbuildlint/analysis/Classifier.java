package org.kbuildlint.analysis;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.Doubts;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.files.Mentions;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.files.StrayMentions;
import org.kbuildlint.intent.Skeletons;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Gives every file of some kinds its class. */
public final class Classifier {
  private final SourceTree tree;
  private final BuildGraph graph;
  private final Feasibility feasibility;
  private final Doubts doubts;
  private final Outside outside;
  private final FileUses uses;
  private final Mentions mentions;
  private final SortedMap<String, Verdict> verdicts = new TreeMap<>();
  private final List<String> pending = new ArrayList<>();
  private final Set<Problem> blamed = new HashSet<>();

  Classifier(
      SourceTree tree,
      BuildGraph graph,
      Feasibility feasibility,
      Doubts doubts,
      Outside outside,
      FileUses uses,
      FilesByBasename files) {
    this.tree = tree;
    this.graph = graph;
    this.feasibility = feasibility;
    this.doubts = doubts;
    this.outside = outside;
    this.uses = uses;
    mentions = new Mentions(tree, graph, uses.names(), files);
  }

  public static FileClass classOf(Role role) {
    return role == Role.PREREQUISITE ? FileClass.EXTRA_TARGET : FileClass.valueOf(role.name());
  }

  /** Each round gives one class to those of the remaining files that it fits. */
  SortedMap<String, Verdict> classify() {
    tree.files().stream().filter(uses::isClassed).forEach(pending::add);
    round(this::compiled);
    round(this::chosenByString);
    spread(FileClass.INCLUDED);
    round(path -> isNeeded(path, Possibility.YES), Verdict.of(FileClass.EXTRA_TARGET));
    List<String> unaccounted =
        pending.stream()
            .filter(FileKind::isSource)
            .filter(path -> outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty())
            .toList();
    uses.inclusions().readAhead(unaccounted);
    unaccounted.forEach(uses.inclusions()::searchNear);
    round(this::mentioned);
    spread(FileClass.INCLUDED);
    round(
        path ->
            outside
                .firmReasonFor(TreePaths.folderOf(path))
                .filter(reason -> !isListed(path))
                .map(reason -> Verdict.because(FileClass.OUTSIDE, reason)));
    round(this::unknown);
    spread(FileClass.UNKNOWN);
    round(
        path ->
            isListed(path)
                ? Optional.empty()
                : outside
                    .reasonFor(path)
                    .map(reason -> Verdict.because(FileClass.OUTSIDE, reason)));
    spread(FileClass.OUTSIDE);
    round(path -> doubtOfMentions(path).map(problem -> blame(problem, path)));
    spread(FileClass.UNKNOWN);
    round(
        path -> !isListed(path) && Skeletons.isSkeleton(tree, path),
        Verdict.because(FileClass.TEMPLATE, "it is a skeleton for people to copy"));
    spread(FileClass.TEMPLATE);
    Map<String, Problem> unexplained =
        new StrayMentions(tree, graph, outside, uses.names())
            .find(
                pending.stream()
                    .filter(path -> FileKind.isSourceOrRust(path) && !isListed(path))
                    .toList());
    round(path -> Optional.ofNullable(unexplained.get(path)).map(problem -> blame(problem, path)));
    spreadDoubt();
    round(this::isListed, Verdict.of(FileClass.DEAD));
    spread(FileClass.DEAD);
    round(path -> true, Verdict.of(FileClass.ORPHAN));
    return verdicts;
  }

  /** The problems for which some source has been left unknown. */
  Set<Problem> blamed() {
    return blamed;
  }

  private void round(Predicate<String> fits, Verdict verdict) {
    round(path -> fits.test(path) ? Optional.of(verdict) : Optional.empty());
  }

  private void round(Function<String, Optional<Verdict>> judge) {
    pending.removeIf(
        path -> {
          Optional<Verdict> verdict = judge.apply(path);
          verdict.ifPresent(found -> verdicts.put(path, found));
          return verdict.isPresent();
        });
  }

  private Optional<Verdict> compiled(String path) {
    for (Node node : graph.nodesOf(path)) {
      if (node.role() != Role.PREREQUISITE && feasibility.of(node.reach()) == Possibility.YES) {
        return Optional.of(Verdict.of(classOf(node.role())));
      }
    }
    return Optional.empty();
  }

  private Optional<Verdict> chosenByString(String path) {
    return uses.widerFor(path)
        .flatMap(wider -> wider.strings().naming(path))
        .map(
            string ->
                Verdict.because(
                    path.endsWith(".h") || path.endsWith(".dtsi")
                        ? FileClass.INCLUDED
                        : FileClass.UNIT,
                    "the string " + string.symbol() + " names it",
                    string.place()));
  }

  private Optional<Problem> doubtOfMentions(String path) {
    return uses.widerFor(path)
        .map(FileUses.Wider::mentions)
        .flatMap(
            known ->
                known
                    .doubtAbout(path)
                    .or(() -> known.doubtAboutUsers(path).filter(doubt -> !isListed(path))));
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

  private Optional<Verdict> mentioned(String path) {
    Optional<FileUses.Wider> wider = uses.widerFor(path);
    if (wider.isPresent()) {
      return wider
          .get()
          .mentions()
          .useOf(path)
          .map(place -> Verdict.because(FileClass.INCLUDED, "a Makefile uses it", place));
    }
    return mentions
        .useOf(path)
        .filter(use -> use.includes() || !isListed(path))
        .map(
            use ->
                Verdict.because(
                    use.includes() ? FileClass.INCLUDED : FileClass.EXTRA_TARGET,
                    "a Makefile " + (use.includes() ? "hands it to the preprocessor" : "uses it"),
                    use.location()));
  }

  private Verdict blame(Problem problem, String path) {
    if (FileKind.isSource(path)) {
      blamed.add(problem);
    }
    return Verdict.because(FileClass.UNKNOWN, problem.reason(), problem.location());
  }

  private Optional<Verdict> unknown(String path) {
    return doubts
        .about(path)
        .or(() -> uses.doubtAbout(path, this::mayBeInUse))
        .map(problem -> blame(problem, path))
        .or(
            () ->
                isNeeded(path, Possibility.UNKNOWN)
                    ? Optional.of(
                        Verdict.because(
                            FileClass.UNKNOWN,
                            "an error in Kconfig, or a limit, leaves open whether its gate can open"))
                    : Optional.empty());
  }

  private boolean mayBeInUse(String path) {
    return passesOn(path, FileClass.INCLUDED) || passesOn(path, FileClass.UNKNOWN);
  }

  /** An unknown file may have an include that cannot be followed, which leaves others unknown. */
  private void spreadDoubt() {
    for (int before = -1; pending.size() != before; ) {
      spread(FileClass.UNKNOWN);
      before = pending.size();
      round(
          path ->
              uses.doubtAbout(path, includer -> passesOn(includer, FileClass.UNKNOWN))
                  .map(problem -> blame(problem, path)));
    }
  }

  /** Hands a class on to what its files include, and so on. */
  private void spread(FileClass fileClass) {
    Map<String, List<String>> included = new HashMap<>();
    for (String path : pending) {
      uses.includersOf(path)
          .forEach(
              includer ->
                  included.computeIfAbsent(includer, absent -> new ArrayList<>()).add(path));
    }
    for (Deque<String> due = new ArrayDeque<>(pending); !due.isEmpty(); ) {
      String path = due.pop();
      if (!verdicts.containsKey(path)) {
        uses.includersOf(path).stream()
            .filter(includer -> passesOn(includer, fileClass))
            .findFirst()
            .ifPresent(
                includer -> {
                  verdicts.put(path, Verdict.through(fileClass, includer, verdicts.get(includer)));
                  due.addAll(included.getOrDefault(path, List.of()));
                });
      }
    }
    pending.removeIf(verdicts::containsKey);
  }

  /** A file that gets no class, as a link or mostly a header, may be used by what is built. */
  private boolean passesOn(String includer, FileClass fileClass) {
    Verdict verdict = verdicts.get(includer);
    if (verdict == null
        && !(uses.isClassed(includer) && tree.resolve(includer).equals(Optional.of(includer)))) {
      boolean isOutside = outside.reasonForFolder(TreePaths.folderOf(includer)).isPresent();
      return fileClass == (isOutside ? FileClass.OUTSIDE : FileClass.INCLUDED);
    }
    return verdict != null
        && (fileClass == FileClass.INCLUDED
            ? verdict.fileClass().isBuilt()
            : verdict.fileClass() == fileClass);
  }
}
