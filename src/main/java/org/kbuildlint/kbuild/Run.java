package org.kbuildlint.kbuild;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.kbuildlint.kbuild.BuildGraph.Folder;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Environment;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** One run of make within the build: the top one, a folder's, or a helper script's. */
final class Run {

  final Walk walk;
  final Workspace workspace;
  final BuildGraph graph;
  final Run parent;
  final Call.Callee callee;
  final Folder folder;

  /** The variants that it is evaluated for. */
  final Condition variants;

  final Make make;
  final SubMakes subMakes = new SubMakes(this);
  final Gaps gaps = new Gaps(this);
  final Recipes recipes = new Recipes(this);
  private final UnknownNames unknownNames = new UnknownNames(this);

  /** The sub-makes that have been found, and not yet started. */
  final List<Call> calls = new ArrayList<>();

  /** Whether some caller asks for its default goal. */
  boolean isEntered;

  RuleBook rules;
  Targets targets;

  Run(Walk walk, Run parent, Call.Callee callee, Environment environment, Condition variants) {
    this.walk = walk;
    this.workspace = walk.project.workspace;
    this.graph = walk.graph;
    this.parent = parent;
    this.callee = callee;
    this.variants = variants;
    folder = new Folder(callee.script() == null ? callee.obj() : "");
    make = new Make(new RunHost(this), walk.project.unknowns, environment, variants);
    graph.folders.add(folder);
    folder.entered.leadsTo(folder.read, Condition.TRUE);
  }

  Run top() {
    return parent == null ? this : parent.top();
  }

  boolean isStage() {
    return callee.script() != null && !callee.obj().isEmpty();
  }

  /** A script such as modpost's works on what the build left behind, and lists no unit. */
  boolean isHelper() {
    return parent != null && callee.script() != null && !isStage();
  }

  boolean compilesItself() {
    return parent == null && workspace.dialect.compilesAtTop();
  }

  /** A stage builds each folder below a folder of the stage's own name. */
  String withoutStage(String obj) {
    return isStage() && obj.startsWith(callee.obj() + "/")
        ? obj.substring(callee.obj().length() + 1)
        : obj;
  }

  /** A name from one of the folder's lists, as rules spell it. */
  String inFolder(String name) {
    return Workspace.relative(folder.path.isEmpty() ? name : folder.path + "/" + name);
  }

  /** Takes stock of the rules, once the Makefiles have been read. */
  void readRules(List<PatternRule> shared) {
    rules = new RuleBook(make, workspace, shared, folder.path);
    targets = new Targets(this, rules);
    folder.scripts = make.scripts();
    folder.aborted = make.aborted();
    folder.caller = parent == null ? null : parent.folder;
    make.absentIncludes().forEach(gaps::noteAbsent);
  }

  /** A user may ask for any target that has a recipe, or that is only a name for others. */
  void offerTargets() {
    rules.explicit.forEach(
        (name, uses) -> {
          for (RuleBook.Use use : uses) {
            boolean isName =
                rules.phony.contains(name) || callee.script() != null && !name.contains(".");
            Word asked =
                use.target().when(isName ? Condition.TRUE : use.hasRecipe()).when(walk.otherGoal);
            boolean listsFolder =
                asked.trail().earlier() != null
                    && subMakes.startsMake(use.rule())
                    && workspace.makefileOf(withoutStage(name)).isPresent();
            if (!asked.condition().isFalse()) {
              folder.read.leadsTo(
                  targets.nodeOf(asked.text(), Role.EXTRA_TARGET), asked, listsFolder);
            }
            if (!use.hasRecipe().isFalse()) {
              walk.made.add(name);
            }
          }
        });
    for (PatternRule rule : rules.ownPatterns) {
      Word any = new Word(rule.target().with("%"), rule.condition().and(walk.otherGoal), null);
      subMakes.scan(folder.read, any.text(), new RuleBook.Use(any, List.of(), "%", rule.rule()));
      rule.prerequisites()
          .forEach(
              prerequisite ->
                  offerSources(Workspace.relative(prerequisite.text()), any.condition()));
    }
  }

  /**
   * A pattern rule whose prerequisite says more than a suffix was written for the files that match.
   */
  private void offerSources(String prerequisite, Condition condition) {
    String pattern = prerequisite.replaceFirst("\\.[ocS]$", "");
    if (!pattern.equals(prerequisite)
        && TreePaths.nameOf(pattern).matches(".+%.*|%.+")
        && TreePaths.folderOf(pattern).equals(folder.path)) {
      Globs.expand(workspace.tree, pattern.replace('%', '*') + ".[cS]")
          .forEach(
              source -> folder.read.leadsTo(targets.nodeOf(source, Role.PREREQUISITE), condition));
    }
  }

  /** Leads to an object that is no composite, and notes if nothing provides it. */
  void listObject(Node from, Word word, String spelling, Role role) {
    String name = Workspace.relative(spelling);
    if (Unknowns.isIn(name)) {
      for (Word match :
          unknownNames.resolve(
              from,
              word.withText(name),
              name.replaceFirst("\\.o[sS]?$", ".?"),
              Sources::isSource)) {
        from.leadsTo(
            targets.nodeOf(match.text().replaceFirst("\\.[cS]$", ".o"), role), match, true);
      }
      return;
    }
    from.leadsTo(targets.nodeOf(name, role), word, true);
    // Where rules list the objects, many stand ready for configurations that never ask for them.
    Word lacking =
        word.when(targets.lacks(name))
            .when(compilesItself() ? walk.otherGoal.not() : Condition.TRUE);
    if (!lacking.condition().isFalse()
        && !isPrebuilt(name)
        && !gaps.isOpaque(from, lacking, TreePaths.normalize(name))) {
      graph.absences.add(new BuildGraph.Absence(folder, from, lacking, TreePaths.normalize(name)));
    }
  }

  /** Make needs no rule for a file that exists. One that an earlier build left does not count. */
  private boolean isPrebuilt(String object) {
    String path = TreePaths.normalize(object);
    return workspace.exists(path)
        && !workspace.exists(
            TreePaths.join(TreePaths.folderOf(path), "." + TreePaths.nameOf(path) + ".cmd"))
        && !workspace.tree.isIgnored(path);
  }

  void doubtSources(Node from, String name, Role role) {
    Word word = new Word(name, Condition.TRUE, null);
    if (walk.project.unknowns.isBindable(name)) {
      unknownNames
          .resolve(from, word, name, Sources::isSource)
          .forEach(match -> from.leadsTo(graph.source(match.text(), role), match.condition()));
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
                .resolve(from, path, path.text() + "/?", workspace.dialect::isFolderMakefile)
                .stream()
                .map(match -> match.withText(TreePaths.folderOf(match.text())))
                .distinct()
                .toList();
    for (Word word : folders) {
      String real = workspace.tree.resolve(word.text()).orElse(word.text());
      calls.add(new Call(from, word, new Call.Callee(real, null, variables), goals, purpose));
    }
  }
}
