package org.kbuildlint.kbuild.folder;

import java.util.List;
import java.util.Map;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.TreePaths;

/**
 * Leads from a word in a list to the object or the folder that it names, and notes what is absent.
 */
final class ListedNames {
  private final Run run;
  private final UnknownNames unknownNames;

  ListedNames(Run run) {
    this.run = run;
    unknownNames = new UnknownNames(run);
  }

  /** Leads to an object that is no composite, and notes if nothing provides it. */
  void listObject(Node from, Word word, String spelling, Role role) {
    String name = MakePaths.relative(spelling);
    if (Unknowns.isIn(name)) {
      for (Word match :
          unknownNames.resolve(
              from,
              word.withText(name),
              Targets.isObject(name) ? TreePaths.withoutSuffix(name) + ".?" : name,
              FileKind::isSource)) {
        from.leadsTo(
            run.targets.nodeOf(TreePaths.withoutSuffix(match.text()) + ".o", role), match, true);
      }
      return;
    }
    from.leadsTo(run.targets.nodeOf(name, role), word, true);
    // Switches can spell thousands of names that no file has, and raise nothing.
    if (run.switches.asWritten(word.condition()).isFalse()) {
      return;
    }
    // Where rules list the objects, many stand ready for configurations that never ask
    // for them.
    Word lacking =
        word.when(run.targets.lacks(name))
            .when(run.compilesItself() ? run.build.otherGoal.not() : Condition.TRUE);
    if (!lacking.condition().isFalse()
        && !run.workspace.isPrebuilt(TreePaths.normalize(name))
        && !run.gaps.isOpaque(from, lacking, TreePaths.normalize(name))) {
      run.found
          .absences()
          .add(new BuildGraph.Absence(run.folder, from, lacking, TreePaths.normalize(name)));
    }
  }

  void doubtSources(Node from, String name, Role role) {
    Word word = new Word(name, Condition.TRUE, null);
    if (run.unknowns.isBindable(name)) {
      unknownNames
          .resolve(from, word, name, FileKind::isSource)
          .forEach(
              match ->
                  run.useSource(from, new Word("", match.condition(), null), match.text(), role));
    }
  }

  /** Starts Kbuild in a folder, given by its path. */
  void enter(
      Node from,
      Word path,
      Map<String, List<Word>> variables,
      List<Word> goals,
      Call.Purpose purpose) {
    if (path.condition().isFalse()) {
      return;
    }
    List<Word> folders =
        !Unknowns.isIn(path.text())
            ? List.of(path)
            : unknownNames
                .resolve(from, path, path.text() + "/?", run.workspace.dialect::isFolderMakefile)
                .stream()
                .map(match -> match.withText(TreePaths.folderOf(match.text())))
                .distinct()
                .toList();
    for (Word word : folders) {
      String real = run.workspace.tree.resolve(word.text()).orElse(word.text());
      if (run.workspace.makefileOf(real).isPresent()) {
        run.found
            .calls()
            .add(new Call(from, word, new Call.InFolder(real, variables), goals, purpose));
      } else if (purpose.isListed()
          && word.trail() != null
          && !run.gaps.isOpaque(from, word, real)) {
        run.found
            .absences()
            .add(new BuildGraph.Absence(run.folder, from, word.withText(real + "/"), real + "/"));
        from.leadsTo(new Node(), word, true);
      }
    }
  }
}
