package org.kbuildlint.kbuild;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;

/** Works out when the build comes to each node, from the conditions of the steps. */
final class Reachability {
  private Reachability() {}

  /** A node whose condition grows too complex gets one from {@code fallback}. */
  static void compute(BuildGraph graph, BiFunction<Node, String, Condition> fallback) {
    order(graph.root, graph.nodes);
    Collections.reverse(graph.nodes);
    graph.root.reach = Condition.TRUE;
    Set<Node> stale = new LinkedHashSet<>();
    Set<Node> givenUp = new HashSet<>();
    for (Node node : graph.nodes) {
      node.visited = node == graph.root;
    }
    for (Node node : graph.nodes.subList(1, graph.nodes.size())) {
      update(node, stale, givenUp, fallback);
    }
    // Only a step that closes a cycle leads to a node that has had its turn.
    while (!stale.isEmpty()) {
      Node next = stale.iterator().next();
      stale.remove(next);
      update(next, stale, givenUp, fallback);
    }
  }

  private static void order(Node node, List<Node> finished) {
    node.visited = true;
    for (Node.Step step : node.out) {
      if (!step.to().visited) {
        order(step.to(), finished);
      }
    }
    finished.add(node);
  }

  private static void update(
      Node node, Set<Node> stale, Set<Node> givenUp, BiFunction<Node, String, Condition> fallback) {
    Condition before = node.reach;
    node.visited = true;
    try {
      node.reach = givenUp.contains(node) ? before : sum(node);
    } catch (LimitException e) {
      givenUp.add(node);
      node.reach = fallback.apply(node, e.getMessage());
    }
    for (Node.Step step : node.reach == before ? List.<Node.Step>of() : node.out) {
      if (step.to().visited) {
        stale.add(step.to());
      }
    }
  }

  /** Unconditional steps go first: they often absorb the rest, whose sum alone could be huge. */
  private static Condition sum(Node node) {
    Condition any = node.reach;
    for (Node.Step step : node.in) {
      if (step.from().reach.isTrue() && step.word().condition().isTrue()) {
        return Condition.TRUE;
      }
    }
    for (boolean unconditional : new boolean[] {true, false}) {
      for (Node.Step step : node.in) {
        if (step.word().condition().isTrue() == unconditional) {
          any = any.or(step.reach());
        }
      }
    }
    return any;
  }
}
