package org.kbuildlint.rules.baseline;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.SubtreeView;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.TreePaths;

/**
 * Finds the sources that a baseline built, and that have gone while their line remains. By itself
 * the tree may leave that open, through a doubt or an object that looks prebuilt; the baseline
 * settles it.
 */
final class GoneSources {
  private final Analysis analysis;
  private final SourceTree tree;
  private final SubtreeView subtree;

  /** Each source that has gone, by its object, and by each of its folders with a closing slash. */
  private final Map<String, String> gone = new HashMap<>();

  private final Map<Location, Finding> findings = new LinkedHashMap<>();

  private GoneSources(Analysis analysis) {
    this.analysis = analysis.whole();
    this.tree = this.analysis.tree();
    this.subtree = analysis.subtree();
  }

  /** The missing sources that the tree's own report does not have already. */
  static List<Finding> since(Baseline before, Inspection now) {
    if (before.coverage().isEmpty() || now.analysis().isEmpty()) {
      return List.of();
    }
    GoneSources search = new GoneSources(now.analysis().get());
    before.coverage().get().built().stream()
        .map(search.subtree::inTree)
        .forEach(search::noteIfGone);
    if (!search.gone.isEmpty()) {
      search.searchGraph();
    }
    now.report().faults().stream()
        .filter(finding -> finding.rule().equals(Check.MISSING_SOURCE))
        .forEach(finding -> search.findings.remove(finding.location()));
    return List.copyOf(search.findings.values());
  }

  private void noteIfGone(String source) {
    if (analysis.classes().containsKey(source)
        || !(tree.presenceOf(source) instanceof Presence.Absent)) {
      return;
    }
    gone.put(source.replaceFirst(".$", "o"), source);
    for (String folder = TreePaths.folderOf(source);
        !folder.isEmpty() && !tree.isFolder(folder);
        folder = TreePaths.folderOf(folder)) {
      gone.putIfAbsent(folder + "/", source);
    }
  }

  private void searchGraph() {
    for (BuildGraph.Absence absence : analysis.graph().absences()) {
      report(absence.from(), absence.word(), absence.lacking());
    }
    for (Node node : analysis.graph().nodes()) {
      for (Node.Step step : node.out()) {
        Word word = step.word();
        if (word.trail() != null && word.text().endsWith(".o") && step.to().out().isEmpty()) {
          String makefile = word.trail().locate(word.text()).path();
          String object = TreePaths.join(TreePaths.folderOf(makefile), word.text());
          if (gone.containsKey(object) && !hasRule(makefile, object)) {
            report(node, word, object);
          }
        }
      }
    }
  }

  /**
   * Whether the Makefile has a rule for the object. One without prerequisites leaves no step in the
   * graph.
   */
  private boolean hasRule(String makefile, String object) {
    return ParsedMakefile.at(tree, makefile)
        .all(Statement.RuleHead.class)
        .flatMap(rule -> rule.targets().words().stream())
        .map(target -> TreePaths.nameOf(target.text()))
        .anyMatch(List.of("%.o", TreePaths.nameOf(object))::contains);
  }

  private void report(Node from, Word word, String lacking) {
    Feasibility feasibility = analysis.feasibility();
    if (word.trail() == null
        || !gone.containsKey(lacking)
        || feasibility.of(feasibility.asWritten(from.reach().and(word.condition())))
            == Possibility.NO) {
      return;
    }
    String name =
        lacking.endsWith("/") ? TreePaths.nameOf(TreePaths.normalize(lacking)) + "/" : word.text();
    Location place = subtree.shown(word.trail().locate(name));
    String message =
        name
            + " is still listed, but "
            + subtree.shown(gone.get(lacking))
            + ", which it built, is gone";
    findings.putIfAbsent(
        place, new Finding(Check.MISSING_SOURCE, place, name, message, List.of(), List.of()));
  }
}
