package org.kbuildlint.analysis;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.BoardStrings;
import org.kbuildlint.analysis.files.Doubts;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.files.IncludeMentions;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.analysis.files.MisspeltList;
import org.kbuildlint.analysis.files.NameIndex;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.gates.DeadGates;
import org.kbuildlint.analysis.includes.Inclusions;
import org.kbuildlint.analysis.includes.ResolvedIncludes;
import org.kbuildlint.kbuild.Walk;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** All that is known about a whole tree. Each part is worked out when it is first asked for. */
final class TreeAnalysis {
  /** The classes of the sources and Rust files, and what went into them. */
  private record Accounts(Inventory inventory, Doubts doubts, Outside outside) {}

  private static final Set<FileKind> ALWAYS_CLASSED = Set.of(FileKind.SOURCE, FileKind.RUST);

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
  private final Map<Set<FileKind>, Inventory> widerInventories = new HashMap<>();
  private final Lazy<Accounts> accounts = Lazy.of(this::account);
  final Lazy<DeadGates> gates = Lazy.of(this::surveyGates);
  final Lazy<List<MisspeltList>> misspeltLists = Lazy.of(this::findMisspeltLists);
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
    FileUses uses = new FileUses(ALWAYS_CLASSED, texts.inclusions, texts.names, Optional.empty());
    Classifier classifier =
        new Classifier(tree, graph, feasibility, doubts, outside, uses, includes.files());
    Inventory inventory = new Inventory(this, uses, classifier.classify());
    return new Accounts(inventory, doubts.blaming(classifier.blamed()), outside);
  }

  /** The classes of the files of these kinds, and of those that always get one. */
  Inventory inventory(Set<FileKind> kinds) {
    Set<FileKind> all = EnumSet.copyOf(ALWAYS_CLASSED);
    all.addAll(kinds);
    if (kinds.contains(FileKind.HEADER)) {
      // Device trees include headers too.
      all.add(FileKind.DEVICE_TREE);
    }
    return all.equals(ALWAYS_CLASSED)
        ? accounts.get().inventory
        : widerInventories.computeIfAbsent(all, this::takeInventory);
  }

  private Inventory takeInventory(Set<FileKind> kinds) {
    Inventory narrow = accounts.get().inventory;
    progress.begin("Following includes");
    Outside outside = outside();
    FilesByBasename files = includes.get().files();
    Supplier<NameIndex> reading =
        DeepStack.start("names", () -> narrow.uses.names().following(kinds));
    ResolvedIncludes resolved =
        narrow
            .uses
            .inclusions()
            .resolve(kinds, narrow::mayBeUsed, folder -> outside.firmReasonFor(folder).isPresent());
    NameIndex names = reading.get();
    FileUses.Wider wider =
        new FileUses.Wider(
            resolved,
            new IncludeMentions(project.dialect(), graph, names, outside, files),
            new BoardStrings(project, files));
    FileUses uses = new FileUses(kinds, narrow.uses.inclusions(), names, Optional.of(wider));
    return new Inventory(
        this,
        uses,
        new Classifier(tree, graph, feasibility, doubts(), outside, uses, files).classify());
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

  /** Whether the analysis of a build file's folder is complete, and the folder is Kbuild's. */
  boolean isSettled(String path) {
    return !accounts.get().doubts.coversFolderOf(path)
        && accounts.get().outside.reasonForFolder(TreePaths.folderOf(path)).isEmpty();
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

  List<MissingUnit> missingUnits() {
    return missingUnits.get();
  }

  private List<MisspeltList> findMisspeltLists() {
    return MisspeltList.in(graph, project.dialect());
  }

  private List<MissingUnit> findMissingUnits() {
    return MissingUnit.find(tree, project, graph, feasibility, accounts.get().doubts);
  }

  /** Where the analysis is incomplete, as far as the questions so far have shown. */
  List<Problem> problems(List<Variant> variants) {
    Doubts doubts =
        variants.size() < project.variants().size()
            ? new Doubts(tree, project, graph, feasibility.limitedTo(variants), Set.of())
            : accounts.isDone() && project.only.isEmpty()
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
