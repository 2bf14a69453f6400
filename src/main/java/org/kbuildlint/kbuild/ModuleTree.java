package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.NestedTrees;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/** Finds where the builds of a tree of out-of-tree modules start, and enters them. */
final class ModuleTree {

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
    workspace.dialect.misnamedMakefiles().stream()
        .filter(path -> !walk.hasRead(path))
        .forEach(
            path ->
                walk.doubt(
                    PathPattern.below(TreePaths.folderOf(path)),
                    new Problem(
                        Location.ofFile(path),
                        "it lists a module, but Kbuild reads only a file named Kbuild or Makefile"),
                    false));
    dropWhatIsPrepared();
  }

  private static boolean isKbuild(SourceTree tree, String makefile) {
    KbuildText text = KbuildText.at(tree, makefile);
    return text.hasLists()
        || TreePaths.nameOf(makefile).startsWith("Kbuild")
        || text.includesFiles() && text.makefile().reads("KERNELRELEASE");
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
        .filter(path -> FileKind.of(path).runsCommands())
        .flatMap(
            path ->
                (FileKind.of(path) == FileKind.MAKEFILE
                        ? KbuildText.at(tree, path).moduleFolders()
                        : KbuildText.moduleFoldersIn(tree.textOrEmpty(path)))
                    .filter(place -> place.contains("/"))
                    .map(
                        place ->
                            TreePaths.join(
                                TreePaths.folderOf(path), StringUtils.substringAfter(place, '/'))));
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
    KbuildText text = KbuildText.at(tree, makefile);
    if (walk.graph.sources().size() == sourcesBefore && !text.hasLists() && text.includesFiles()) {
      Problem problem =
          new Problem(
              Location.ofFile(makefile),
              "it lists nothing by itself; give the variables that it needs in sonar.kbuild.variables");
      walk.doubt(PathPattern.below(folder), problem, false);
    }
  }
}
