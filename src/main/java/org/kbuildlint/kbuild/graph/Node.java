package org.kbuildlint.kbuild.graph;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Graphs;

/** Something that the build may come to: a folder, a target or a source. */
public final class Node {
  /**
   * A way from one node to another.
   *
   * @param word what names the node, with the condition of the step; its trail is null if no line
   *     does
   * @param lists whether the word stands in a list of units or folders
   */
  public record Step(Node from, Node to, Word word, boolean lists) {
    /** When the build takes this step. */
    public Condition reach() {
      return from.reach.and(word.condition());
    }
  }

  final List<Step> in = new ArrayList<>(1);
  final List<Step> out = new ArrayList<>(1);
  Condition reach = Condition.FALSE;
  boolean visited;
  boolean isCoarse;

  /** The file, if this is a source. */
  @Nullable String source;

  @Nullable Role role;

  private boolean isFolder;
  private boolean isModules;
  private boolean isMadeSource;

  /** A target of make. One that has the name of a source is made by its rule, if it has any. */
  public static Node ofTarget(String name) {
    Node node = new Node();
    node.isMadeSource = FileKind.isSource(name);
    return node;
  }

  /** Whether its prerequisites are what a source is made of. */
  public boolean isMadeSource() {
    return isMadeSource;
  }

  static Node ofFolder() {
    Node node = new Node();
    node.isFolder = true;
    return node;
  }

  /** The node from which the objects of a folder's {@code obj-m} are listed. */
  public static Node ofModules() {
    Node node = new Node();
    node.isModules = true;
    return node;
  }

  /**
   * A node that forgets the values of strings on the way to it, and so may be reached too often.
   * Thousands of steps can then start there, without each copying a large condition.
   */
  public static Node ofCoarseReach() {
    Node node = new Node();
    node.isCoarse = true;
    return node;
  }

  /** When the build comes here other than for a module. */
  public Condition reachOutsideModules() {
    return reachOutsideModules(new HashMap<>());
  }

  /** A node on a cycle adds nothing when the search meets it again. */
  private Condition reachOutsideModules(Map<Node, Condition> known) {
    if (isModules) {
      return Condition.FALSE;
    } else if (isFolder || in.isEmpty()) {
      return reach;
    } else if (known.putIfAbsent(this, Condition.FALSE) == null) {
      Condition any = Condition.FALSE;
      for (Step step : in) {
        any = any.or(step.from.reachOutsideModules(known).and(step.word.condition()));
      }
      known.put(this, any);
    }
    return known.getOrDefault(this, Condition.FALSE);
  }

  /** These nodes, and all from which a path leads to one of them. */
  public static Set<Node> leadingTo(Collection<Node> nodes) {
    return Graphs.reachable(nodes, node -> node.in.stream().map(Step::from));
  }

  /** These nodes, and all to which a path leads from one of them. */
  public static Set<Node> reachedFrom(Collection<Node> nodes) {
    return Graphs.reachable(nodes, node -> node.out.stream().map(Step::to));
  }

  /** Whether it stands for one of the ways in which a folder is built. */
  public boolean isFolder() {
    return isFolder;
  }

  /** When the build comes here. */
  public Condition reach() {
    return reach;
  }

  /** Whether any path leads here from the top, be it one that is never taken. */
  public boolean isListed() {
    return visited;
  }

  public List<Step> in() {
    return in;
  }

  public List<Step> out() {
    return out;
  }

  /** Null unless this is a source. */
  public @Nullable String source() {
    return source;
  }

  /** Only a source has one. */
  public Role role() {
    return Objects.requireNonNull(role);
  }

  public void leadsTo(Node to, Word word, boolean lists) {
    if (!word.condition().isFalse()) {
      Step step = new Step(this, to, word, lists);
      out.add(step);
      to.in.add(step);
    }
  }

  public void leadsTo(Node to, Condition condition) {
    leadsTo(to, new Word("", condition, null), false);
  }
}
