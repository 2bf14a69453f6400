package org.kbuildlint.analysis.includes;

import static java.util.function.Predicate.not;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.preprocessor.IncludeGraph;
import org.kbuildlint.preprocessor.IncludeGraph.Edge;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Which files pull in which sources. It adds to the {@link IncludeGraph} the names that macros
 * spell, and takes from it what the Makefiles' search path rules out.
 */
public final class Inclusions {

  /** A directive that leads to no file that we can name, and a glob for the name that it seeks. */
  private record Gap(Edge edge, String name) {}

  /** A gap, and the sources in use that come to it. */
  private record Reading(Gap gap, List<String> units) {}

  private static final SourceTree.Reader<Boolean> QUOTES_SOURCE = Inclusions::quotesSource;

  private final Dialect dialect;
  private final SourceTree tree;
  private final BuildGraph graph;
  private final IncludeGraph includes;
  private final FilesByBasename namesakes;
  private final CompilerOptions options;
  private final ComputedIncludes computed;

  private final Map<Edge, Set<String>> ruledOut = new HashMap<>();
  private final List<Gap> gaps = new ArrayList<>();
  private final Map<Gap, List<String>> sourcesAbove = new HashMap<>();
  private final Map<Reading, List<String>> scopes = new HashMap<>();

  private final Set<String> searchedFolders = new HashSet<>();

  /** Files of other suffixes that a Makefile hands to a program. */
  private final Set<String> namedByMakefile = new HashSet<>();

  public Inclusions(Project project, BuildGraph graph, IncludeGraph includes) {
    this.dialect = project.dialect();
    this.tree = dialect.tree();
    this.graph = graph;
    this.includes = includes;
    namesakes = includes.files();
    options = new CompilerOptions(project.dialect(), graph);
    computed = new ComputedIncludes(project, graph, includes, options);
    resolveAll();
  }

  private void resolveAll() {
    for (Optional<Edge> next = includes.takeUnresolved();
        next.isPresent();
        next = includes.takeUnresolved()) {
      Edge edge = next.get();
      String operand = edge.directive().operand();
      if (!edge.directive().isPlain()) {
        ComputedIncludes.Names names = computed.namesIn(edge.includer(), edge.directive());
        names.plain().stream()
            .filter(plain -> !plain.namesHeader())
            .forEach(plain -> includes.add(new Edge(edge.includer(), plain)));
        names.open().forEach(name -> gaps.add(new Gap(edge, name)));
      } else if (FileKind.isSource(operand)) {
        gaps.add(new Gap(edge, TreePaths.nameOf(operand)));
      }
    }
  }

  /** A file and all that may include it, at any depth. */
  private Set<String> withIncluders(String file) {
    return new TreeSet<>(Graphs.reachable(List.of(file), includes::includersOf));
  }

  /**
   * The sources and headers that include a source. A file such as {@code body.inl} is in use only
   * through others, which are given in its place. A header has none, since it has too many to
   * follow.
   */
  public SortedSet<String> includersOf(String source) {
    SortedSet<String> includers = new TreeSet<>();
    if (!source.endsWith(".h") && !isUnnamed(source)) {
      includers.addAll(
          Graphs.reachable(
              List.of(source),
              file -> file.equals(source) || !counts(file) ? usersOf(file) : Stream.empty()));
      includers.removeIf(file -> file.equals(source) || !counts(file));
    }
    return includers;
  }

  private boolean counts(String includer) {
    return IncludeGraph.covers(includer)
        || includer.endsWith(".rs")
        || namedByMakefile.contains(includer);
  }

  private Stream<String> usersOf(String file) {
    return edgesTo(file).map(Edge::includer);
  }

  /** The directives that may pull in a file which is no header. */
  public Stream<Edge> edgesTo(String file) {
    return includes.edgesTo(file).stream()
        .filter(edge -> !ruledOut.computeIfAbsent(edge, this::beyondSearchPath).contains(file));
  }

  /**
   * Follows the directives of device trees, and with {@link FileKind#HEADER} those of all code.
   *
   * @param mayBeBuilt tells the sources that are or may be compiled
   */
  public ResolvedIncludes resolve(
      Set<FileKind> kinds, Predicate<String> mayBeBuilt, Predicate<String> isOutside) {
    List<String> files =
        tree.files().stream()
            .filter(
                path ->
                    FileKind.isDeviceTree(path)
                        || kinds.contains(FileKind.HEADER)
                            && counts(path)
                            && !IncludeGraph.isTable(tree, path))
            .toList();
    SearchPathIndex paths =
        new SearchPathIndex(
            dialect,
            graph,
            options,
            namesakes,
            files.stream()
                .filter(FileKind::isSource)
                .filter(
                    source ->
                        !graph.nodesOf(source).isEmpty()
                            || mayBeBuilt.test(source) && isUnnamed(source))
                .toList(),
            isOutside);
    return new ResolvedIncludes(dialect, namesakes, paths, computed, files);
  }

  /**
   * The folders that the Makefiles of some sources put on the search path by name, in some
   * configurations. Those of a whole tree or architecture do not count, since they name the folders
   * of every chip.
   */
  public Set<String> foldersPickedFor(Collection<String> sources, Predicate<Condition> mayMeet) {
    Predicate<BuildGraph.Folder> isHeeded =
        folder ->
            !folder.path().isEmpty()
                && !TreePaths.folderOf(folder.path()).equals("arch")
                && mayMeet.test(folder.whenRead());
    return options.forAny(sources, isHeeded).firm().stream()
        .filter(folder -> !folder.contains("*"))
        .collect(Collectors.toSet());
  }

  /**
   * The namesakes that a directive cannot mean. There are none unless the Makefiles are known that
   * compile it, and their search path finds one.
   */
  private Set<String> beyondSearchPath(Edge edge) {
    if (edge.includer().endsWith(".rs")
        || !includes.isSearched(edge)
        || includes.filesMeantBy(edge).size() < 2) {
      return Set.of();
    }
    Set<String> units = withIncluders(edge.includer());
    if (units.stream().anyMatch(this::hasUnknownOptions)) {
      return Set.of();
    }
    String name = edge.directive().operand();
    CompilerOptions.Given given = options.forAny(units);
    Set<String> searched = new HashSet<>(given.searched());
    // The assembler starts at the top, and Kbuild adds a folder's own path in some builds.
    searched.add("");
    List<String> candidates = namesakes.candidatesFor(name);
    if (candidates.stream().noneMatch(path -> isFound(path, name, searched))) {
      return Set.of();
    }
    units.stream().flatMap(namesakes::pathsOf).map(TreePaths::folderOf).forEach(searched::add);
    searched.addAll(given.entered());
    Set<String> beyond = new HashSet<>(namesakes.filesAt(candidates));
    namesakes
        .filesAt(candidates.stream().filter(path -> isFound(path, name, searched)).toList())
        .forEach(beyond::remove);
    return beyond;
  }

  private boolean hasUnknownOptions(String file) {
    return graph.nodesOf(file).isEmpty() && isUnnamed(file) || namedByMakefile.contains(file);
  }

  private boolean isFound(String path, String name, Set<String> searched) {
    return searched.stream()
        .anyMatch(
            folder ->
                folder.contains("*")
                    ? name.contains("..")
                        || PathPattern.of(TreePaths.join(folder, name)).matches(path)
                    : namesakes.beside(folder, name).equals(tree.resolve(path)));
  }

  /**
   * Looks harder, for a source that nothing else accounts for. The files near it are read in full,
   * whatever their suffix, since the scan knows only the common spellings of a directive.
   */
  public void searchNear(String source) {
    String own = TreePaths.folderOf(source);
    for (String folder : List.of(own, TreePaths.folderOf(own))) {
      for (String name :
          searchedFolders.add(folder) ? tree.entries(folder).keySet() : Set.<String>of()) {
        String path = TreePaths.join(folder, name);
        if (!counts(path) && isNamedByMakefile(path) && quotesSource(path)) {
          namedByMakefile.add(path);
        }
        if (counts(path) && quotesSource(path)) {
          includes.readInFull(path);
        }
      }
    }
    resolveAll();
  }

  /** Whether no directive that is known so far names the source. */
  public boolean isUnnamed(String source) {
    return includes.edgesTo(source).isEmpty();
  }

  /** Does the reading of {@link #searchNear} on all the cores, and changes nothing. */
  public void readAhead(List<String> sources) {
    DeepStack.map(
        sources.stream()
            .map(TreePaths::folderOf)
            .flatMap(own -> Stream.of(own, TreePaths.folderOf(own)))
            .distinct()
            .flatMap(
                folder ->
                    tree.entries(folder).keySet().stream()
                        .map(name -> TreePaths.join(folder, name)))
            .filter(this::counts)
            .toList(),
        this::quotesSource);
  }

  /** By its own name, or by that of an object that a rule could make of it. */
  private boolean isNamedByMakefile(String path) {
    String name = TreePaths.nameOf(path);
    int dot = name.lastIndexOf('.');
    String folder = TreePaths.folderOf(path);
    return dot > 0
        && Stream.of(folder, TreePaths.folderOf(folder))
            .flatMap(near -> Stream.of("Kbuild", "Makefile").map(one -> TreePaths.join(near, one)))
            .flatMap(makefile -> Stream.ofNullable(graph.scripts().get(makefile)))
            .flatMap(ParsedMakefile::statements)
            .map(statement -> statement.span().text())
            .anyMatch(line -> line.contains(name) || line.contains("%" + name.substring(dot)));
  }

  /** Far cheaper than taking out the comments, and false for nearly every file. */
  private boolean quotesSource(String path) {
    return tree.digestIfReadable(QUOTES_SOURCE, path).orElse(false);
  }

  private static boolean quotesSource(byte[] text, int length) {
    for (int at = 0; at + 2 < length; at++) {
      if (text[at] == '.'
          && (text[at + 1] == 'c' || text[at + 1] == 'S')
          && (text[at + 2] == '"' || text[at + 2] == '>')) {
        return true;
      }
    }
    return false;
  }

  /**
   * The directives in files that are in use, which could not be followed and could name the source.
   */
  public Stream<Problem> doubtsAbout(String source, Predicate<String> isInUse) {
    return gaps.stream()
        .filter(gap -> Globs.matches("*/" + FilesByBasename.endingOf(gap.name), "/" + source))
        .filter(
            gap ->
                scopes.computeIfAbsent(readingOf(gap, isInUse), this::scopeOf).stream()
                    .anyMatch(folder -> TreePaths.isWithin(source, folder)))
        .map(gap -> problemAt(gap.edge));
  }

  static Problem problemAt(Edge edge) {
    return new Problem(
        edge.location(), "it is not known which file is included as " + edge.directive().operand());
  }

  private Reading readingOf(Gap gap, Predicate<String> isInUse) {
    return new Reading(
        gap,
        sourcesAbove
            .computeIfAbsent(
                gap,
                absent ->
                    withIncluders(gap.edge.includer()).stream().filter(FileKind::isSource).toList())
            .stream()
            .filter(isInUse)
            .toList());
  }

  /** The folders of the sources that come to a directive, and those on their search path. */
  private List<String> scopeOf(Reading reading) {
    Gap gap = reading.gap;
    List<String> units = reading.units;
    if (units.isEmpty()) {
      return List.of();
    }
    String upwards =
        gap.name.startsWith("../") ? gap.name.substring(0, gap.name.lastIndexOf("../") + 3) : "";
    Stream<String> own =
        Stream.concat(units.stream(), Stream.of(gap.edge.includer()))
            .map(file -> TreePaths.join(TreePaths.folderOf(file), upwards));
    return Stream.concat(
            own, options.forAny(units).searched().stream().filter(not(String::isEmpty)))
        .distinct()
        .toList();
  }
}
