package org.kbuildlint.kbuild.folder;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.folder.Call.Purpose;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kbuild.project.Workspace;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/** How the build of a closed tree starts. */
final class TopMakefile {

  private TopMakefile() {}

  static void start(Run top) {
    Dialect dialect = top.workspace.dialect;
    if (dialect.hasRules()) {
      Goals.followRules(top);
      for (String script : top.build.conventions.scriptsWithSources) {
        top.found
            .calls()
            .add(
                new Call(
                    top.folder.read(),
                    new Word(script, top.build.otherGoal, null),
                    new Call.OfMakefile(script, "", Map.of()),
                    List.of(),
                    Purpose.PLAIN));
      }
      // The goals that configure are read by another part of the top Makefile.
      if (!dialect.compilesAtTop()) {
        top.listed.enter(
            top.folder.read(),
            new Word(dialect.confFolder(), top.build.otherGoal, null),
            Map.of(),
            List.of(),
            Purpose.PLAIN);
      }
      for (String list : dialect.listsOfLinkedFolders()) {
        for (Word linked : top.make.words(list)) {
          top.listed.enter(
              top.folder.entered(),
              linked.withText(TreePaths.folderOf(linked.text())),
              Map.of(),
              List.of(),
              Purpose.BUILT_IN);
        }
      }
    } else if (dialect.isBare()) {
      followLists(top);
    } else {
      top.readRules(List.of());
    }
  }

  /**
   * Does what Kbuild's top Makefile would: reads the architecture's, and descends into the lists.
   */
  private static void followLists(Run top) {
    Workspace workspace = top.workspace;
    Project project = top.build.project;
    top.prepareFolder(true);
    if (workspace.exists("Makefile")) {
      top.make.read("Makefile", Condition.TRUE);
    }
    Map<String, Condition> folders = new TreeMap<>();
    for (Variant variant : project.variants()) {
      if (!variant.architecture().isEmpty()) {
        folders.merge(
            "arch/" + variant.architecture(), project.where(variant::equals), Condition::or);
      }
    }
    Set<String> read =
        top.make.scripts().stream().map(ParsedMakefile::path).collect(Collectors.toSet());
    boolean entersArchitecture =
        Stream.of("Makefile", "Kbuild")
            .flatMap(path -> ParsedMakefile.at(workspace.tree, path).textsWith("arch/"))
            .flatMap(text -> text.outlines(Map.of()))
            .anyMatch(text -> Word.split(text).contains("arch/" + Unknowns.ANYTHING + "/"));
    folders.forEach(
        (folder, when) -> {
          String makefile = folder + "/Makefile";
          // An architecture's Makefile either adds to the top one's lists, or is a folder's like
          // any other.
          boolean isFolders =
              !workspace.exists(folder + "/Kbuild")
                  && !read.contains(makefile)
                  && (entersArchitecture || KbuildText.at(workspace.tree, makefile).hasLists());
          if (workspace.exists(makefile)
              && !read.contains(makefile)
              && (!isFolders || !KbuildText.at(workspace.tree, makefile).hasLists())) {
            top.make.read(makefile, when);
          }
          if (!entersArchitecture && (isFolders || workspace.exists(folder + "/Kbuild"))) {
            top.listed.enter(
                top.folder.entered(),
                new Word(folder, when, null),
                Map.of(),
                List.of(),
                Purpose.BUILT_IN);
          }
        });
    if (workspace.exists("Kbuild")) {
      top.listed.enter(
          top.folder.entered(),
          new Word("", Condition.TRUE, null),
          Map.of(),
          List.of(),
          Purpose.BUILT_IN);
    }
    top.make.exportAll(
        name ->
            top.make.siteOf(name).span().path().startsWith("arch/")
                && Stream.of("-y", "-m", "-objs", "-").noneMatch(name::endsWith));
    top.readLists();
    if (isOtherBuild(top)) {
      top.gaps.noteDoubt(
          top.folder.read(),
          "it builds by rules of its own, and lists no object or folder for Kbuild",
          true);
    }
  }

  /** Many projects have Kconfig without Kbuild. */
  private static boolean isOtherBuild(Run top) {
    return top.found.calls().stream().allMatch(call -> call.callee() instanceof Call.OfMakefile)
        && top.found.absences().isEmpty()
        && Stream.concat(FolderLists.UNIT_LISTS.stream(), FolderLists.TOP_LISTS.stream())
            .allMatch(list -> top.make.words(list).isEmpty())
        && !top.make.rules().isEmpty();
  }
}
