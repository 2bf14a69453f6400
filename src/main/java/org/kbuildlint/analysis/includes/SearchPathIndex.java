package org.kbuildlint.analysis.includes;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * The search path of each unit, as a set of numbers. A number stands for a folder, or for a glob of
 * folders. Such sets are cheap to hand on from a file to all that it includes.
 */
final class SearchPathIndex {
  /** Stands for a path of which nothing is known. */
  private static final int ANYWHERE = 0;

  private final SourceTree tree;
  private final Predicate<String> isOutside;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final List<String> globs = new ArrayList<>();
  private final Map<String, BitSet> byUnit = new TreeMap<>();
  private final Map<String, BitSet> finders = new HashMap<>();

  /** The units of one folder share a path. One that no Makefile lists may have any. */
  SearchPathIndex(
      SourceTree tree,
      BuildGraph graph,
      CompilerOptions options,
      List<String> units,
      Predicate<String> isOutside) {
    this.tree = tree;
    this.isOutside = isOutside;
    units.stream()
        .collect(Collectors.groupingBy(TreePaths::folderOf, TreeMap::new, Collectors.toList()))
        .forEach(
            (folder, siblings) -> {
              CompilerOptions.Given given = options.forAny(siblings);
              BitSet path = new BitSet();
              Stream.of(List.of("", folder), given.searched(), given.entered())
                  .flatMap(folders -> folders.stream())
                  .forEach(searched -> path.set(numberOf(searched)));
              path.set(ANYWHERE, siblings.stream().anyMatch(unit -> graph.nodesOf(unit).isEmpty()));
              siblings.forEach(unit -> byUnit.put(unit, path));
            });
  }

  private int numberOf(String searched) {
    return numbers.computeIfAbsent(
        searched.contains("*") ? searched : tree.resolve(searched).orElse(searched),
        folder -> {
          if (folder.contains("*")) {
            globs.add(folder);
          }
          return numbers.size() + 1;
        });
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
              .forEach(entries::set);
          return entries;
        });
  }
}
