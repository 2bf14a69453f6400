package org.kbuildlint.kbuild;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/**
 * Leaves in doubt the folders that have no build file, under Makefiles that list no object. They
 * belong to no module, and a kernel tree or another build may well compile them.
 */
final class LooseSources {
  private static final Pattern BUILD_FILE =
      Pattern.compile(
          "(GNUm|[Mm])akefile(\\.am|\\.in)?|Kbuild(\\.in)?|CMakeLists\\.txt|meson\\.build");
  private static final Pattern OBJECT = Pattern.compile("(?m)^[^#\n]*\\.o\\b");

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
    String text = tree.textOrEmpty(makefile);
    if (isCollection
        && searched.add(folder)
        && !OBJECT.matcher(text).find()
        && !listsSources(folder)) {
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
    } else if (tree.entries(folder).keySet().stream().noneMatch(BUILD_FILE.asMatchPredicate())) {
      if (withListedSources.contains(folder)
          || tree.filesWithin(folder).stream()
              .anyMatch(file -> BUILD_FILE.matcher(TreePaths.nameOf(file)).matches())) {
        doubtOwnSources(folder, problem);
        searchBelow(folder, problem);
      } else {
        walk.doubt(folder + "/*", problem, false);
      }
    }
  }

  private void doubtOwnSources(String folder, Problem problem) {
    List<String> sources =
        tree.entries(folder).keySet().stream()
            .filter(Sources::isSource)
            .map(name -> folder + "/" + name)
            .toList();
    if (sources.stream().allMatch(source -> walk.graph.nodesOf(source).isEmpty())) {
      sources.forEach(source -> walk.doubt(source, problem, false));
    }
  }
}
