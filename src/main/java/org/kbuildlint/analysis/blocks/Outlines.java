package org.kbuildlint.analysis.blocks;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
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
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.IncludeScan;
import org.kbuildlint.preprocessor.blocks.Outline;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** The outlines of some files, and which of them include which. */
public final class Outlines {
  /**
   * A line that may include a file.
   *
   * @param givesPath whether it names the way to the file, and does not leave that to the search
   *     path
   */
  record Inclusion(String includer, int line, boolean givesPath) {}

  private record Line(String includer, Outline.Include directive) {}

  private final SourceTree tree;
  private final SortedMap<String, Outline> byPath = new TreeMap<>();
  private final Map<String, List<Line>> lines = new HashMap<>();
  private final Map<String, Map<String, List<Inclusion>>> byLastName = new HashMap<>();
  private final Map<String, List<Inclusion>> resolved = new HashMap<>();

  /** Of these files, it reads those that hold code by their suffix, and those that they include. */
  Outlines(SourceTree tree, List<String> files) {
    this(tree, files, path -> false);
  }

  /** The same, and also those that an option may put before a unit. */
  Outlines(SourceTree tree, List<String> files, Predicate<String> isForced) {
    this.tree = tree;
    List<String> next = files.stream().filter(isForced.or(IncludeScan::covers)).toList();
    while (!next.isEmpty()) {
      List<Outline> outlines = DeepStack.map(next, path -> read(tree, path));
      for (int i = 0; i < next.size(); i++) {
        add(next.get(i), outlines.get(i));
      }
      next =
          files.stream()
              .filter(path -> !IncludeScan.covers(path) && !byPath.containsKey(path))
              .filter(path -> lines.containsKey(TreePaths.nameOf(path)))
              .toList();
    }
  }

  /** Has the directives read during the one pass that finds the includes. */
  public static void readAlong(SourceTree tree) {
    tree.readAlong(Outline.READER, IncludeScan::covers);
  }

  /** Whether a file is C or assembly, whose blocks are checked. */
  public static boolean isCode(String path) {
    return Sources.isSource(path) || path.endsWith(".h");
  }

  static Outline read(SourceTree tree, String path) {
    try {
      return tree.digest(Outline.READER, path);
    } catch (IOException e) {
      return Outline.flawed(String.valueOf(e.getMessage()));
    }
  }

  private void add(String path, Outline outline) {
    byPath.put(path, outline);
    for (Outline.Include include : outline.includes()) {
      lines
          .computeIfAbsent(TreePaths.nameOf(include.name()), absent -> new ArrayList<>(2))
          .add(new Line(path, include));
    }
  }

  SortedMap<String, Outline> byPath() {
    return byPath;
  }

  /** The lines that some search path could lead to the file. */
  List<Inclusion> inclusionsOf(String file) {
    return resolved.computeIfAbsent(file, this::findInclusions);
  }

  private List<Inclusion> findInclusions(String file) {
    Map<String, List<Inclusion>> byEnding =
        byLastName.computeIfAbsent(TreePaths.nameOf(file), this::byEnding);
    List<Inclusion> found = new ArrayList<>(byEnding.getOrDefault("/" + file, List.of()));
    for (int start = file.length(); start > 0; ) {
      start = file.lastIndexOf('/', start - 2) + 1;
      found.addAll(byEnding.getOrDefault(file.substring(start), List.of()));
    }
    return found;
  }

  /**
   * By what a file's path must end in. A file beside its includer has a slash and its whole path.
   */
  private Map<String, List<Inclusion>> byEnding(String lastName) {
    Map<String, List<Inclusion>> byEnding = new HashMap<>();
    for (Line line : lines.getOrDefault(lastName, List.of())) {
      String name = line.directive.name();
      Optional<String> beside =
          line.directive.isQuoted()
              ? tree.resolve(TreePaths.join(TreePaths.folderOf(line.includer), name))
              : Optional.empty();
      int climb = name.lastIndexOf("./");
      String ending = beside.map("/"::concat).orElse(climb < 0 ? name : name.substring(climb + 2));
      boolean givesPath = beside.isPresent() || climb >= 0 || name.startsWith("arch/");
      byEnding
          .computeIfAbsent(ending, absent -> new ArrayList<>(2))
          .add(new Inclusion(line.includer, line.directive.line(), givesPath));
    }
    return byEnding;
  }

  /**
   * A file and all that lead to it by such lines, the nearest first. It looks no further than it is
   * read.
   */
  static Stream<String> leadingTo(String file, Function<String, Stream<String>> includers) {
    Set<String> seen = new HashSet<>(List.of(file));
    Deque<String> pending = new ArrayDeque<>();
    UnaryOperator<Optional<String>> next =
        last -> {
          includers.apply(last.orElseThrow()).filter(seen::add).forEach(pending::add);
          return Optional.ofNullable(pending.poll());
        };
    return Stream.iterate(Optional.of(file), Optional::isPresent, next).map(Optional::orElseThrow);
  }

  /** These files, and all that they may include. */
  Set<String> withIncluded(Collection<String> files) {
    Map<String, List<String>> byName =
        byPath.keySet().stream().collect(Collectors.groupingBy(TreePaths::nameOf));
    Set<String> reached = new HashSet<>(files);
    for (Deque<String> pending = new ArrayDeque<>(reached); !pending.isEmpty(); ) {
      String includer = pending.pop();
      Stream.ofNullable(byPath.get(includer))
          .flatMap(outline -> outline.includes().stream())
          .flatMap(line -> byName.getOrDefault(TreePaths.nameOf(line.name()), List.of()).stream())
          .filter(file -> !reached.contains(file) && includersOf(file).anyMatch(includer::equals))
          .filter(reached::add)
          .forEach(pending::add);
    }
    return reached;
  }

  Stream<String> includersOf(String file) {
    return inclusionsOf(file).stream().map(Inclusion::includer);
  }
}
