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
import org.kbuildlint.analysis.files.Mentions;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.analysis.files.Orphans;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.analysis.gates.DeadGates;
import org.kbuildlint.analysis.gates.GateEvidence;
import org.kbuildlint.kbuild.Walk;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.preprocessor.IncludeScan;
import org.kbuildlint.preprocessor.Inclusions;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** All that is known about a whole tree. Each part is worked out when it is first asked for. */
final class Facts {
  /** The classes of all files, and what went into them. */
  private record Accounts(
      SortedMap<String, Verdict> verdicts, Doubts doubts, Outside outside, Inclusions inclusions) {}

  final SourceTree tree;
  final Settings settings;
  final Progress progress;
  final Project project;
  final BuildGraph graph;
  final Feasibility feasibility;
  final Map<Class<?>, Object> parts = new HashMap<>();
  private final Supplier<IncludeScan> scan;
  private Accounts accounts;
  private List<DeadGate> deadGates;
  private List<MissingUnit> missingUnits;

  Facts(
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
    IncludeScan early = coversAllFiles ? new IncludeScan(tree) : null;
    scan = () -> early != null ? early : new IncludeScan(tree);
    progress.begin("Reading Kconfig");
    project = new Project(dialect, kernel, settings.variables(), only);
    progress.begin("Evaluating Makefiles");
    graph = Walk.through(project, order);
    feasibility = new Feasibility(project, settings.freeSymbols());
  }

  private Accounts accounts() {
    if (accounts == null) {
      progress.begin("Deciding what can be built");
      IncludeScan includes = scan.get();
      // The scan goes on meanwhile, so the solver's share comes first.
      graph.nodes().stream()
          .filter(node -> node.source() != null)
          .forEach(node -> feasibility.of(node.reach()));
      progress.begin("Accounting for every file");
      List<String> sources = tree.files().stream().filter(Sources::isSource).toList();
      Inclusions inclusions = new Inclusions(tree, project, graph, includes);
      Outside outside = new Outside(tree, project.dialect(), graph);
      Set<Problem> unreadable =
          includes.problems().stream()
              .filter(
                  problem ->
                      outside
                          .reasonForFolder(TreePaths.folderOf(problem.location().path()))
                          .isEmpty())
              .collect(Collectors.toSet());
      Doubts doubts = new Doubts(tree, project, graph, feasibility, unreadable);
      Mentions mentions = new Mentions(tree, graph, inclusions);
      accounts =
          new Accounts(
              new Classifier(tree, graph, feasibility, doubts, outside, inclusions, mentions)
                  .classify(sources),
              doubts,
              outside,
              inclusions);
    }
    return accounts;
  }

  SortedMap<String, Verdict> verdicts() {
    return accounts().verdicts;
  }

  Optional<Note> groundsFor(String source) {
    Verdict verdict = verdicts().get(source);
    while (verdict != null && verdict.includer() != null) {
      verdict = verdicts().get(verdict.includer());
    }
    return Optional.ofNullable(verdict)
        .filter(found -> found.reason() != null)
        .map(
            found ->
                new Note(
                    found.place() == null ? Location.ofFile(source) : found.place(),
                    found.reason()));
  }

  SortedSet<String> includersOf(String source) {
    return accounts().inclusions.includersOf(source);
  }

  /** Why nothing builds a file of class orphan. */
  Orphan orphan(String path) {
    return new Orphans(tree, project.dialect(), graph, this::includersOf).explain(path);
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
    return !accounts().doubts.coversFolderOf(path)
        && accounts().outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty();
  }

  List<DeadGate> deadGates() {
    if (deadGates == null) {
      SortedMap<String, String> dead = new TreeMap<>();
      verdicts()
          .forEach(
              (file, verdict) -> {
                if (verdict.fileClass() == FileClass.DEAD) {
                  dead.put(file, outermostIncluderOf(file));
                }
              });
      progress.begin("Finding closed gates");
      GateEvidence evidence = new GateEvidence(project, graph, feasibility);
      deadGates =
          DeadGates.find(graph, feasibility, dead).stream()
              .filter(
                  closure ->
                      !closure.units().isEmpty()
                          || !accounts()
                              .doubts
                              .coversFolderOf(closure.steps().get(0).gate().span().path()))
              .map(evidence::describe)
              .toList();
    }
    return deadGates;
  }

  private String outermostIncluderOf(String file) {
    String includer = verdicts().get(file).includer();
    return includer == null ? file : outermostIncluderOf(includer);
  }

  List<MissingUnit> missingUnits() {
    if (missingUnits == null) {
      missingUnits = MissingUnit.find(tree, project, graph, feasibility, accounts().doubts);
    }
    return missingUnits;
  }

  /** Where the analysis is incomplete, as far as the questions so far have shown. */
  List<Problem> problems() {
    Doubts doubts =
        accounts != null
            ? accounts.doubts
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
