package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.kbuildlint.kbuild.Node;
import org.kbuildlint.kbuild.Node.Step;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.logic.Condition;

/** Finds one way along which the build comes to a node. */
final class Chains {
  private final Variant variant;
  private final Feasibility feasibility;
  private final UnaryOperator<Condition> view;
  private final Set<Node> tried = new HashSet<>();
  private final List<Step> steps = new ArrayList<>();

  private Chains(Variant variant, Feasibility feasibility, UnaryOperator<Condition> view) {
    this.variant = variant;
    this.feasibility = feasibility;
    this.view = view;
  }

  /** The steps that some line names, from the top down; by the default goal where it has a way. */
  static List<Step> stepsTo(Node node, Variant variant, Feasibility feasibility) {
    boolean isDefault =
        feasibility.in(variant, feasibility.byDefault(node.reach())) != Possibility.NO;
    Chains chain =
        new Chains(
            variant, feasibility, isDefault ? feasibility::byDefault : feasibility::generously);
    chain.climb(node, Condition.TRUE);
    return chain.steps;
  }

  /** Steps that a list names are tried first: they say more than Kbuild's own links. */
  private boolean climb(Node node, Condition below) {
    if (node.in().isEmpty()) {
      return node.reach().isTrue();
    }
    for (Step step :
        tried.add(node)
            ? node.in().stream()
                .sorted(Comparator.comparing(one -> one.word().trail() == null))
                .toList()
            : List.<Step>of()) {
      Condition rest = feasibility.both(below, step.word().condition());
      if (feasibility.in(variant, view.apply(feasibility.both(step.from().reach(), rest)))
              != Possibility.NO
          && climb(step.from(), rest)) {
        if (step.word().trail() != null) {
          steps.add(step);
        }
        return true;
      }
    }
    return false;
  }
}
