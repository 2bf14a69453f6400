package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.KconfigReader;
import org.kbuildlint.kconfig.Names;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A tree of out-of-tree modules: what its Makefiles set, and where its builds start. */
final class ModuleTree {
  private static final Pattern MODULE_FOLDER =
      Pattern.compile("\\s(?:M|SUBDIRS)=\\S*?/([\\w./-]++)");
  private static final Pattern SETTING = Pattern.compile("(?<![\\w$(){}-])(\\w++)[ \\t]*+[:+?]?=");

  private ModuleTree() {}

  /** The topmost Kconfig files. Those below them are theirs to source. */
  static List<KconfigReader.Root> kconfigRoots(SourceTree tree, Names names) {
    BuildFiles files =
        new BuildFiles() {
          @Override
          public String text(String path) throws IOException {
            return BuildFiles.bounded(tree, path);
          }

          /**
           * A module's Kconfig names its files as they would lie once it is copied into a kernel.
           */
          @Override
          public String storedAs(String path) {
            String rest = path;
            while (!tree.isFile(rest) && rest.indexOf('/') != rest.lastIndexOf('/')) {
              rest = rest.substring(rest.indexOf('/') + 1);
            }
            return tree.isFile(rest) ? rest : path;
          }
        };
    KconfigReader reader = new KconfigReader(tree, files, "", names);
    List<String> all =
        NestedTrees.filesBeside(tree)
            .filter(path -> TreePaths.nameOf(path).equals("Kconfig"))
            .toList();
    return all.stream()
        .filter(
            path ->
                all.stream()
                    .noneMatch(
                        other ->
                            !other.equals(path)
                                && TreePaths.isWithin(path, TreePaths.folderOf(other))))
        .map(path -> new KconfigReader.Root(reader, path))
        .toList();
  }

  /** The variables that any build file sets, be it one that Kbuild does not read. */
  static Stream<String> setVariables(SourceTree tree) {
    return NestedTrees.filesBeside(tree)
        .filter(
            path ->
                TreePaths.nameOf(path)
                        .matches("(Makefile|Kbuild).*|.*\\.ma?k|dkms\\.conf|\\w*config(\\.\\w+)?")
                    && !path.matches(".*\\.[ch]"))
        .flatMap(path -> SETTING.matcher(tree.textOrEmpty(path)).results())
        .map(match -> match.group(1));
  }

  /**
   * Enters each folder that is a module's top: one that no module above it has entered or could
   * have, or that says how to build it alone.
   */
  static void enterAll(Run top) {
    Workspace workspace = top.workspace;
    SourceTree tree = workspace.tree;
    List<String> makefiles =
        NestedTrees.filesBeside(tree).filter(workspace.dialect::isFolderMakefile).toList();
    Set<String> named =
        makefiles.stream()
            .flatMap(
                path ->
                    MODULE_FOLDER
                        .matcher(tree.textOrEmpty(path))
                        .results()
                        .map(match -> TreePaths.join(TreePaths.folderOf(path), match.group(1))))
            .collect(Collectors.toSet());
    List<String> tops = new ArrayList<>();
    for (String folder :
        makefiles.stream()
            .map(TreePaths::folderOf)
            .distinct()
            .sorted(Comparator.comparingInt(String::length))
            .toList()) {
      String makefile = workspace.makefileOf(folder).orElseThrow();
      String text = tree.textOrEmpty(makefile);
      boolean standsAlone = named.contains(folder) || Dialects.hasWrapper(tree, folder);
      boolean isKbuild =
          Dialects.hasLists(text)
              || makefile.endsWith("Kbuild")
              || standsAlone && text.contains("include ") && text.contains("KERNELRELEASE");
      if (isKbuild
          && !top.walk.hasEntered(folder)
          && !workspace.scripts().containsKey(makefile)
          && (standsAlone || tops.stream().noneMatch(above -> TreePaths.isWithin(folder, above)))) {
        tops.add(folder);
        enter(top, folder, makefile);
      }
    }
  }

  private static void enter(Run top, String folder, String makefile) {
    int sourcesBefore = top.graph.sources().size();
    top.enter(
        top.folder.entered,
        new Word(folder, Condition.TRUE, null),
        Wrappers.variablesFor(folder, top.walk.project),
        List.of(),
        Call.Purpose.BUILT_IN);
    top.walk.drain(top);
    String text = top.workspace.tree.textOrEmpty(makefile);
    if (top.graph.sources().size() == sourcesBefore
        && !Dialects.hasLists(text)
        && text.contains("include")) {
      Problem problem =
          new Problem(
              Location.ofFile(makefile),
              "it lists nothing by itself; give the variables that it needs in sonar.kbuild.variables");
      top.graph.doubts.add(
          new BuildGraph.Doubt(
              top.folder.read, Condition.TRUE, problem, TreePaths.join(folder, "*"), false));
    }
  }
}
