package org.kbuildlint.preprocessor;

import static java.util.function.Predicate.not;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.preprocessor.Directive.Form;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/**
 * Which files pull in which sources. The preprocessor is not run, so where a name could mean
 * several files, it is taken to mean all that the search path does not rule out.
 */
public final class Inclusions {
  private record Use(String includer, Directive directive) {}

  /** A directive that leads to no file that we can name, and a glob for the name that it seeks. */
  private record Gap(Use use, String name) {}

  private static final Pattern SOURCE_NAME = Pattern.compile("[\\w./+-]+?\\.[cS](?![\\w.-])");
  private static final SourceTree.Reader<Boolean> QUOTES_SOURCE = Inclusions::quotesSource;

  private final SourceTree tree;
  private final BuildGraph graph;
  private final IncludeScan scan;
  private final Namesakes namesakes;
  private final CompilerOptions options;
  private final ComputedIncludes computed;

  /** For each file but the headers, the directives that may name it. */
  private final Map<String, Set<Use>> uses = new HashMap<>();

  private final Map<Use, List<String>> ambiguous = new HashMap<>();
  private final Map<Use, Set<String>> ruledOut = new HashMap<>();
  private final Deque<Use> unresolved = new ArrayDeque<>();
  private final List<Gap> gaps = new ArrayList<>();
  private final Map<Gap, List<String>> scopes = new HashMap<>();
  private final Set<String> read = new HashSet<>();
  private final Set<String> searchedFolders = new HashSet<>();

  /** Files of other suffixes that a Makefile hands to a program. */
  private final Set<String> namedByMakefile = new HashSet<>();

  public Inclusions(SourceTree tree, Project project, BuildGraph graph, IncludeScan scan) {
    this.tree = tree;
    this.graph = graph;
    this.scan = scan;
    namesakes = scan.namesakes();
    options = new CompilerOptions(project.dialect(), graph);
    computed =
        new ComputedIncludes(tree, project, graph, namesakes, options, this::directIncludersOf);
    scan.results().forEach(this::add);
    namesakes.links().keySet().stream()
        .filter(Inclusions::isHeader)
        .forEach(link -> add(link, List.of(new Directive(Form.QUOTED, TreePaths.nameOf(link)))));
    resolveAll();
  }

  /** The names of sources that a text spells out. */
  public static List<String> namesIn(String text) {
    return Stream.of(text.split("[^\\w./+-]+"))
        .filter(word -> word.length() < 1_000 && SOURCE_NAME.matcher(word).matches())
        .toList();
  }

  /** The file in the folder, or else each one that some {@code -I} could lead to. */
  public List<String> meanings(String folder, String name) {
    return namesakes.meanings(folder, name);
  }

  private static boolean isHeader(String path) {
    return path.endsWith(".h");
  }

  /** Plain names go first, since they tell where the macros of the others may be defined. */
  private void add(String includer, List<Directive> directives) {
    for (Directive directive : read.add(includer) ? directives : List.<Directive>of()) {
      if (directive.isPlain()) {
        unresolved.addFirst(new Use(includer, directive));
      } else {
        unresolved.addLast(new Use(includer, directive));
      }
    }
  }

  private void resolveAll() {
    while (!unresolved.isEmpty()) {
      Use use = unresolved.pop();
      if (use.directive.isPlain()) {
        resolve(use);
      } else {
        ComputedIncludes.Names names = computed.namesIn(use.includer, use.directive);
        names.plain().stream()
            .filter(directive -> !directive.namesHeader())
            .forEach(directive -> unresolved.push(new Use(use.includer, directive)));
        names.open().forEach(name -> gaps.add(new Gap(use, name)));
      }
    }
  }

  /** A compiler that opens a file by a link looks beside the link. */
  private void resolve(Use use) {
    String name = use.directive.operand();
    List<Optional<String>> beside =
        namesakes
            .pathsOf(use.includer)
            .map(path -> namesakes.beside(TreePaths.folderOf(path), name))
            .toList();
    Set<String> files = new TreeSet<>();
    beside.forEach(file -> file.ifPresent(files::add));
    if (use.directive.form() == Form.SEARCHED || beside.contains(Optional.<String>empty())) {
      List<String> candidates = namesakes.candidatesFor(name);
      if (files.addAll(namesakes.filesAt(candidates)) && files.size() > 1) {
        ambiguous.put(use, candidates);
      }
    }
    if (files.isEmpty() && Sources.isSource(name)) {
      gaps.add(new Gap(use, TreePaths.nameOf(name)));
    }
    for (String file : files) {
      uses.computeIfAbsent(file, absent -> new HashSet<>()).add(use);
      if (!IncludeScan.covers(file)) {
        add(file, directivesOf(file));
      }
    }
  }

  private List<Directive> directivesOf(String file) {
    return Directive.allIn(CText.codeOf(tree, file)).stream()
        .filter(directive -> !directive.namesHeader())
        .toList();
  }

  private Collection<String> directIncludersOf(String file) {
    return isHeader(file)
        ? scan.includersOfHeader(file)
        : uses.getOrDefault(file, Set.of()).stream().map(Use::includer).sorted().toList();
  }

  /** The file and all that lead to it. */
  private static Set<String> closure(String file, Function<String, Collection<String>> step) {
    Set<String> found = new TreeSet<>(List.of(file));
    for (Deque<String> pending = new ArrayDeque<>(found); !pending.isEmpty(); ) {
      step.apply(pending.pop()).stream().filter(found::add).forEach(pending::add);
    }
    return found;
  }

  /**
   * A file such as {@code body.inl} is in use only through others, which are given in its place.
   */
  public SortedSet<String> includersOf(String source) {
    SortedSet<String> includers = new TreeSet<>();
    if (uses.containsKey(source)) {
      includers.addAll(
          closure(
              source, file -> file.equals(source) || !counts(file) ? usersOf(file) : List.of()));
      includers.removeIf(file -> file.equals(source) || !counts(file));
    }
    return includers;
  }

  private boolean counts(String includer) {
    return IncludeScan.covers(includer) || namedByMakefile.contains(includer);
  }

  private List<String> usersOf(String file) {
    return uses.getOrDefault(file, Set.of()).stream()
        .filter(use -> !ruledOut.computeIfAbsent(use, this::beyondSearchPath).contains(file))
        .map(Use::includer)
        .toList();
  }

  /**
   * The namesakes that a directive cannot mean. There are none unless the Makefiles are known that
   * compile it, and their search path finds one.
   */
  private Set<String> beyondSearchPath(Use use) {
    if (!ambiguous.containsKey(use)) {
      return Set.of();
    }
    Set<String> units = closure(use.includer, this::directIncludersOf);
    if (units.stream().anyMatch(this::hasUnknownOptions)) {
      return Set.of();
    }
    String name = use.directive.operand();
    Set<String> searched = new HashSet<>(options.forAny(units).searched());
    // The assembler starts at the top, and Kbuild adds a folder's own path in some builds.
    searched.add("");
    List<String> candidates = ambiguous.get(use);
    if (candidates.stream().noneMatch(path -> isFound(path, name, searched))) {
      return Set.of();
    }
    units.stream().flatMap(namesakes::pathsOf).map(TreePaths::folderOf).forEach(searched::add);
    graph.foldersLeadingTo(units).stream().map(BuildGraph.Folder::path).forEach(searched::add);
    Set<String> beyond = new HashSet<>(namesakes.filesAt(candidates));
    namesakes
        .filesAt(candidates.stream().filter(path -> isFound(path, name, searched)).toList())
        .forEach(beyond::remove);
    return beyond;
  }

  private boolean hasUnknownOptions(String file) {
    return graph.nodesOf(file).isEmpty() && directIncludersOf(file).isEmpty()
        || namedByMakefile.contains(file);
  }

  private boolean isFound(String path, String name, Set<String> searched) {
    return searched.stream()
        .anyMatch(
            folder ->
                folder.contains("*")
                    ? name.contains("..")
                        || Globs.matches(
                            folder.replaceFirst("^\\*/", "*").replace("/*/", "/*") + "/" + name,
                            "/" + path)
                        || Globs.matches(TreePaths.join(folder, name), path)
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
        if (counts(path) && !read.contains(path) && quotesSource(path)) {
          add(path, directivesOf(path));
        }
      }
    }
    resolveAll();
  }

  /** Whether no directive that is known so far names the source. */
  public boolean isUnnamed(String source) {
    return !uses.containsKey(source);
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
            .filter(path -> counts(path) && !read.contains(path))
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
            .flatMap(Script::spans)
            .map(Span::text)
            .anyMatch(line -> line.contains(name) || line.contains("%" + name.substring(dot)));
  }

  /** Far cheaper than taking out the comments, and false for nearly every file. */
  private boolean quotesSource(String path) {
    try {
      return tree.digest(QUOTES_SOURCE, path);
    } catch (IOException noFile) {
      return false;
    }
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
   * A directive in a file that is in use, which could not be followed and could name the source.
   */
  public Optional<Problem> doubtAbout(String source, Predicate<String> isInUse) {
    return gaps.stream()
        .filter(gap -> Globs.matches("*/" + Namesakes.endingOf(gap.name), "/" + source))
        .filter(
            gap ->
                scopes.computeIfAbsent(gap, absent -> scopeOf(gap, isInUse)).stream()
                    .anyMatch(folder -> TreePaths.isWithin(source, folder)))
        .map(gap -> problemAt(gap.use))
        .min(Comparator.naturalOrder());
  }

  /** The folders of the sources that come to a directive, and those on their search path. */
  private List<String> scopeOf(Gap gap, Predicate<String> isInUse) {
    List<String> units =
        closure(gap.use.includer, this::directIncludersOf).stream()
            .filter(file -> Sources.isSource(file) && isInUse.test(file))
            .toList();
    if (units.isEmpty()) {
      return List.of();
    }
    String upwards = gap.name.replaceFirst("^((?:\\.\\./)*+).*", "$1");
    Stream<String> own =
        Stream.concat(units.stream(), Stream.of(gap.use.includer))
            .map(file -> TreePaths.join(TreePaths.folderOf(file), upwards));
    return Stream.concat(
            own, options.forAny(units).searched().stream().filter(not(String::isEmpty)))
        .distinct()
        .toList();
  }

  private Problem problemAt(Use use) {
    String operand = use.directive.operand();
    List<String> lines = tree.textOrEmpty(use.includer).lines().toList();
    Location place =
        IntStream.range(0, lines.size())
            .filter(i -> lines.get(i).contains("inc") && lines.get(i).contains(operand))
            .mapToObj(i -> Location.ofLine(use.includer, i + 1))
            .findFirst()
            .orElse(Location.ofFile(use.includer));
    return new Problem(place, "it is not known which file is included as " + operand);
  }
}
