package org.kbuildlint.preprocessor;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Which files of a tree include which. No {@code #if} is decided and no search path is known here,
 * so a name that could mean several files means them all. One thread at a time may use it.
 */
public final class IncludeGraph {
  /** A directive, and the file that has it. */
  public record Edge(String includer, Include directive) {
    public Location location() {
      return Location.ofLine(includer, directive.line());
    }
  }

  private final SourceTree tree;
  private final IncludeScan scan;

  /** By included file. The scan stands for the plain includes of headers, which are too many. */
  private final Map<String, Set<Edge>> added = new HashMap<>();

  private final Map<String, List<Edge>> toHeaders = new HashMap<>();
  private final Set<String> read = new HashSet<>();
  private final Set<String> readAsRust = new HashSet<>();
  private final Deque<Edge> open = new ArrayDeque<>();
  private boolean hasScanned;

  /** Starts the scan on another thread, since nothing else has to be known first. */
  public IncludeGraph(SourceTree tree) {
    this.tree = tree;
    scan = new IncludeScan(tree);
  }

  /** Whether files of this suffix are scanned, as code that may be compiled. */
  public static boolean covers(String path) {
    return IncludeScan.covers(path);
  }

  /** The files that some includes lead to in the end, on a search path that the caller knows. */
  public static Set<String> reachedFrom(
      SourceTree tree, List<String> files, Function<Edge, Stream<String>> searchPath) {
    return Graphs.reachable(files, file -> plainEdgesFrom(tree, file).flatMap(searchPath));
  }

  private static Stream<Edge> plainEdgesFrom(SourceTree tree, String file) {
    return plainEdgesFrom(tree, file, "");
  }

  private static Stream<Edge> plainEdgesFrom(SourceTree tree, String file, String ending) {
    return Outline.of(tree, file).includes().stream()
        .filter(include -> include.operand().endsWith(ending) && include.isPlain())
        .map(include -> new Edge(file, include));
  }

  /** Waits for the scan. */
  public FilesByBasename files() {
    FilesByBasename files = scan.namesakes();
    if (!hasScanned) {
      hasScanned = true;
      read.addAll(scan.results().keySet());
      scan.results()
          .forEach((file, includes) -> includes.forEach(include -> add(new Edge(file, include))));
      // A link with a header's name may lead to a source.
      files
          .links()
          .forEach(
              (link, target) -> {
                if (link.endsWith(".h") && !target.endsWith(".h")) {
                  add(new Edge(link, new Include(Include.Form.QUOTED, TreePaths.nameOf(link), 0)));
                }
              });
    }
    return files;
  }

  /**
   * Whether a file is large and includes nothing. A third of Linux's code is such lists of
   * registers.
   */
  public static boolean isTable(SourceTree tree, String file) {
    return IncludeScan.isTable(tree, file);
  }

  /** The files that could not be read. */
  public Set<Problem> problems() {
    return scan.problems();
  }

  /** Gives a file to the lexer, whatever its suffix, and whatever the scan made of it. */
  public void readInFull(String file) {
    files();
    if (read.add(file)) {
      tree.digestIfReadable(Include.READER, file)
          .orElse(List.of())
          .forEach(include -> add(new Edge(file, include)));
    }
  }

  /** The files that have been given to the lexer. */
  public Set<String> filesReadInFull() {
    files();
    return Collections.unmodifiableSet(read);
  }

  /** Adds a directive, such as the plain one that a computed one amounts to. */
  public void add(Edge edge) {
    Set<String> files = edge.directive.isPlain() ? filesMeantBy(edge) : Set.of();
    if (files.isEmpty() && !edge.directive.namesHeader()) {
      open.add(edge);
    }
    for (String file :
        edge.directive.namesHeader()
            ? files.stream()
                .filter(target -> !target.endsWith(".h") || endsInName(target, edge))
                .toList()
            : files) {
      added.computeIfAbsent(file, absent -> new LinkedHashSet<>()).add(edge);
      if (edge.includer.endsWith(".rs") && !file.endsWith(".rs") && readAsRust.add(file)) {
        RustFile.at(tree, file).includes().forEach(include -> add(new Edge(file, include)));
      }
      if (!covers(file) && !file.endsWith(".rs")) {
        readInFull(file);
      }
    }
  }

  /** Takes the next directive that is computed, or that names no known file and no header. */
  public Optional<Edge> takeUnresolved() {
    files();
    return Optional.ofNullable(open.poll());
  }

  /**
   * Whether the search path has a say in a plain directive. A compiler that opens a file by a link
   * looks beside the link.
   */
  public boolean isSearched(Edge edge) {
    return edge.directive.form() == Include.Form.SEARCHED
        || edge.directive.form() != Include.Form.MODULE
            && besideIncluder(edge).anyMatch(Optional::isEmpty);
  }

  private Stream<Optional<String>> besideIncluder(Edge edge) {
    return files()
        .pathsOf(edge.includer)
        .map(path -> files().beside(TreePaths.folderOf(path), edge.directive.operand()));
  }

  /** Each file that a plain directive may mean. */
  public Set<String> filesMeantBy(Edge edge) {
    if (edge.directive.form() == Include.Form.MODULE) {
      return files()
          .pathsOf(edge.includer)
          .flatMap(path -> modulesAt(edge.directive.operand(), path))
          .collect(Collectors.toCollection(TreeSet::new));
    }
    Set<String> files =
        besideIncluder(edge)
            .flatMap(Optional::stream)
            .collect(Collectors.toCollection(TreeSet::new));
    if (isSearched(edge)) {
      files.addAll(files().filesAt(files().candidatesFor(edge.directive.operand())));
    }
    return files;
  }

  private Stream<String> modulesAt(String module, String file) {
    return module.equals(RustFile.ANY_MODULE)
        ? tree.filesWithin(crateFolderOf(file)).stream().filter(path -> path.endsWith(".rs"))
        : RustFile.placesOf(module, file).flatMap(path -> files().beside("", path).stream());
  }

  /**
   * The nearest with a Makefile. A macro's {@code mod} is resolved where the macro is called,
   * anywhere in the crate.
   */
  private String crateFolderOf(String file) {
    return TreePaths.upFrom(TreePaths.folderOf(file))
        .filter(
            folder ->
                Stream.of("Kbuild", "Makefile")
                    .anyMatch(name -> tree.isFile(TreePaths.join(folder, name))))
        .findFirst()
        .orElse(TreePaths.folderOf(file));
  }

  /** The files that a file may include by their plain names. */
  public Stream<String> includedBy(String file) {
    return plainEdgesFrom(tree, file).flatMap(edge -> filesMeantBy(edge).stream());
  }

  /**
   * The directives that may mean a file. For a header, each file that seems to include it is lexed.
   */
  public List<Edge> edgesTo(String file) {
    files();
    Stream<Edge> plain =
        file.endsWith(".h")
            ? toHeaders
                .computeIfAbsent(file, header -> edgesToHeader(header, includer -> true).toList())
                .stream()
            : Stream.empty();
    return Stream.concat(plain, added.getOrDefault(file, Set.of()).stream()).distinct().toList();
  }

  /** The same from some files only, which spares lexing the others. */
  public List<Edge> edgesTo(String file, Predicate<String> isInScope) {
    return lazyEdgesTo(file, isInScope).distinct().toList();
  }

  private Stream<Edge> lazyEdgesTo(String file, Predicate<String> isInScope) {
    files();
    return Stream.concat(
        file.endsWith(".h") ? edgesToHeader(file, isInScope) : Stream.empty(),
        added.getOrDefault(file, Set.of()).stream().filter(edge -> isInScope.test(edge.includer)));
  }

  private Stream<Edge> edgesToHeader(String header, Predicate<String> isInScope) {
    String name = TreePaths.nameOf(header);
    return scan.includersOfHeader(header).stream()
        .filter(isInScope)
        .sorted()
        .flatMap(includer -> plainEdgesFrom(tree, includer, name))
        .filter(
            edge ->
                endsInName(header, edge)
                    && (isSearched(edge) || filesMeantBy(edge).contains(header)));
  }

  /**
   * A header that the build reaches through a link of its own making has no edge, and so may be
   * included anywhere.
   */
  private static boolean endsInName(String header, Edge edge) {
    return ("/" + header).endsWith("/" + FilesByBasename.endingOf(edge.directive.operand()));
  }

  /**
   * The files that have those directives. No more of them are lexed than are read from the stream.
   */
  public Stream<String> includersOf(String file) {
    return (toHeaders.containsKey(file)
            ? edgesTo(file).stream()
            : lazyEdgesTo(file, includer -> true))
        .map(Edge::includer)
        .distinct();
  }

  /** Whether a directive names the way to its file, and does not leave that to the search path. */
  public boolean givesPath(Edge edge) {
    String name = edge.directive.operand();
    return !isSearched(edge) || name.contains("./") || name.startsWith("arch/");
  }
}
