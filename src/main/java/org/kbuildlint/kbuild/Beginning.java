package org.kbuildlint.kbuild;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.Call.Purpose;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Word;

/** How the build of a closed tree starts. */
final class Beginning {

  private static final Pattern ARCHITECTURE_FOLDER =
      Pattern.compile("[=\\s]arch/\\$[({]\\w++[)}]/(\\s|$)");

  private Beginning() {}

  static void start(Run top) {
    Dialect dialect = top.workspace.dialect;
    if (dialect.start() == Dialect.Start.TOP_RULES) {
      followRules(top);
      for (String script : top.walk.conventions.scriptsWithSources) {
        top.calls.add(
            new Call(
                top.folder.read,
                new Word(script, top.walk.otherGoal, null),
                new Call.Callee("", script, Map.of()),
                List.of(),
                Purpose.PLAIN));
      }
      // The goals that configure are read by another part of the top Makefile.
      if (!dialect.compilesAtTop()) {
        top.enter(
            top.folder.read,
            new Word(dialect.confFolder(), top.walk.otherGoal, null),
            Map.of(),
            List.of(),
            Purpose.PLAIN);
      }
    } else if (dialect.start() == Dialect.Start.TOP_LISTS) {
      followLists(top);
    } else {
      top.readRules(List.of());
    }
  }

  /**
   * Reads a Makefile that stands by itself. Its default goal is its first target, unless it names
   * one.
   */
  static void followRules(Run run) {
    run.make.read(run.callee.script(), Condition.TRUE);
    run.readRules(List.of());
    Condition undecided = Condition.TRUE;
    for (Word goal : run.make.words(".DEFAULT_GOAL")) {
      run.folder.entered.leadsTo(
          run.targets.nodeOf(goal.text(), Role.EXTRA_TARGET), goal.condition());
      undecided = undecided.andNot(goal.condition());
    }
    for (Rule rule : run.make.rules()) {
      for (Word target : undecided.isFalse() ? List.<Word>of() : run.make.targetsOf(rule)) {
        if (!target.text().contains("%")
            && !target.text().matches("\\.[^/]*")
            && undecided.meets(target.condition())) {
          run.folder.entered.leadsTo(
              run.targets.nodeOf(target.text(), Role.EXTRA_TARGET),
              undecided.and(target.condition()));
          undecided = undecided.andNot(target.condition());
        }
      }
    }
    run.offerTargets();
  }

  /**
   * Does what Kbuild's top Makefile would: reads the architecture's, and descends into the lists.
   */
  private static void followLists(Run top) {
    Workspace workspace = top.workspace;
    Project project = top.walk.project;
    top.walk.prepareFolder(top, true);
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
    Set<String> read = top.make.scripts().stream().map(Script::path).collect(Collectors.toSet());
    boolean entersArchitecture =
        Stream.of("Makefile", "Kbuild")
            .map(workspace.tree::textOrEmpty)
            .anyMatch(ARCHITECTURE_FOLDER.asPredicate());
    folders.forEach(
        (folder, when) -> {
          String makefile = folder + "/Makefile";
          // An architecture's Makefile either adds to the top one's lists, or is a folder's like
          // any other.
          boolean isFolders =
              !workspace.exists(folder + "/Kbuild")
                  && !read.contains(makefile)
                  && (entersArchitecture
                      || Dialects.hasLists(workspace.tree.textOrEmpty(makefile)));
          if (workspace.exists(makefile)
              && !read.contains(makefile)
              && (!isFolders || !Dialects.hasLists(workspace.tree.textOrEmpty(makefile)))) {
            top.make.read(makefile, when);
          }
          if (!entersArchitecture && (isFolders || workspace.exists(folder + "/Kbuild"))) {
            top.enter(
                top.folder.entered,
                new Word(folder, when, null),
                Map.of(),
                List.of(),
                Purpose.BUILT_IN);
          }
        });
    if (workspace.exists("Kbuild")) {
      top.enter(
          top.folder.entered,
          new Word("", Condition.TRUE, null),
          Map.of(),
          List.of(),
          Purpose.BUILT_IN);
    }
    top.make.exportAll(
        name ->
            top.make.siteOf(name).span().path().startsWith("arch/")
                && !name.matches(".*-(y|m|objs|)"));
    top.walk.readLists(top);
    if (isOtherBuild(top)) {
      top.gaps.noteLimit(
          top.folder.read,
          "it builds by rules of its own, and lists no object or folder for Kbuild");
    }
  }

  /** Many projects have Kconfig without Kbuild. */
  private static boolean isOtherBuild(Run top) {
    return top.calls.stream().allMatch(call -> call.callee().script() != null)
        && Stream.concat(FolderLists.UNIT_LISTS.stream(), FolderLists.TOP_LISTS.stream())
            .allMatch(list -> top.make.words(list).isEmpty())
        && !top.make.rules().isEmpty();
  }
}
