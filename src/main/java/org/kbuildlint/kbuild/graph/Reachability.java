package org.kbuildlint.kbuild.graph;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.logic.Restriction;

/** Works out when the build comes to each node, from the conditions of the steps. */
final class Reachability {
  /** With more ways into a node than this, their ghosts are not told apart. */
  private static final int MAX_DISTINCT_WAYS = 12;

  private final Restriction anyString =
      new Restriction(
          atom ->
              atom instanceof SymbolAtom.HasValue
                  ? Restriction.Fate.EITHER
                  : Restriction.Fate.KEPT);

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
    Set<Node> beforeCycles = Node.leadingTo(closingCycles(nodes));
    for (Node node : nodes) {
      node.visited = node == root;
    }
    // What only hangs on cycles waits until they have settled, and is then worked out once.
    List<Node> rest = nodes.subList(1, nodes.size());
    rest.stream().filter(beforeCycles::contains).forEach(this::update);
    // Only a step that closes a cycle leads to a node that has had its turn.
    while (!stale.isEmpty()) {
      Node next = stale.iterator().next();
      stale.remove(next);
      update(next);
    }
    rest.stream().filter(node -> !node.visited).forEach(this::update);
  }

  /** The nodes with a step back to themselves, or to an earlier one. */
  private static List<Node> closingCycles(List<Node> ordered) {
    ordered.forEach(node -> node.visited = false);
    List<Node> closing = new ArrayList<>();
    for (Node node : ordered) {
      node.visited = true;
      for (Node.Step step : node.out) {
        if (step.to().visited) {
          closing.add(node);
        }
      }
    }
    return closing;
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
      node.reach =
          givenUp.contains(node)
              ? before
              : node.isCoarse ? summary.of(anyString.apply(sum(node))) : sum(node);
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
