package org.kbuildlint.kbuild.folder;

import java.util.List;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.PatternRule;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Rule;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/**
 * The targets that a run of make is asked for: its default goal, and those that a user may name.
 */
final class Goals {
  private Goals() {}

  /**
   * Reads a Makefile that stands by itself. Its default goal is its first target, unless it names
   * one.
   */
  static void followRules(Run run) {
    run.make.read(run.path(), Condition.TRUE);
    run.readRules(List.of());
    Condition undecided = Condition.TRUE;
    for (Word goal : run.make.words(".DEFAULT_GOAL")) {
      run.folder
          .entered()
          .leadsTo(run.targets.nodeOf(goal.text(), Role.EXTRA_TARGET), goal.condition());
      undecided = undecided.andNot(goal.condition());
    }
    for (Rule rule : run.make.rules()) {
      for (Word target : undecided.isFalse() ? List.<Word>of() : run.make.targetsOf(rule)) {
        if (!target.text().contains("%")
            && (!target.text().startsWith(".") || target.text().contains("/"))
            && undecided.meets(target.condition())) {
          run.folder
              .entered()
              .leadsTo(
                  run.targets.nodeOf(target.text(), Role.EXTRA_TARGET),
                  undecided.and(target.condition()));
          undecided = undecided.andNot(target.condition());
        }
      }
    }
    offer(run);
  }

  /** A user may ask for any target that has a recipe, or that is only a name for others. */
  static void offer(Run run) {
    run.rules.explicit.forEach(
        (name, uses) -> {
          for (RuleBook.RuleMatch use : uses) {
            boolean isName =
                run.rules.phony.contains(name) || !run.isFolder() && !name.contains(".");
            Word asked =
                use.target()
                    .when(isName ? Condition.TRUE : use.hasRecipe())
                    .when(run.build.otherGoal);
            boolean listsFolder =
                asked.written().earlier() != null
                    && run.subMakes.startsMake(use)
                    && run.workspace.makefileOf(run.withoutStage(name)).isPresent();
            if (!asked.condition().isFalse()) {
              run.folder
                  .read()
                  .leadsTo(run.targets.nodeOf(asked.text(), Role.EXTRA_TARGET), asked, listsFolder);
            }
            if (!use.hasRecipe().isFalse()) {
              run.found.made().add(name);
            }
          }
        });
    for (PatternRule rule : run.rules.ownPatterns) {
      Word any = new Word(rule.target().with("%"), rule.condition().and(run.build.otherGoal), null);
      run.subMakes.scan(
          run.folder.read(), any.text(), new RuleBook.RuleMatch(any, List.of(), "%", rule.rule()));
      rule.prerequisites()
          .forEach(
              prerequisite ->
                  offerSources(run, MakePaths.relative(prerequisite.text()), any.condition()));
    }
  }

  /**
   * A pattern rule whose prerequisite says more than a suffix was written for the files that match.
   */
  private static void offerSources(Run run, String prerequisite, Condition condition) {
    String pattern =
        prerequisite.endsWith(".o") || FileKind.isSource(prerequisite)
            ? TreePaths.withoutSuffix(prerequisite)
            : prerequisite;
    if (!pattern.equals(prerequisite)
        && TreePaths.nameOf(pattern).contains("%")
        && TreePaths.nameOf(pattern).length() > 1
        && TreePaths.folderOf(pattern).equals(run.folder.path())) {
      Globs.expand(run.workspace.tree, pattern.replace('%', '*') + ".[cS]")
          .forEach(
              source ->
                  run.folder
                      .read()
                      .leadsTo(run.targets.nodeOf(source, Role.PREREQUISITE), condition));
    }
  }
}
