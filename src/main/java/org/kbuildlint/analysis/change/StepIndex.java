package org.kbuildlint.analysis.change;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.TreePaths;

/**
 * The steps of a build graph that lines name, by what they list. It recognizes a step of another
 * tree.
 */
final class StepIndex {
  private final Map<String, List<Step>> byKey = new HashMap<>();

  StepIndex(BuildGraph graph) {
    for (Node node : graph.nodes()) {
      for (Step step : node.out()) {
        if (step.word().trail() != null) {
          byKey.computeIfAbsent(keyOf(step), absent -> new ArrayList<>(2)).add(step);
        }
      }
    }
  }

  /**
   * A folder's word is its path already, and a step that enters it differs from one that links it.
   * Any other word means something only beside its Makefile.
   */
  static String keyOf(Step step) {
    String text = Unknowns.asGlob(step.word().text());
    return step.to().isFolder()
        ? text + (step.lists() ? "/" : "/ linked")
        : TreePaths.folderOf(step.word().written().site().span().path()) + " " + text;
  }

  /** Whether two steps list the same thing behind the same gates. */
  static boolean isSame(Step one, Step other) {
    return keyOf(one).equals(keyOf(other)) && gatesOf(one).equals(gatesOf(other));
  }

  private static Set<Object> gatesOf(Step step) {
    return step.word().written().gates().stream()
        .map(StepIndex::identityOf)
        .collect(Collectors.toSet());
  }

  /** The words of a list may change while its gate stays. */
  static Object identityOf(Gate gate) {
    return isTest(gate) ? List.of(Word.split(gate.span().text()), gate.isElse()) : gate.variables();
  }

  static boolean isTest(Gate gate) {
    return Statement.at(gate.span(), Statement.Conditional.class).isPresent();
  }

  /** The steps here that list what a step of any tree does. */
  List<Step> like(Step step) {
    return byKey.getOrDefault(keyOf(step), List.of());
  }
}
