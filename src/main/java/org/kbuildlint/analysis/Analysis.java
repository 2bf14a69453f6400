package org.kbuildlint.analysis;

import java.util.Collections;
import java.util.Comparator;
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
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.kbuild.Dialect;
import org.kbuildlint.kbuild.Dialects;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/**
 * What a tree can build, and what each of its sources is to that build. Answers are worked out when
 * they are first asked for. Use it from one thread, started by {@link DeepStack}.
 */
public final class Analysis {
  private final SourceTree tree;
  private final Settings settings;
  private final Project project;
  private final BuildGraph graph;
  private final Feasibility feasibility;
  private final Progress progress;
  private final Supplier<IncludeScan> scan;

  private Accounts accounts;
  private SortedMap<String, FileClass> classes;
  private List<DeadGate> deadGates;
  private List<MissingUnit> missingUnits;

  /** The classes of all files, and what went into them. */
  private record Accounts(
      SortedMap<String, Verdict> verdicts, Doubts doubts, Outside outside, Inclusions inclusions) {}

  private Analysis(
      SourceTree tree,
      Optional<SourceTree> kernel,
      Settings settings,
      Progress progress,
      boolean coversAllFiles,
      Optional<String> only) {
    this.tree = tree;
    this.settings = settings;
    this.progress = progress;
    Dialect dialect = Dialects.of(tree).orElseThrow(() -> new NotKbuildTreeException(tree));
    Optional<Dialect> kernelDialect =
        kernel
            .filter(given -> !dialect.isClosed())
            .map(
                given ->
                    Dialects.of(given)
                        .filter(Dialect::isClosed)
                        .orElseThrow(
                            () ->
                                new UsageException(
                                    "the folder given as the kernel is no kernel tree: it lacks a top Makefile or Kconfig")));

    // The build files are evaluated mostly on one core, which leaves another for the scan.
    IncludeScan early = coversAllFiles ? new IncludeScan(tree) : null;
    scan = () -> early != null ? early : new IncludeScan(tree);
    progress.begin("Reading Kconfig");
    project = new Project(dialect, kernelDialect, settings.variables(), only);
    progress.begin("Evaluating Makefiles");
    graph = project.walk();
    feasibility = new Feasibility(project, settings.freeSymbols());
  }

  /** For questions about the whole tree. Throws {@link UsageException} if it cannot be analysed. */
  public static Analysis of(
      SourceTree tree, Optional<SourceTree> kernel, Settings settings, Progress progress) {
    return new Analysis(tree, kernel, settings, progress, true, Optional.empty());
  }

  /**
   * For questions about what is compiled; sources are read only if an answer turns out to need it.
   * If an architecture is named, it knows what that one compiles, but not what no other does.
   */
  public static Analysis ofBuild(
      SourceTree tree,
      Optional<SourceTree> kernel,
      Settings settings,
      Progress progress,
      Optional<String> only) {
    return new Analysis(tree, kernel, settings, progress, false, only);
  }

  public SourceTree tree() {
    return tree;
  }

  /** A sentence that says what kind of tree was recognized, and from which files. */
  public String recognition() {
    return project.dialect().recognition();
  }

  /** Why the findings may cover less of the tree than they seem to. It classifies every file. */
  public List<String> warnings() {
    return Warnings.about(tree, verdicts());
  }

  public Settings settings() {
    return settings;
  }

  public Project project() {
    return project;
  }

  public BuildGraph graph() {
    return graph;
  }

  public Feasibility feasibility() {
    return feasibility;
  }

  Progress progress() {
    return progress;
  }

  /**
   * The variants of an architecture's folder, or of one value of {@code ARCH}; all if none is
   * named.
   */
  public List<Variant> variantsOf(Optional<String> architecture) {
    if (architecture.isEmpty()) {
      return feasibility.variants();
    }
    String name = architecture.get();
    List<Variant> variants =
        feasibility.variants().stream()
            .filter(
                variant ->
                    variant.name().equals(name)
                        || variant.architecture().equals(name)
                        || variant.name().isEmpty())
            .sorted(Comparator.comparing(variant -> !variant.name().equals(name)))
            .toList();
    if (variants.isEmpty()) {
      throw new UsageException(
          "there is no architecture '"
              + name
              + "'; the tree has "
              + String.join(", ", architectures()));
    }
    return variants;
  }

  /** The same for a {@code .config}, which means nothing without its architecture. */
  public List<Variant> variantsToConfigure(Optional<String> architecture) {
    List<Variant> variants = variantsOf(architecture);
    if (architecture.isEmpty()
        && architectures().size() > 1
        && variants.get(0).premise().isTrue()) {
      throw new UsageException(
          "name an architecture with --arch; the tree has " + String.join(", ", architectures()));
    }
    return variants;
  }

  /** The folders under {@code arch/}, sorted. */
  public List<String> architectures() {
    return Variant.architecturesOf(project.variants());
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

  /** The class of every {@code .c} and {@code .S} file. */
  public SortedMap<String, FileClass> classes() {
    if (classes == null) {
      SortedMap<String, FileClass> byPath = new TreeMap<>();
      verdicts().forEach((path, verdict) -> byPath.put(path, verdict.fileClass()));
      classes = Collections.unmodifiableSortedMap(byPath);
    }
    return classes;
  }

  public List<String> filesOf(FileClass fileClass) {
    return verdicts().entrySet().stream()
        .filter(file -> file.getValue().fileClass() == fileClass)
        .map(Map.Entry::getKey)
        .toList();
  }

  SortedSet<String> includersOf(String source) {
    return accounts().inclusions.includersOf(source);
  }

  /** Why nothing builds a file of class orphan. */
  public Orphan orphan(String path) {
    return new Orphans(tree, project.dialect(), graph, this::includersOf).explain(path);
  }

  /** One sentence on why a source is not built; nothing for one that is. */
  public Optional<String> reasonFor(String path) {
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
  public boolean isSettled(String path) {
    return !accounts().doubts.coversFolderOf(path)
        && accounts().outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty();
  }

  public List<DeadGate> deadGates() {
    if (deadGates == null) {
      SortedMap<String, Verdict> verdicts = verdicts();
      progress.begin("Finding closed gates");
      GateEvidence evidence = new GateEvidence(project, graph, feasibility);
      deadGates =
          DeadGates.find(graph, feasibility, verdicts).stream()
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

  public List<MissingUnit> missingUnits() {
    if (missingUnits == null) {
      missingUnits = MissingUnit.find(tree, project, graph, feasibility, accounts().doubts);
    }
    return missingUnits;
  }

  /** The Kconfig lines that keep a condition from holding, for each group of architectures. */
  public List<Explanation.Reason> conflicts(
      Condition condition, List<Variant> variants, Location place) {
    return Conflicts.against(feasibility, condition, variants, List.of(), place);
  }

  /** Where the analysis is incomplete, as far as the questions so far have shown. */
  public List<Problem> problems() {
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
