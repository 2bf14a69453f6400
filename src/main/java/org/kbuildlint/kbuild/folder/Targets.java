package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kbuildlint.kbuild.dialect.MakePaths;
import org.kbuildlint.kbuild.folder.RuleBook.RuleMatch;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.TreePaths;

/** Follows the targets of one run of make through its rules, down to the sources. */
final class Targets {
  private static final int MAX_TARGETS = 200_000;

  /** No file has a longer path. Rules that keep making longer names end here. */
  private static final int MAX_NAME = 4096;

  private record Key(String name, Role role) {}

  private final Run run;
  private final RuleBook rules;
  private final Map<Key, Node> nodes = new HashMap<>();

  /** The host programs, by name, with when each is one. */
  final Map<String, Condition> programs = new HashMap<>();

  /** The blobs in {@code dtb-y}, by name, with when each is there. */
  final Map<String, Condition> listedBlobs = new HashMap<>();

  Targets(Run run, RuleBook rules) {
    this.run = run;
    this.rules = rules;
  }

  private static boolean isCompiled(String name) {
    return isObject(name) || name.endsWith(".s");
  }

  /** uClibc's shared objects have suffixes of their own. */
  static boolean isObject(String name) {
    return name.endsWith(".o") || name.endsWith(".os") || name.endsWith(".oS");
  }

  /** The targets that were come to, as the Makefile spells them. */
  List<String> spellings() {
    return nodes.keySet().stream().map(Key::name).toList();
  }

  /** Whether a name is that of a blob for which no rule applies. */
  boolean isDeadEnd(String name) {
    return FileKind.isBlob(name)
        && rules.explicitFor(name).isEmpty()
        && rules.implicitFor(MakePaths.relative(name)).isEmpty();
  }

  /**
   * Whether a step to a blob would add nothing to what {@code dtb-y} says. U-Boot names a thousand
   * blobs again in {@code targets} and in a rule.
   */
  boolean addsNothing(String name, Condition condition) {
    return FileKind.isBlob(name)
        && rules.explicitFor(name).isEmpty()
        && (condition
                .andNot(listedBlobs.getOrDefault(MakePaths.relative(name), Condition.FALSE))
                .isFalse()
            || isDeadEnd(name));
  }

  Node nodeOf(String spelling, Role role) {
    String name = MakePaths.relative(spelling);
    Key key = new Key(name, FileKind.isBlob(name) ? Role.UNIT : role);
    Node node = nodes.get(key);
    if (node == null) {
      if (nodes.size() > MAX_TARGETS) {
        throw new LimitException("there are more than " + MAX_TARGETS + " targets");
      }
      if (name.length() > MAX_NAME) {
        throw new LimitException("a target's name has more than " + MAX_NAME + " characters");
      }
      node = Node.ofTarget(name);
      nodes.put(key, node);
      try {
        follow(node, name, role);
      } catch (LimitException e) {
        run.gaps.noteLimit(node, e.getMessage());
      }
    }
    return node;
  }

  private void follow(Node node, String name, Role role) {
    // Make has nothing to do for a device tree's source that a list names in place of its blob.
    boolean isInput =
        FileKind.isSourceOrRust(name) || FileKind.isDeviceTree(name) && role != Role.EXTRA_TARGET;
    Optional<String> file = isInput ? run.workspace.tree.resolve(name) : Optional.empty();
    file.ifPresent(path -> run.useSource(node, new Word("", Condition.TRUE, null), path, role));
    if (isInput && file.isEmpty()) {
      rules.searchPaths.find(name).forEach(found -> run.useSource(node, found, found.text(), role));
    }
    if (FileKind.isSource(name) && Unknowns.isIn(name)) {
      run.listed.doubtSources(node, name, role);
    }
    if (name.endsWith(".sh")) {
      run.subMakes.scanScript(node, name);
    }
    rules.explicitFor(name).forEach(use -> apply(node, name, role, use));
    if (programs.containsKey(name)) {
      program(node, name, programs.get(name));
    } else if (file.isEmpty() && (!Unknowns.isIn(name) || isCompiled(name))) {
      List<RuleMatch> implicit = rules.implicitFor(name);
      implicit.forEach(use -> apply(node, name, role, use));
      if (FileKind.isSource(name) && !implicit.isEmpty()) {
        wrapped(node, name);
      }
    }
  }

  /**
   * A source that a pattern generates at another one's path, below this folder, stands in for it.
   */
  private void wrapped(Node node, String name) {
    String original = name.substring(Math.min(name.length(), run.folder.path().length() + 1));
    while (original.contains("/") && !run.workspace.exists(original)) {
      original = original.substring(original.indexOf('/') + 1);
    }
    if (original.contains("/")) {
      node.leadsTo(nodeOf(original, Role.PREREQUISITE), Condition.TRUE);
    }
  }

  private void program(Node node, String name, Condition condition) {
    String stem =
        TreePaths.replaceEnd(
            name.substring(run.folder.path().isEmpty() ? 0 : run.folder.path().length() + 1),
            ".so",
            "");
    Condition isSingle = condition;
    for (String list : List.of("-objs", "-cxxobjs")) {
      for (Word part : run.make.words(stem + list)) {
        String partName = run.inFolder(part.text());
        if (partName.endsWith(".so")) {
          programs.put(partName, Condition.TRUE);
        }
        node.leadsTo(nodeOf(partName, Role.HOST_PROGRAM), part.when(condition), false);
        isSingle = isSingle.andNot(part.condition());
      }
    }
    if (!isSingle.isFalse()) {
      String suffix = run.make.words(stem + "-rust").isEmpty() ? ".c" : ".rs";
      node.leadsTo(nodeOf(name + suffix, Role.HOST_PROGRAM), isSingle);
    }
  }

  /** The first prerequisite of a recipe is what it compiles, and so inherits the target's role. */
  private void apply(Node node, String name, Role role, RuleMatch use) {
    Condition awaitsFirst = isCompiled(name) ? use.hasRecipe() : Condition.FALSE;
    for (Word prerequisite : use.prerequisites()) {
      String text = prerequisite.text();
      awaitsFirst = text.equals("|") ? Condition.FALSE : awaitsFirst;
      if (text.equals("|")
          || text.equals("FORCE")
          || text.endsWith(".h")
              && rules.explicitFor(text).isEmpty()
              && rules.ownPatterns.isEmpty()) {
        continue;
      }
      Word word = prerequisite.when(use.target().condition());
      Word first = word.when(awaitsFirst);
      boolean inherits = !first.condition().isFalse();
      if (inherits) {
        node.leadsTo(nodeOf(text, role), first, false);
      }
      Word other = inherits ? word.when(awaitsFirst.not()) : word;
      if (!other.condition().isFalse()) {
        need(node, other, use);
      }
      awaitsFirst = awaitsFirst.andNot(word.condition());
    }
    if (use.rule() != null) {
      run.subMakes.scan(node, name, use);
      run.recipes.scan(node, name, use);
    }
    if (FileKind.isSource(name) && use.rule() != null && !use.hasRecipe().isFalse()) {
      run.found.made().add(TreePaths.normalize(name));
    }
  }

  private void need(Node node, Word prerequisite, RuleMatch use) {
    String text = prerequisite.text();
    if (run.compilesItself() && isCompiled(text)) {
      run.listed.listObject(node, prerequisite, text, Role.UNIT);
    } else if (FileKind.isDeviceTree(text)) {
      boolean isCompiled = FileKind.isBlob(use.target().text()) && !text.endsWith(".dtsi");
      node.leadsTo(nodeOf(text, isCompiled ? Role.UNIT : Role.PREREQUISITE), prerequisite, false);
    } else if (!addsNothing(text, prerequisite.condition())) {
      Role role =
          !FileKind.isSource(text)
              ? Role.EXTRA_TARGET
              : isLinkedFromSource(use) ? Role.HOST_PROGRAM : Role.PREREQUISITE;
      node.leadsTo(nodeOf(text, role), prerequisite, false);
    }
  }

  private boolean isLinkedFromSource(RuleMatch use) {
    return use.recipe().stream()
        .anyMatch(command -> command.text().variables().anyMatch("HOSTCC"::equals));
  }

  /** When nothing provides an object, or the source that its own rule starts from. */
  Condition lacks(String name) {
    Condition unmade = Condition.TRUE;
    Condition broken = Condition.FALSE;
    for (RuleMatch use : rules.implicitFor(name)) {
      unmade = unmade.andNot(use.hasRecipe());
    }
    for (RuleMatch use : rules.explicitFor(name)) {
      unmade = unmade.andNot(use.hasRecipe());
      for (Word prerequisite : use.prerequisites()) {
        if (rules.phony.contains(MakePaths.pathOf(prerequisite.text()))
            && !prerequisite.text().equals("FORCE")) {
          unmade = unmade.andNot(use.target().condition());
        }
      }
      Word first = use.prerequisites().isEmpty() ? null : use.prerequisites().get(0);
      if (first != null && FileKind.isSource(first.text())) {
        broken =
            broken.or(
                use.hasRecipe()
                    .and(first.condition())
                    .andNot(rules.obtainable(MakePaths.relative(first.text()))));
      }
    }
    return unmade.or(broken);
  }
}
