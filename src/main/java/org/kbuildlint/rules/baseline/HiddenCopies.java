package org.kbuildlint.rules.baseline;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds a source that has been moved to a hidden folder, where the analysis does not look. */
final class HiddenCopies {
  /** These keep copies of their own of the files that a change deletes. */
  private static final Set<String> TOOLS_FOLDERS = Set.of(".git", ".hg", ".svn", ".repo", ".pc");

  private final Baseline before;
  private final SourceTree tree;
  private final Supplier<Map<String, List<String>>> byName = Lazy.of(this::list);

  HiddenCopies(Baseline before, SourceTree tree) {
    this.before = before;
    this.tree = tree;
  }

  private Map<String, List<String>> list() {
    return Graphs.reachable(List.of(""), this::foldersIn).stream()
        .filter(folder -> ("/" + folder).contains("/."))
        .flatMap(
            folder ->
                tree.entries(folder).keySet().stream()
                    .filter(FileKind::isSource)
                    .map(name -> folder + "/" + name))
        .collect(Collectors.groupingBy(TreePaths::nameOf));
  }

  private Stream<String> foldersIn(String folder) {
    return tree.entries(folder).entrySet().stream()
        .filter(
            entry ->
                entry.getValue() == SourceTree.Kind.FOLDER
                    && !TOOLS_FOLDERS.contains(entry.getKey()))
        .map(entry -> TreePaths.join(folder, entry.getKey()))
        .filter(path -> !(TreePaths.nameOf(path).startsWith(".") && tree.isIgnored(path)));
  }

  /** A new file with the name and the content of a source that has gone. */
  Optional<String> copyOf(String gone) {
    Coverage coverage = before.coverage().orElseThrow();
    return byName.get().getOrDefault(TreePaths.nameOf(gone), List.of()).stream()
        .filter(
            copy ->
                coverage.built().contains(gone)
                    && Coverage.checksumOf(tree, copy) == coverage.checksums().applyAsInt(gone))
        .filter(copy -> before.earlierTree().filter(earlier -> earlier.isFile(copy)).isEmpty())
        .findFirst();
  }
}
