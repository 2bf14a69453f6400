package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialects;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds where the builds of a tree of out-of-tree modules start, and enters them. */
final class ModuleTree {
  private static final Pattern MODULE_FOLDER =
      Pattern.compile("\\s(?:M|SUBDIRS|KBUILD_EXTMOD)=\\S*?/([\\w./-]++)");
  private static final Pattern CALLER =
      Pattern.compile("(GNUm|[Mm])akefile.*|Kbuild.*|.*\\.(ma?k|sh)|CMakeLists\\.txt");
  private final Walk walk;
  private final Workspace workspace;
  private final SourceTree tree;
  private final ModuleCalls calls;

  ModuleTree(Walk walk) {
    this.walk = walk;
    workspace = walk.build.project.workspace;
    tree = workspace.tree;
    calls = new ModuleCalls(walk.build.project);
  }

  /**
   * Enters each folder that is a module's top: one that no module above it has entered or could
   * have, or that something says how to build alone.
   */
  void enterAll() {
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
                    .flatMap(TreePaths::upFrom)
                    .distinct()
                    .flatMap(calls::modulesNamedIn))
            .collect(Collectors.toSet());
    List<String> tops = new ArrayList<>();
    for (String folder : folders) {
      String makefile = workspace.makefileOf(folder).orElseThrow();
      boolean standsAlone =
          named.contains(folder)
              || workspace.dialect.wrapperIn(folder).isPresent()
              || tree.isFile(TreePaths.join(folder, "dkms.conf"));
      if (!walk.hasEntered(folder)
          && !walk.hasRead(makefile)
          && (standsAlone || tops.stream().noneMatch(above -> TreePaths.isWithin(folder, above)))) {
        tops.add(folder);
        enter(folder, makefile);
      }
    }
    LooseSources.doubt(walk, tops);
    dropWhatIsPrepared();
  }

  private static boolean isKbuild(SourceTree tree, String makefile) {
    String text = tree.textOrEmpty(makefile);
    return Dialects.hasLists(text)
        || TreePaths.nameOf(makefile).startsWith("Kbuild")
        || text.contains("include ") && text.contains("KERNELRELEASE");
  }

  private void dropWhatIsPrepared() {
    Map<String, PreparingSteps> steps = new HashMap<>();
    walk.graph
        .absences()
        .removeIf(
            absence ->
                TreePaths.upFrom(TreePaths.folderOf(absence.lacking()))
                    .map(
                        folder ->
                            steps.computeIfAbsent(
                                folder,
                                absent ->
                                    new PreparingSteps(tree, folder, calls.wrapperIn(folder))))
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

  private void enter(String folder, String makefile) {
    int sourcesBefore = walk.graph.sources().size();
    Condition way = Condition.TRUE;
    for (Map<String, List<Word>> variables : calls.variablesFor(folder)) {
      walk.enter(new Word(folder, way, null), variables);
      way = walk.build.byHand;
    }
    walk.drain();
    if (walk.graph.sources().size() == sourcesBefore) {
      // The callers' variables may bring in more than can be evaluated. The doubt about that stays.
      walk.enter(new Word(folder, walk.build.byHand, null), ModuleCalls.placeOf(folder));
      walk.drain();
    }
    String text = workspace.tree.textOrEmpty(makefile);
    if (walk.graph.sources().size() == sourcesBefore
        && !Dialects.hasLists(text)
        && text.contains("include")) {
      Problem problem =
          new Problem(
              Location.ofFile(makefile),
              "it lists nothing by itself; give the variables that it needs in sonar.kbuild.variables");
      walk.doubt(TreePaths.join(folder, "*"), problem, false);
    }
  }
}
