package org.kbuildlint.analysis;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.Doubts;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.analysis.files.NameIndex;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.analysis.files.Orphans;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.analysis.gates.DeadGates;
import org.kbuildlint.analysis.gates.GateEvidence;
import org.kbuildlint.analysis.includes.Inclusions;
import org.kbuildlint.kbuild.Walk;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** All that is known about a whole tree. Each part is worked out when it is first asked for. */
final class TreeAnalysis {
  /** The classes of all files, and what went into them. */
  private record Accounts(
      SortedMap<String, Verdict> verdicts,
      Doubts doubts,
      Outside outside,
      Inclusions inclusions,
      NameIndex names) {}

  /** What files say of each other. It takes no solver, and so is read while the solver works. */
  private record Texts(Inclusions inclusions, Outside outside, NameIndex names) {}

  final SourceTree tree;
  final Settings settings;
  final Progress progress;
  final Project project;
  final BuildGraph graph;
  final Feasibility feasibility;
  final Map<Class<?>, Object> parts = new HashMap<>();
  final Lazy<IncludeGraph> includes;
  private final Supplier<Orphans> orphans = Lazy.of(this::traceOrphans);
  private final Lazy<Accounts> accounts = Lazy.of(this::account);
  private final Lazy<DeadGates> gates = Lazy.of(this::surveyGates);
  private final Lazy<List<DeadGate>> deadGates = Lazy.of(this::findDeadGates);
  private final Lazy<List<MissingUnit>> missingUnits = Lazy.of(this::findMissingUnits);

  TreeAnalysis(
      Dialect dialect,
      Optional<Dialect> kernel,
      Settings settings,
      Progress progress,
      boolean coversAllFiles,
      Optional<String> only,
      Walk.Order order) {
    this.tree = dialect.tree();
    this.settings = settings;
    this.progress = progress;
    // The build files are evaluated mostly on one core, which leaves another for the scan.
    includes = Lazy.of(() -> new IncludeGraph(tree));
    if (coversAllFiles) {
      includes.prepare();
    }
    progress.begin("Reading Kconfig");
    project = new Project(dialect, kernel, settings.variables(), only);
    progress.begin("Evaluating Makefiles");
    graph = Walk.through(project, order);
    feasibility = new Feasibility(project, settings.freeSymbols());
  }

  private Orphans traceOrphans() {
    return new Orphans(tree, graph, accounts.get().names, this::includersOf);
  }

  Doubts doubts() {
    return accounts.get().doubts;
  }

  Outside outside() {
    return accounts.get().outside;
  }

  private Accounts account() {
    progress.begin("Deciding what can be built");
    IncludeGraph includes = this.includes.get();
    List<String> sources = tree.files().stream().filter(FileKind::isSource).toList();
    Supplier<Texts> reading = DeepStack.start("texts", () -> readTexts(includes, sources));
    graph.nodes().stream()
        .filter(node -> node.source() != null)
        .forEach(node -> feasibility.of(node.reach()));
    surveyGatesAhead();
    progress.begin("Accounting for every file");
    Texts texts = reading.get();

    Outside outside = texts.outside;
    Set<Problem> unreadable =
        includes.problems().stream()
            .filter(
                problem ->
                    outside
                        .reasonForFolder(TreePaths.folderOf(problem.location().path()))
                        .isEmpty())
            .collect(Collectors.toSet());
    Doubts doubts = new Doubts(tree, project, graph, feasibility, unreadable);
    Classifier classifier =
        new Classifier(
            tree,
            graph,
            feasibility,
            doubts,
            outside,
            texts.inclusions,
            texts.names,
            includes.files());
    SortedMap<String, Verdict> verdicts = classifier.classify(sources);
    return new Accounts(
        verdicts, doubts.blaming(classifier.blamed()), outside, texts.inclusions, texts.names);
  }

  /** It also reads ahead, around the sources that no Makefile lists, what the classes will need. */
  private Texts readTexts(IncludeGraph includes, List<String> sources) {
    NameIndex names = new NameIndex(project.dialect(), graph);
    Inclusions inclusions = new Inclusions(project, graph, includes);
    Outside outside = new Outside(project.dialect(), graph, names);
    inclusions.readAhead(
        sources.stream()
            .filter(source -> graph.nodesOf(source).isEmpty() && inclusions.isUnnamed(source))
            .filter(source -> outside.reasonForFolder(TreePaths.folderOf(source)).isEmpty())
            .toList());

    return new Texts(inclusions, outside, names);
  }

  SortedMap<String, Verdict> verdicts() {
    return accounts.get().verdicts;
  }

  Optional<Note> groundsFor(String source) {
    Verdict verdict = verdicts().get(outermostIncluderOf(source));
    return verdict == null || verdict.reason() == null
        ? Optional.empty()
        : Optional.of(
            new Note(
                verdict.place() == null ? Location.ofFile(source) : verdict.place(),
                verdict.reason()));
  }

  SortedSet<String> includersOf(String source) {
    return accounts.get().inclusions.includersOf(source);
  }

  /** Why nothing builds a file of class orphan. */
  Orphan orphan(String path) {
    return orphans.get().explain(path);
  }

  /** One sentence on why a source is not built; nothing for one that is. */
  Optional<String> reasonFor(String path) {
    Verdict verdict = verdicts().get(path);
    if (verdict == null || verdict.fileClass().isBuilt()) {
      return Optional.empty();
    }
    if (verdict.fileClass() == FileClass.ORPHAN) {
      return Optional.of(orphan(path).reason());
    }
    if (verdict.includer() != null) {
      return Optional.of("it is included by " + verdict.includer() + ", which is not built");
    }
    if (verdict.reason() != null) {
      return Optional.of(
          (verdict.place() == null ? "" : verdict.place() + ": ") + verdict.reason());
    }
    return deadGates().stream()
        .filter(gate -> gate.units().contains(path))
        .findFirst()
        .map(gate -> gate.location() + ": " + gate.sentence(""))
        .or(() -> Optional.of("no configuration builds it"));
  }

  /** Whether the analysis of a build file's folder is complete, and the folder is Kbuild's. */
  boolean isSettled(String path) {
    return !accounts.get().doubts.coversFolderOf(path)
        && accounts.get().outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty();
  }

  List<DeadGate> deadGates() {
    return deadGates.get();
  }

  /** They are not needed for the classes, but take the solver too, and so can share the wait. */
  private void surveyGatesAhead() {
    try {
      gates.prepare();
    } catch (LimitException e) {
      // The rules that need them will meet it again, and report it.
      return;
    }
  }

  private DeadGates surveyGates() {
    return DeadGates.of(graph, feasibility);
  }

  private List<DeadGate> findDeadGates() {
    SortedMap<String, String> dead = new TreeMap<>();
    verdicts()
        .forEach(
            (file, verdict) -> {
              if (verdict.fileClass() == FileClass.DEAD) {
                dead.put(file, outermostIncluderOf(file));
              }
            });
    progress.begin("Finding closed gates");
    GateEvidence evidence = new GateEvidence(project, graph, feasibility, this::mayBeUsed);
    return gates.get().closures(graph, dead).stream()
        .filter(
            closure ->
                !closure.units().isEmpty()
                    || !accounts
                        .get()
                        .doubts
                        .coversFolderOf(closure.steps().get(0).gate().span().path()))
        .map(evidence::describe)
        .toList();
  }

  boolean mayBeUsed(String path) {
    Verdict verdict = verdicts().get(path);
    return verdict != null
        && (verdict.fileClass().isBuilt() || verdict.fileClass() == FileClass.UNKNOWN);
  }

  private String outermostIncluderOf(String file) {
    return Optional.ofNullable(verdicts().get(file)).map(Verdict::outermostIncluder).orElse(file);
  }

  List<MissingUnit> missingUnits() {
    return missingUnits.get();
  }

  private List<MissingUnit> findMissingUnits() {
    return MissingUnit.find(tree, project, graph, feasibility, accounts.get().doubts);
  }

  /** Where the analysis is incomplete, as far as the questions so far have shown. */
  List<Problem> problems(List<Variant> variants) {
    Doubts doubts =
        variants.size() < project.variants().size()
            ? new Doubts(tree, project, graph, feasibility.limitedTo(variants), Set.of())
            : accounts.isDone()
                ? accounts.get().doubts
                : new Doubts(tree, project, graph, feasibility, Set.of());
    Location kconfig =
        Location.ofFile(
            project.variants().stream()
                .flatMap(variant -> variant.model().files().stream())
                .findFirst()
                .orElse("Makefile"));
    return Stream.concat(
            doubts.reported().stream(),
            feasibility.limitsReached().stream().map(limit -> new Problem(kconfig, limit)))
        .sorted()
        .toList();
  }
}
