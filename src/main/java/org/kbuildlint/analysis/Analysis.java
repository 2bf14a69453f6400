package org.kbuildlint.analysis;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Conflicts;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.files.FileUses;
import org.kbuildlint.analysis.files.IncludedNames;
import org.kbuildlint.analysis.files.MissingUnit;
import org.kbuildlint.analysis.files.MisspeltList;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.analysis.files.Outside;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.kbuild.Walk;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.Progress;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What a tree can build, and what each of its sources is to that build. Answers are worked out when
 * they are first asked for. Use it from one thread, started by {@link DeepStack}.
 *
 * <p>A folder of a closed tree is analysed with that tree. Classes, reasons and problems are then
 * the folder's, with paths that start there; {@link #whole} has the rest.
 */
public final class Analysis {

  private static final Set<FileKind> SOURCES = Set.of(FileKind.SOURCE);

  private final TreeAnalysis facts;
  private final SourceTree tree;
  private final SubtreeView subtree;
  private final Set<FileKind> kinds;
  private final Supplier<Analysis> whole;
  private final Map<Set<FileKind>, Analysis> views = new ConcurrentHashMap<>();
  private final Supplier<SortedMap<String, Verdict>> verdicts = Lazy.of(this::findVerdicts);
  private final Supplier<SortedMap<String, FileClass>> classes = Lazy.of(this::findClasses);

  private Analysis(TreeAnalysis facts, SourceTree tree, SubtreeView subtree, Set<FileKind> kinds) {
    this.kinds = kinds;
    this.facts = facts;
    this.tree = tree;
    this.subtree = subtree;
    whole =
        Lazy.of(
            () ->
                subtree.isWhole()
                    ? this
                    : new Analysis(facts, facts.tree, SubtreeView.WHOLE, kinds));
  }

  /** For questions about the whole tree. Throws {@link UsageException} if it cannot be analysed. */
  public static Analysis of(
      SourceTree tree, Optional<SourceTree> kernel, Settings settings, Progress progress) {
    return inOrder(tree, kernel, settings, progress, Walk.Order.AS_LISTED);
  }

  static Analysis inOrder(
      SourceTree tree,
      Optional<SourceTree> kernel,
      Settings settings,
      Progress progress,
      Walk.Order order) {
    return of(
        tree,
        kernel,
        (dialect, against) ->
            new TreeAnalysis(dialect, against, settings, progress, true, Optional.empty(), order));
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
    return of(
        tree,
        kernel,
        (dialect, against) ->
            new TreeAnalysis(
                dialect,
                against,
                settings,
                progress,
                false,
                only.filter(name -> dialect.tree() == tree),
                Walk.Order.AS_LISTED));
  }

  private static Analysis of(
      SourceTree tree,
      Optional<SourceTree> kernel,
      BiFunction<Dialect, Optional<Dialect>, TreeAnalysis> study) {
    Optional<EnclosingTree> enclosure =
        kernel.isPresent() ? Optional.empty() : EnclosingTree.around(tree);
    if (enclosure.isPresent()) {
      TreeAnalysis ofWhole = study.apply(enclosure.get().dialect(), Optional.empty());
      if (enclosure.get().isEnteredBy(ofWhole.graph)) {
        return new Analysis(ofWhole, tree, enclosure.get().subtree(), SOURCES);
      }
    }
    Dialect dialect = Dialects.of(tree).orElseThrow(() -> new NotKbuildTreeException(tree));
    return new Analysis(
        study.apply(dialect, kernel.filter(given -> !dialect.isClosed()).map(Analysis::asKernel)),
        tree,
        SubtreeView.WHOLE,
        SOURCES);
  }

  private static Dialect asKernel(SourceTree kernel) {
    return Dialects.of(kernel)
        .filter(Dialect::isClosed)
        .orElseThrow(
            () ->
                new UsageException(
                    "the folder given as the kernel is no kernel tree: it lacks a top Makefile or Kconfig"));
  }

  /** The tree or folder that was given. */
  public SourceTree tree() {
    return tree;
  }

  /** Where that lies in the tree whose paths {@link #graph} and {@link #project} use. */
  public SubtreeView subtree() {
    return subtree;
  }

  /** The same analysis, about all of the tree that holds the folder. */
  public Analysis whole() {
    return whole.get();
  }

  /**
   * The same analysis, about the files of these kinds. Unless it is asked so, an analysis is about
   * sources, and takes every header to be in use.
   */
  public Analysis following(Set<FileKind> others) {
    return others.equals(kinds)
        ? this
        : views.computeIfAbsent(Set.copyOf(others), own -> new Analysis(facts, tree, subtree, own));
  }

  /** Call it before a tree is analysed for these kinds, so that no file is read twice. */
  public static void prepareToFollow(SourceTree tree, Set<FileKind> kinds) {
    if (kinds.contains(FileKind.HEADER)) {
      tree.readAlong(Outline.READER);
      tree.readAlong(IncludedNames.IN_CODE);
    }
  }

  /** Those of the files that {@link #classes} has. */
  public Set<FileKind> kinds() {
    return kinds;
  }

  private Inventory inventory() {
    return facts.inventory(kinds);
  }

  /** What uses the files of the whole tree, other than a Makefile's list. */
  public FileUses uses() {
    return inventory().uses;
  }

  /** A sentence that says what kind of tree was recognized, and from which files. */
  public String recognition() {
    return facts.project.dialect().recognition()
        + (subtree.isWhole()
            ? ""
            : " in " + subtree.shown("") + "; reporting on its folder " + subtree.folder() + "/");
  }

  /** Why the findings may cover less of the tree than they seem to. It classifies every file. */
  public List<String> warnings() {
    return Warnings.about(tree, project().dialect(), graph(), following(SOURCES).verdicts());
  }

  public Settings settings() {
    return facts.settings;
  }

  public Project project() {
    return facts.project;
  }

  public BuildGraph graph() {
    return facts.graph;
  }

  public Feasibility feasibility() {
    return facts.feasibility;
  }

  public Progress progress() {
    return facts.progress;
  }

  /**
   * The variants of an architecture's folder, or of one value of {@code ARCH}; all if none is
   * named.
   */
  public List<Variant> variantsOf(Optional<String> architecture) {
    if (architecture.isEmpty()) {
      return facts.feasibility.variants();
    }
    String name = architecture.get();
    List<Variant> variants =
        facts.feasibility.variants().stream()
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
              + String.join(", ", architectures())
              + Suggestion.among(name, architectures()));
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
    return Variant.architecturesOf(facts.project.variants());
  }

  public SortedMap<String, Verdict> verdicts() {
    return verdicts.get();
  }

  private SortedMap<String, Verdict> findVerdicts() {
    SortedMap<String, Verdict> all = new TreeMap<>(inventory().verdicts);
    all.keySet().removeIf(path -> !kinds.contains(FileKind.of(path)));
    return subtree.shown(all);
  }

  /** The class of every {@code .c} and {@code .S} file, or of every file of the {@link #kinds}. */
  public SortedMap<String, FileClass> classes() {
    return classes.get();
  }

  private SortedMap<String, FileClass> findClasses() {
    SortedMap<String, FileClass> byPath = new TreeMap<>();
    verdicts().forEach((path, verdict) -> byPath.put(path, verdict.fileClass()));
    return Collections.unmodifiableSortedMap(byPath);
  }

  /** The path must be that of a source. */
  public FileClass classOf(String source) {
    return Objects.requireNonNull(classes().get(source), source);
  }

  public List<String> filesOf(FileClass fileClass) {
    return classes().entrySet().stream()
        .filter(file -> file.getValue() == fileClass)
        .map(Map.Entry::getKey)
        .toList();
  }

  public List<String> filesOf(FileClass fileClass, FileKind kind) {
    return filesOf(fileClass).stream().filter(path -> FileKind.of(path) == kind).toList();
  }

  /**
   * Why a source is unknown, outside or a template: a clause, at the line that causes it, or else
   * at the file.
   */
  public Optional<Note> groundsFor(String source) {
    return inventory().groundsFor(subtree.inTree(source)).map(subtree::shown);
  }

  /** Each place that may build a source in a way which the analysis cannot follow. */
  public Stream<Problem> doubtsAbout(String source) {
    return facts
        .doubts()
        .allAbout(subtree.inTree(source))
        .map(problem -> new Problem(subtree.shown(problem.location()), problem.reason()));
  }

  /** Whether a source is outside only because it has a {@code main} and no Makefile names it. */
  public boolean isLoneProgram(String source) {
    return groundsFor(source)
        .filter(grounds -> grounds.message().equals(Outside.LONE_PROGRAM))
        .isPresent();
  }

  /** One sentence on why a source is not built; nothing for one that is. */
  public Optional<String> reasonFor(String source) {
    return inventory().reasonFor(subtree.inTree(source));
  }

  /** Whether a file is a source that is built, or may be. */
  public boolean mayBeUsed(String path) {
    return inventory().mayBeUsed(subtree.inTree(path));
  }

  /** The files that pull a source in. Paths are those of the whole tree. */
  public SortedSet<String> includersOf(String source) {
    return inventory().includersOf(source);
  }

  /**
   * Which files of the whole tree include which. Until the files are classed, it lacks the names
   * that macros spell.
   */
  public IncludeGraph includes() {
    return facts.includes.get();
  }

  /** Whether a file of the whole tree lies in a folder that is none of Kbuild's. */
  public boolean isInOutsideFolder(String path) {
    return facts.outside().reasonForFolder(TreePaths.folderOf(path)).isPresent();
  }

  /** What a later layer makes of the whole tree. It is made once, for all who ask. */
  public <T> T part(Class<T> type, Function<Analysis, T> make) {
    // One part may be made of another, which computeIfAbsent would not allow.
    if (!facts.parts.containsKey(type)) {
      facts.parts.put(type, make.apply(whole().following(SOURCES)));
    }
    return type.cast(Objects.requireNonNull(facts.parts.get(type)));
  }

  /** Why nothing builds a file of class orphan. */
  public Orphan orphan(String path) {
    return inventory().orphan(subtree.inTree(path));
  }

  /** Whether the analysis of a build file's folder is complete, and the folder is Kbuild's. */
  public boolean isSettled(String path) {
    return facts.isSettled(subtree.inTree(path));
  }

  /** The gates of the whole tree that never open. */
  public List<DeadGate> deadGates() {
    return inventory().deadGates();
  }

  /** Those of the whole tree. */
  public List<MisspeltList> misspeltLists() {
    return facts.misspeltLists.get();
  }

  public List<MissingUnit> missingUnits() {
    return facts.missingUnits().stream()
        .filter(unit -> subtree.holds(unit.location().path()))
        .map(
            unit ->
                new MissingUnit(
                    subtree.shown(unit.location()),
                    unit.name(),
                    subtree.shown(unit.path()),
                    unit.lookalike(),
                    unit.example()))
        .toList();
  }

  /** The Kconfig lines that keep a condition from holding, for each group of architectures. */
  public List<Explanation.Reason> conflicts(
      Condition condition, List<Variant> variants, Location place) {
    return Conflicts.against(facts.feasibility, condition, variants, List.of(), place);
  }

  /** Where the analysis is incomplete, as far as the questions so far have shown. */
  public List<Problem> problems() {
    return problemsOn(facts.project.variants());
  }

  /** The same, without what bears on other variants alone. */
  public List<Problem> problemsOn(List<Variant> variants) {
    return facts.problems(variants).stream()
        .filter(problem -> subtree.isWhole() || bearsOnFolder(problem.location()))
        .map(problem -> new Problem(subtree.shown(problem.location()), problem.reason()))
        .toList();
  }

  private boolean bearsOnFolder(Location place) {
    return subtree.holds(place.path())
        || TreePaths.isWithin(subtree.folder(), TreePaths.folderOf(place.path()))
        || facts.project.dialect().isKconfig(place.path())
        || verdicts().values().stream().anyMatch(verdict -> place.equals(verdict.place()));
  }
}
