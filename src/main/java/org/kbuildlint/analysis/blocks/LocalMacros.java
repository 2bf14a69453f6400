package org.kbuildlint.analysis.blocks;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.includes.CompilerOption;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * What near one file may overrule the configuration's macros. Unlike {@link Definitions}, it needs
 * neither the whole tree nor every architecture.
 */
final class LocalMacros {
  private final boolean isProgram;
  private final List<Outline> outlines;
  private final List<CompilerOption> options;

  LocalMacros(Analysis analysis, String path) {
    SourceTree tree = analysis.tree();
    BuildGraph graph = analysis.graph();
    List<BuildGraph.Folder> folders = graph.foldersLeadingTo(List.of(path));
    isProgram = graph.nodesOf(path).stream().anyMatch(node -> node.role() == Role.HOST_PROGRAM);
    // The unit's own headers lie below the nearest Makefile, unless that is a whole tree's top.
    Stream<String> headers =
        folders.stream()
            .map(BuildGraph.Folder::path)
            .max(Comparator.comparingInt(String::length))
            .stream()
            .filter(folder -> !folder.isEmpty() || !analysis.project().dialect().isClosed())
            .flatMap(folder -> tree.filesWithin(folder).stream())
            .filter(file -> file.endsWith(".h"));
    outlines =
        Stream.concat(Stream.of(path), headers)
            .distinct()
            .map(file -> Outline.of(tree, file))
            .toList();
    options =
        Stream.concat(
                folders.stream().flatMap(BuildGraph.Folder::makefiles),
                graph.scripts().keySet().stream()
                    .filter(script -> TreePaths.isWithin(path, TreePaths.folderOf(script))))
            .distinct()
            .flatMap(script -> CompilerOption.in(tree, script).stream())
            .toList();
  }

  /** A host program is compiled without the configuration's header, unless it asks for it. */
  boolean mayChange(String macro) {
    return isProgram
        || outlines.stream().anyMatch(outline -> outline.changes(macro))
        || options.stream()
            .anyMatch(
                option ->
                    option.kind() == CompilerOption.Kind.DEFINES && option.macro().equals(macro));
  }
}
