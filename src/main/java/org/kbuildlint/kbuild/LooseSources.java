package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Leaves in doubt the folders that have no build file, under Makefiles that list no object. They
 * belong to no module, and a kernel tree or another build may well compile them.
 */
final class LooseSources {

  private final Walk walk;
  private final SourceTree tree;
  private final Set<String> withListedSources;
  private final Set<String> searched = new HashSet<>();
  private final boolean isCollection;

  private LooseSources(Walk walk, boolean isCollection) {
    this.isCollection = isCollection;
    this.walk = walk;
    tree = walk.build.project.workspace.tree;
    withListedSources =
        walk.graph.sources().stream()
            .flatMap(source -> TreePaths.upFrom(TreePaths.folderOf(source)))
            .collect(Collectors.toSet());
  }

  /** Takes the top folders of the modules. */
  static void doubt(Walk walk, List<String> modules) {
    LooseSources loose = new LooseSources(walk, modules.size() > 1);
    modules.forEach(loose::searchModule);
    if (!walk.hasEntered("")
        && loose.tree.isFile("Makefile")
        && walk.build.project.workspace.dialect.wrapperIn("").isEmpty()) {
      loose.searchBelow(
          "",
          new Problem(
              Location.ofFile("Makefile"),
              "this build is not Kbuild, so what it compiles beside the modules is not known"));
    }
  }

  private void searchModule(String folder) {
    String makefile = walk.build.project.workspace.makefileOf(folder).orElseThrow();
    boolean namesObject =
        ParsedMakefile.at(tree, makefile)
            .textsWith(".o")
            .anyMatch(text -> !PathWord.withSuffix(text.text(), "o").isEmpty());
    if (isCollection && searched.add(folder) && !namesObject && !listsSources(folder)) {
      searchBelow(
          folder,
          new Problem(
              Location.ofFile(makefile),
              "it lists no object, so the folders below it that have no build file belong to no module"));
    }
  }

  /** Whether the folder's Makefile comes to a source, by way of what it includes or computes. */
  private boolean listsSources(String folder) {
    return tree.filesWithin(folder).stream()
        .filter(file -> !walk.graph.nodesOf(file).isEmpty())
        .anyMatch(
            file ->
                TreePaths.upFrom(TreePaths.folderOf(file))
                    .filter(walk::hasEntered)
                    .limit(1)
                    .anyMatch(folder::equals));
  }

  private void searchBelow(String folder, Problem problem) {
    tree.entries(folder)
        .forEach(
            (name, kind) -> {
              if (kind == SourceTree.Kind.FOLDER && !name.startsWith(".")) {
                search(TreePaths.join(folder, name), problem);
              }
            });
  }

  private void search(String folder, Problem problem) {
    if (walk.hasEntered(folder)) {
      searchModule(folder);
    } else if (tree.entries(folder).keySet().stream().noneMatch(LooseSources::startsBuild)) {
      if (withListedSources.contains(folder)
          || tree.filesWithin(folder).stream().anyMatch(LooseSources::startsBuild)) {
        doubtOwnSources(folder, problem);
        searchBelow(folder, problem);
      } else {
        walk.doubt(PathPattern.below(folder), problem, false);
      }
    }
  }

  /** Whether a file is the one that a build system looks for in a folder. */
  private static boolean startsBuild(String path) {
    return List.of(
            "GNUmakefile",
            "Makefile",
            "makefile",
            "Makefile.am",
            "Kbuild",
            "CMakeLists.txt",
            "meson.build")
        .contains(TreePaths.replaceEnd(TreePaths.nameOf(path), ".in", ""));
  }

  private void doubtOwnSources(String folder, Problem problem) {
    List<String> sources =
        tree.entries(folder).keySet().stream()
            .filter(FileKind::isSource)
            .map(name -> folder + "/" + name)
            .toList();
    if (sources.stream().allMatch(source -> walk.graph.nodesOf(source).isEmpty())) {
      sources.forEach(source -> walk.doubt(PathPattern.of(source), problem, false));
    }
  }
}
