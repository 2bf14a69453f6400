package org.kbuildlint.kbuild;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kconfig.model.KconfigReader;
import org.kbuildlint.kconfig.syntax.Names;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.BuildFiles;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** A tree of out-of-tree modules: what its Makefiles set, and where its builds start. */
final class ModuleTree {
  private static final Pattern MODULE_FOLDER =
      Pattern.compile("\\s(?:M|SUBDIRS|KBUILD_EXTMOD)=\\S*?/([\\w./-]++)");
  private static final Pattern CALLER =
      Pattern.compile("(GNUm|[Mm])akefile.*|Kbuild.*|.*\\.(ma?k|sh)|CMakeLists\\.txt");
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
                        .matches("(Makefile|Kbuild).*|.*\\.ma?k|dkms\\.conf.*|\\w*config(\\.\\w+)?")
                    && !path.matches(".*\\.[ch]"))
        .flatMap(path -> SETTING.matcher(tree.textOrEmpty(path)).results())
        .map(match -> match.group(1));
  }

  /** A folder, and each above it up to the root. */
  static Stream<String> upFrom(String folder) {
    return Stream.iterate(folder, TreePaths::folderOf)
        .limit(folder.isEmpty() ? 1 : folder.split("/").length + 1L);
  }

  /**
   * Enters each folder that is a module's top: one that no module above it has entered or could
   * have, or that something says how to build alone.
   */
  static void enterAll(Run top) {
    Workspace workspace = top.workspace;
    SourceTree tree = workspace.tree;
    ModuleCalls calls = new ModuleCalls(top.walk.project);
    List<String> folders =
        NestedTrees.filesBeside(tree)
            .filter(workspace.dialect::isFolderMakefile)
            .map(TreePaths::folderOf)
            .distinct()
            .filter(folder -> isKbuild(tree, workspace.makefileOf(folder).orElseThrow()))
            .sorted(Comparator.comparingInt(String::length))
            .toList();
    Set<String> named =
        Stream.concat(
                namedInText(tree),
                folders.stream()
                    .flatMap(ModuleTree::upFrom)
                    .distinct()
                    .flatMap(calls::modulesNamedIn))
            .collect(Collectors.toSet());
    List<String> tops = new ArrayList<>();
    for (String folder : folders) {
      String makefile = workspace.makefileOf(folder).orElseThrow();
      boolean standsAlone =
          named.contains(folder)
              || Wrapper.in(workspace.dialect, folder).isPresent()
              || tree.isFile(TreePaths.join(folder, "dkms.conf"));
      if (!top.walk.hasEntered(folder)
          && !top.walk.hasRead(makefile)
          && (standsAlone || tops.stream().noneMatch(above -> TreePaths.isWithin(folder, above)))) {
        tops.add(folder);
        enter(top, folder, makefile, calls);
      }
    }
    LooseSources.doubt(top, tops);
    dropWhatIsPrepared(top, calls);
  }

  private static boolean isKbuild(SourceTree tree, String makefile) {
    String text = tree.textOrEmpty(makefile);
    return Dialects.hasLists(text)
        || TreePaths.nameOf(makefile).startsWith("Kbuild")
        || text.contains("include ") && text.contains("KERNELRELEASE");
  }

  private static void dropWhatIsPrepared(Run top, ModuleCalls calls) {
    SourceTree tree = top.workspace.tree;
    Map<String, PreparingSteps> steps = new HashMap<>();
    top.graph.absences.removeIf(
        absence ->
            upFrom(TreePaths.folderOf(absence.lacking()))
                .map(
                    folder ->
                        steps.computeIfAbsent(
                            folder,
                            absent -> new PreparingSteps(tree, folder, calls.wrapperIn(folder))))
                .anyMatch(step -> step.mayProvide(absence.lacking())));
  }

  /** The folders that any Makefile or script gives to the kernel, as far as its text shows. */
  private static Stream<String> namedInText(SourceTree tree) {
    return NestedTrees.filesBeside(tree)
        .filter(path -> CALLER.matcher(TreePaths.nameOf(path)).matches())
        .flatMap(
            path ->
                MODULE_FOLDER
                    .matcher(tree.textOrEmpty(path))
                    .results()
                    .map(match -> TreePaths.join(TreePaths.folderOf(path), match.group(1))));
  }

  private static void enter(Run top, String folder, String makefile, ModuleCalls calls) {
    int sourcesBefore = top.graph.sources().size();
    Condition way = Condition.TRUE;
    for (Map<String, List<Word>> variables : calls.variablesFor(folder)) {
      top.enter(
          top.folder.entered,
          new Word(folder, way, null),
          variables,
          List.of(),
          Call.Purpose.BUILT_IN);
      way = top.walk.byHand;
    }
    top.walk.drain(top);
    if (top.graph.sources().size() == sourcesBefore) {
      // The callers' variables may bring in more than can be evaluated. The doubt about that stays.
      top.enter(
          top.folder.entered,
          new Word(folder, top.walk.byHand, null),
          ModuleCalls.placeOf(folder),
          List.of(),
          Call.Purpose.BUILT_IN);
      top.walk.drain(top);
    }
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
