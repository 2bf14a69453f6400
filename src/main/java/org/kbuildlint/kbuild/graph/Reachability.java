package org.kbuildlint.kbuild.graph;

import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;

/** Works out when the build comes to each node, from the conditions of the steps. */
final class Reachability {
  /** With more ways into a node than this, their ghosts are not told apart. */
  private static final int MAX_DISTINCT_WAYS = 12;

  private final GhostSummary summary;
  private final BiFunction<Node, String, Condition> fallback;
  private final Set<Node> stale = new LinkedHashSet<>();
  private final Set<Node> givenUp = new HashSet<>();

  /** A node whose condition grows too complex gets one from {@code fallback}. */
  Reachability(GhostSummary summary, BiFunction<Node, String, Condition> fallback) {
    this.summary = summary;
    this.fallback = fallback;
  }

  void compute(Node root, List<Node> nodes) {
    order(root, nodes);
    Collections.reverse(nodes);
    root.reach = Condition.TRUE;
    for (Node node : nodes) {
      node.visited = node == root;
    }
    nodes.subList(1, nodes.size()).forEach(this::update);
    // Only a step that closes a cycle leads to a node that has had its turn.
    while (!stale.isEmpty()) {
      Node next = stale.iterator().next();
      stale.remove(next);
      update(next);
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

  private void update(Node node) {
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
  private Condition sum(Node node) {
    Condition any = node.reach;
    for (Node.Step step : node.in) {
      if (step.from().reach.isTrue() && step.word().condition().isTrue()) {
        return Condition.TRUE;
      }
    }
    UnaryOperator<Condition> simplified =
        node.in.size() > MAX_DISTINCT_WAYS ? summary::of : UnaryOperator.identity();
    for (boolean unconditional : new boolean[] {true, false}) {
      for (Node.Step step : node.in) {
        if (step.word().condition().isTrue() == unconditional) {
          any = any.or(simplified.apply(step.reach()));
        }
      }
    }
    return any;
  }
}
