package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.preprocessor.FilesByBasename;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The search path of each unit, as a set of numbers. A number stands for a folder, or for a glob of
 * folders. Such sets are cheap to hand on from a file to all that it includes. The number is even
 * if the compiler is really given the folder. The next one stands for the same folder in a stray
 * option.
 */
final class SearchPathIndex {
  /** Stands for a path of which nothing is known. */
  private static final int ANYWHERE = 1;

  private final SourceTree tree;
  private final Predicate<String> isOutside;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> globs = new ArrayList<>();
  private final Map<String, BitSet> byUnit = new TreeMap<>();
  private final Map<String, BitSet> finders = new HashMap<>();

  /**
   * The units of one folder share a path. One that no Makefile lists may have any, and so may one
   * whose flags a command prints. A file that {@code -include} names is read with the paths of its
   * units.
   */
  SearchPathIndex(
      Dialect dialect,
      BuildGraph graph,
      CompilerOptions options,
      FilesByBasename namesakes,
      List<String> units,
      Predicate<String> isOutside) {
    tree = dialect.tree();
    Set<BuildGraph.Folder> withUnseenFlags =
        UnseenFlags.in(dialect, graph).stream()
            .map(UnseenFlags.Origin::folder)
            .collect(Collectors.toSet());
    this.isOutside = isOutside;
    units.stream()
        .collect(Collectors.groupingBy(TreePaths::folderOf, TreeMap::new, Collectors.toList()))
        .forEach(
            (folder, siblings) -> {
              CompilerOptions.Given given = options.forAny(siblings);
              BitSet path = new BitSet();
              Stream.of(List.of("", folder), given.firm(), given.entered())
                  .flatMap(folders -> folders.stream())
                  .forEach(searched -> path.set(numberOf(searched)));
              given.searched().forEach(searched -> path.set(numberOf(searched) + 1));
              path.set(ANYWHERE, siblings.stream().anyMatch(unit -> graph.nodesOf(unit).isEmpty()));
              // What a command prints in a top Makefile is about the toolchain, and so counts as
              // stray.
              (withUnseenFlags.isEmpty()
                      ? List.<BuildGraph.Folder>of()
                      : graph.foldersLeadingTo(siblings))
                  .stream()
                      .filter(withUnseenFlags::contains)
                      .forEach(
                          above ->
                              path.set(
                                  above.path().isEmpty() && dialect.isClosed()
                                      ? ANYWHERE
                                      : numberOf("*")));
              Stream<String> forced =
                  given.forced().stream()
                      .map(glob -> glob.substring(glob.lastIndexOf('*') + 1))
                      .flatMap(
                          name ->
                              namesakes
                                  .filesAt(namesakes.candidatesFor(FilesByBasename.endingOf(name)))
                                  .stream());
              Stream.concat(siblings.stream(), forced)
                  .forEach(file -> byUnit.computeIfAbsent(file, absent -> new BitSet()).or(path));
            });
  }

  private int numberOf(String searched) {
    return numbers.computeIfAbsent(
        searched.contains("*") ? searched : tree.resolve(searched).orElse(searched),
        folder -> {
          if (folder.contains("*")) {
            globs.add(folder);
          }
          return 2 * (numbers.size() + 1);
        });
  }

  /** A path without its stray options, and without the entry for an unknown path. */
  static BitSet firmPartOf(BitSet path) {
    BitSet firm = new BitSet();
    path.stream().filter(number -> number % 2 == 0).forEach(firm::set);
    return firm;
  }

  /** The sets must not be changed. */
  Map<String, BitSet> byUnit() {
    return byUnit;
  }

  /**
   * The entries of a search path that lead to a folder. A glob is not taken to lead into a folder
   * that is none of Kbuild's, whose files are never reported anyway.
   */
  BitSet leadingTo(String folder) {
    return finders.computeIfAbsent(
        folder,
        absent -> {
          BitSet entries = new BitSet();
          boolean isKbuilds = !isOutside.test(folder);
          entries.set(ANYWHERE, isKbuilds);
          Stream.concat(
                  Stream.of(tree.resolve(folder).orElse(folder)),
                  globs.stream()
                      .filter(
                          glob -> isKbuilds && PathPattern.of(glob + "/.").matches(folder + "/.")))
              .flatMap(entry -> Stream.ofNullable(numbers.get(entry)))
              .forEach(number -> entries.set(number, number + 2));
          return entries;
        });
  }
}
