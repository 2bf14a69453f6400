package org.kbuildlint.analysis.includes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.preprocessor.Include;
import org.kbuildlint.preprocessor.IncludeGraph.Edge;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Which headers and device trees each file includes, under any {@code #if}. A file is searched with
 * the paths of all the units that come to it. Where none of them finds a name, every namesake
 * counts.
 */
public final class ResolvedIncludes {
  /**
   * A directive, and the files that it may mean.
   *
   * @param isFound false if no known search path leads to them
   */
  public record Use(Include directive, List<String> files, boolean isFound) {}

  /**
   * A file that a name may mean.
   *
   * @param finders the entries of a search path that lead to it; nothing if any path may
   */
  private record Candidate(String file, Optional<BitSet> finders) {}

  private record Directive(Include include, List<Candidate> candidates) {}

  private static final BitSet NO_PATH = new BitSet();

  private final Dialect dialect;
  private final SourceTree tree;
  private final FilesByBasename namesakes;
  private final SearchPathIndex index;
  private final Map<String, List<Candidate>> byName = new HashMap<>();
  private final SortedMap<String, List<Directive>> directives = new TreeMap<>();
  private final Map<String, BitSet> searchPaths = new HashMap<>();
  private final Map<String, List<String>> includers = new HashMap<>();
  private final ComputedHeaders computed;

  /** By last name, the directives that lead to no file. */
  private final Map<String, List<Edge>> unfound = new HashMap<>();

  ResolvedIncludes(
      Dialect dialect,
      FilesByBasename namesakes,
      SearchPathIndex index,
      ComputedIncludes macros,
      List<String> files) {
    this.dialect = dialect;
    this.tree = dialect.tree();
    this.namesakes = namesakes;
    this.index = index;
    List<List<Include>> all = DeepStack.map(files, file -> Include.in(tree, file));
    SortedMap<String, List<Include>> byFile = new TreeMap<>();
    IntStream.range(0, files.size()).forEach(i -> byFile.put(files.get(i), all.get(i)));
    computed = new ComputedHeaders(tree, macros, namesakes, byFile);
    read(byFile);
    handOnSearchPaths();
    for (String includer : directives.keySet()) {
      for (Use use : usesIn(includer)) {
        use.files.forEach(
            file -> includers.computeIfAbsent(file, absent -> new ArrayList<>()).add(includer));
      }
    }
  }

  /**
   * A file of any suffix is read once something includes it. dtc reads what a device tree includes
   * as one.
   */
  private void read(Map<String, List<Include>> known) {
    Set<String> seen = new LinkedHashSet<>(known.keySet());
    Set<String> givenToDtc = new HashSet<>();
    for (Deque<String> due = new ArrayDeque<>(seen); !due.isEmpty(); ) {
      String file = due.pop();
      List<Include> written =
          givenToDtc.contains(file)
              ? Include.inDeviceTree(tree, file)
              : known.containsKey(file) ? known.get(file) : Include.in(tree, file);
      List<Directive> own =
          Stream.of(written, computed.speltBy(file), addedTo(file))
              .flatMap(List::stream)
              .filter(one -> one.isPlain() && one.form() != Include.Form.MODULE)
              .map(one -> resolve(file, one))
              .toList();
      directives.put(file, own);
      boolean isForDtc = FileKind.isDeviceTree(file) || givenToDtc.contains(file);
      for (Directive directive : own) {
        if (isForDtc || !directive.include.namesHeader()) {
          directive.candidates.stream()
              .map(Candidate::file)
              .filter(
                  one ->
                      isForDtc && !FileKind.isDeviceTree(one) ? givenToDtc.add(one) : seen.add(one))
              .forEach(due::add);
        }
      }
    }
  }

  /** What the build adds to a device tree by its name. */
  private List<Include> addedTo(String file) {
    return !file.endsWith(".dts") && !file.endsWith(".dtso")
        ? List.of()
        : dialect.deviceTreeAddedFor(TreePaths.withoutSuffix(TreePaths.nameOf(file))).stream()
            .map(name -> new Include(Include.Form.SEARCHED, name, 0))
            .toList();
  }

  /** A compiler that opens a file by a link looks beside the link. */
  private Directive resolve(String file, Include include) {
    List<Candidate> candidates = new ArrayList<>(1);
    boolean isSearched = include.form() == Include.Form.SEARCHED;
    for (String path : isSearched ? List.<String>of() : namesakes.pathsOf(file).toList()) {
      Optional<String> beside = namesakes.beside(TreePaths.folderOf(path), include.operand());
      beside.ifPresent(found -> candidates.add(new Candidate(found, Optional.empty())));
      isSearched |= beside.isEmpty();
    }
    List<Candidate> searched =
        isSearched ? byName.computeIfAbsent(include.operand(), this::candidatesFor) : List.of();
    if (candidates.isEmpty() && searched.isEmpty()) {
      unfound
          .computeIfAbsent(TreePaths.nameOf(include.operand()), absent -> new ArrayList<>())
          .add(new Edge(file, include));
    }
    return new Directive(
        include,
        candidates.isEmpty()
            ? searched
            : Stream.concat(candidates.stream(), searched.stream()).distinct().toList());
  }

  private List<Candidate> candidatesFor(String name) {
    String ending = "/" + TreePaths.normalize(name);
    return Stream.concat(namesakes.candidatesFor(name).stream(), namesakes.aliasesOf(name).stream())
        .distinct()
        .flatMap(
            path -> {
              Optional<BitSet> finders =
                  Optional.of(path)
                      .filter(any -> ("/" + path).endsWith(ending))
                      .map(any -> path.substring(0, Math.max(0, path.length() - ending.length())))
                      .map(index::leadingTo);
              return tree.resolve(path).map(file -> new Candidate(file, finders)).stream();
            })
        .toList();
  }

  /** Each file gets the search paths of those that include it, until none grows. */
  private void handOnSearchPaths() {
    index.byUnit().forEach((unit, path) -> searchPaths.put(unit, (BitSet) path.clone()));
    Set<String> due = new LinkedHashSet<>(index.byUnit().keySet());
    while (!due.isEmpty()) {
      String includer = due.iterator().next();
      due.remove(includer);
      BitSet path = searchPaths.getOrDefault(includer, NO_PATH);
      for (Use use : usesIn(includer)) {
        for (String file : use.files) {
          BitSet known = searchPaths.computeIfAbsent(file, absent -> new BitSet());
          int before = known.cardinality();
          known.or(path);
          if (known.cardinality() > before) {
            due.add(file);
          }
        }
      }
    }
  }

  /** The directives of a file that name other files. */
  public List<Use> usesIn(String file) {
    return usesIn(file, searchPaths.getOrDefault(file, NO_PATH));
  }

  /**
   * The same for a plain {@code make}, which compiles no unlisted source and heeds no stray option.
   */
  public List<Use> plainUsesIn(String file) {
    return usesIn(file, SearchPathIndex.firmPartOf(searchPaths.getOrDefault(file, NO_PATH)));
  }

  private List<Use> usesIn(String file, BitSet path) {
    List<Use> uses = new ArrayList<>();
    for (Directive directive : directives.getOrDefault(file, List.of())) {
      List<String> files = new ArrayList<>(1);
      boolean isFound = false;
      for (Candidate candidate : directive.candidates) {
        boolean isOnPath =
            candidate.finders.isPresent() && candidate.finders.get().intersects(path);
        isFound |= isOnPath;
        if (isOnPath || candidate.finders.isEmpty()) {
          files.add(candidate.file);
        }
      }
      uses.add(
          isFound || files.size() == directive.candidates.size()
              ? new Use(directive.include, files, true)
              : new Use(
                  directive.include,
                  directive.candidates.stream().map(Candidate::file).toList(),
                  false));
    }
    return uses;
  }

  /** The files that were read, and that nothing includes. */
  public List<String> entryPoints() {
    return directives.keySet().stream().filter(file -> !includers.containsKey(file)).toList();
  }

  /** The files that may include a header or a device tree, sorted. One may come up twice. */
  public List<String> includersOf(String file) {
    return includers.getOrDefault(file, List.of());
  }

  /** The directives of files in use whose names could not be worked out, and may be this file's. */
  public Stream<Problem> gapsFor(String file, Predicate<String> isInUse) {
    return computed
        .gapsFor(file)
        .filter(edge -> isInUse.test(edge.includer()))
        .map(Inclusions::problemAt);
  }

  /** The directives of files in use that give this file's name, and seem to mean another. */
  public Stream<Problem> doubtsOfNamesakes(String file, Predicate<String> isInUse) {
    Stream<Edge> namesakeOfAbsent =
        unfound.getOrDefault(TreePaths.nameOf(file), List.of()).stream()
            .filter(edge -> FileKind.isCode(file) && !isGenerated(edge.directive().operand()));
    return Stream.concat(namesakeOfAbsent, edgesToNearNamesakes(file))
        .filter(edge -> isInUse.test(edge.includer()))
        .map(Inclusions::problemAt);
  }

  /**
   * The directives that could mean a file, and that the known search path leads to a namesake in
   * the same driver. An option that we have not seen may come first.
   */
  private Stream<Edge> edgesToNearNamesakes(String file) {
    return namesakes
        .named(TreePaths.nameOf(file))
        .filter(other -> !other.equals(file))
        .flatMap(
            other ->
                includersOf(other).stream()
                    .filter(
                        includer -> {
                          String driver = TreePaths.sharedFolder(List.of(includer, other));
                          return !driver.isEmpty() && TreePaths.isWithin(file, driver)
                              || !dialect.isClosed();
                        }))
        .flatMap(
            includer ->
                directives.getOrDefault(includer, List.of()).stream()
                    .filter(
                        one -> one.candidates.stream().map(Candidate::file).anyMatch(file::equals))
                    .map(one -> new Edge(includer, one.include)));
  }

  private static boolean isGenerated(String name) {
    return name.startsWith("generated/");
  }
}
