package org.kbuildlint.analysis.blocks;

import java.io.IOException;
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
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.preprocessor.UnseenFlags;
import org.kbuildlint.source.DeepStack;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** What all the build files of a tree do to the preprocessor. */
final class BuildMacros {
  /** In place of a Makefile, for what may bear on every unit. */
  static final String ANYWHERE = "";

  private final SourceTree tree;
  private final String prefix;
  private final Set<String> given = new HashSet<>();
  private final Map<String, Set<String>> overridden = new HashMap<>();
  private final Set<String> starts = new HashSet<>();
  private final Map<String, Set<String>> forced = new HashMap<>();
  private final Set<String> borrowed = new HashSet<>();
  private final Set<BuildGraph.Folder> withUnknownFlags = new HashSet<>();

  BuildMacros(Analysis analysis, Predicate<String> isOutside) {
    tree = analysis.tree();
    prefix = analysis.project().dialect().prefix();
    SortedSet<String> files = new TreeSet<>(analysis.graph().scripts().keySet());
    files.removeIf(Outlines::isCode);
    tree.files().stream().filter(BuildText::isBuildFile).forEach(files::add);
    // Reading is most of the work, and the tree keeps the results.
    DeepStack.map(List.copyOf(files), path -> digest(BuildText.READER, path));
    for (String path : files) {
      digest(BuildText.READER, path)
          .ifPresent(
              text -> {
                add(text, path, !isOutside.test(path));
                if (!text.computed().isEmpty()) {
                  addComputed(
                      text, path, sourcesOfWords(path, files, analysis), !isOutside.test(path));
                }
              });
    }
    analysis
        .settings()
        .variables()
        .values()
        .forEach(value -> add(BuildText.of(value), ANYWHERE, true));
    addUnseen(analysis);
  }

  /**
   * Flags that no Makefile spells out may hold any name from the files that they come from. Below
   * the top they may hold any other too; at the top, that would leave nothing to check.
   */
  private void addUnseen(Analysis analysis) {
    Set<String> ofTop =
        analysis.graph().folders().stream()
            .filter(folder -> folder.path().isEmpty())
            .flatMap(BuildGraph.Folder::makefiles)
            .collect(Collectors.toSet());
    for (UnseenFlags.Origin origin :
        UnseenFlags.in(analysis.project().dialect(), analysis.graph())) {
      if (!ofTop.contains(origin.makefile())) {
        withUnknownFlags.add(origin.folder());
      }
      for (String file : origin.files()) {
        digest(BuildText.READER, file).ifPresent(text -> add(text, origin.makefile(), true));
        for (String word : digest(BuildText.WORDS, file).orElse(Set.of())) {
          for (String macro : List.of(word, prefix + word)) {
            given.add(macro);
            note(overridden, macro, origin.makefile());
          }
        }
      }
    }
  }

  private <T> Optional<T> digest(SourceTree.Reader<T> reader, String path) {
    try {
      return Optional.of(tree.digest(reader, path));
    } catch (IOException reportedIfTheBuildReadsIt) {
      return Optional.empty();
    }
  }

  private static void note(Map<String, Set<String>> makefiles, String name, String makefile) {
    makefiles.computeIfAbsent(name, absent -> new HashSet<>()).add(makefile);
  }

  private void add(BuildText text, String path, boolean isKbuilds) {
    given.addAll(text.passed());
    given.addAll(text.written());
    if (isKbuilds) {
      text.passed().forEach(macro -> note(overridden, macro, path));
      text.written().forEach(macro -> note(overridden, macro, ANYWHERE));
      text.forced().forEach(name -> note(forced, name, path));
      text.searched().stream()
          .filter(folder -> !TreePaths.isWithin(path, folder))
          .forEach(borrowed::add);
    }
  }

  /**
   * The variables of a computed option are set in its file, or in one at or below its folder. A
   * whole tree's top is too far from those to mean them.
   */
  private static Collection<String> sourcesOfWords(
      String path, SortedSet<String> files, Analysis analysis) {
    String folder = TreePaths.folderOf(path);
    if (folder.isEmpty()) {
      return analysis.project().dialect().isClosed() ? List.of(path) : files;
    }
    return files.subSet(folder + "/", folder + "0");
  }

  private void addComputed(
      BuildText text, String path, Collection<String> files, boolean isKbuilds) {
    for (String start : text.computed()) {
      if (!prefix.startsWith(start)) {
        starts.add(start);
        continue;
      }
      for (Set<String> words :
          DeepStack.map(
              List.copyOf(files), file -> digest(BuildText.WORDS, file).orElse(Set.of()))) {
        for (String word : words) {
          given.add(start + word);
          if (isKbuilds) {
            note(overridden, start + word, text.written().isEmpty() ? path : ANYWHERE);
          }
        }
      }
    }
  }

  /** Whether anything in the tree may define the macro. */
  boolean mayGive(String macro) {
    return given.contains(macro) || starts.stream().anyMatch(macro::startsWith);
  }

  /** The build files that may define the macro or take it away, whatever Kconfig says. */
  Set<String> overriding(String macro) {
    return starts.stream().anyMatch(start -> start.startsWith(prefix) && macro.startsWith(start))
        ? Set.of(ANYWHERE)
        : overridden.getOrDefault(macro, Set.of());
  }

  /** Those that may put the file before a unit that does not name it. */
  Set<String> forcing(String path) {
    return forced.getOrDefault(TreePaths.nameOf(path), Set.of());
  }

  boolean mayForce(String path) {
    return !forcing(path).isEmpty();
  }

  /** The folders whose flags may define any macro. */
  Set<BuildGraph.Folder> withUnknownFlags() {
    return withUnknownFlags;
  }

  /** Whether a Makefile elsewhere puts this architecture's folder on the search path. */
  boolean isBorrowed(String folder) {
    return borrowed.contains(folder);
  }
}
