package org.kbuildlint.kbuild.folder;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Presence;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Reads {@code dtb-y} and the parts of its blobs in one folder, as {@code Makefile.dtbs} does. */
final class DeviceTreeLists {
  static final String LIST = "dtb-y";

  /** Ends the name of the list that holds a base and the overlays which are applied to it. */
  static final String PARTS = "-dtbs";

  private final Run run;
  private final Map<String, Node> composites = new HashMap<>();

  DeviceTreeLists(Run run) {
    this.run = run;
  }

  /** Older trees name {@code dtbs} as the goal, so a list counts wherever its Makefile is read. */
  void read() {
    run.make.words(LIST).stream()
        .filter(word -> !isForCoverage(word))
        .forEach(word -> list(run.folder.read(), word));
  }

  /** {@code OF_ALL_DTBS} compiles whatever lies in a folder, which says nothing of one file. */
  private static boolean isForCoverage(Word word) {
    return word.condition().atoms().stream()
            .anyMatch(atom -> atom instanceof SymbolAtom one && one.symbol().equals("OF_ALL_DTBS"))
        && word.statement().find(word.text()).isEmpty();
  }

  private void list(Node from, Word word) {
    String name = run.inFolder(word.text());
    if (Unknowns.isIn(name)) {
      doubt(from, word, name);
    } else if (FileKind.isDeviceTree(name)) {
      run.noteIneffective(word, word.text(), "Kbuild needs the name of the blob");
      noteAbsent(from, word);
    } else if (FileKind.isBlob(name)) {
      String stem = TreePaths.withoutSuffix(word.text());
      List<Word> parts = run.make.words(stem + PARTS);
      if (!parts.isEmpty()) {
        from.leadsTo(composite(stem, parts), word, true);
      }
      Word plain = word.when(Word.whenAny(parts.stream()).not());
      from.leadsTo(run.targets.nodeOf(name, Role.UNIT), plain, true);
      if (parts.isEmpty() && !mayBeProvided(word, stem)) {
        noteAbsent(from, word.when(run.targets.lacks(name)));
      }
    }
  }

  private Node composite(String stem, List<Word> parts) {
    Node node = composites.get(stem);
    if (node == null) {
      node = new Node();
      composites.put(stem, node);
      for (Word part : parts) {
        if (TreePaths.withoutSuffix(part.text()).equals(stem)) {
          node.leadsTo(run.targets.nodeOf(run.inFolder(part.text()), Role.UNIT), part, true);
        } else {
          list(node, part);
        }
      }
    }
    return node;
  }

  /** What a string of Kconfig spells is left to the boards that set it. */
  private void doubt(Node from, Word word, String name) {
    if (!run.unknowns.isBindable(name)) {
      String glob = Unknowns.asGlob(name);
      String reason =
          "cannot tell what %s is: %s"
              .formatted(Unknowns.asGlob(word.text()), run.unknowns.reasonFor(word.text()));
      run.found
          .doubts()
          .add(
              new BuildGraph.Doubt(
                  from,
                  word.condition(),
                  new Problem(word.statement().location(), reason),
                  PathPattern.of(
                      (FileKind.isBlob(glob) ? TreePaths.withoutSuffix(glob) : glob) + ".dts*"),
                  false));
    }
  }

  private void noteAbsent(Node from, Word word) {
    if (!word.condition().isFalse()) {
      run.found
          .absences()
          .add(
              new BuildGraph.Absence(
                  run.folder, from, word, TreePaths.normalize(run.inFolder(word.text()))));
    }
  }

  /**
   * A vendor's rules may take the source from another folder, or put a blob together from lists of
   * their own. A Makefile may also include another folder's list, only to learn the names.
   */
  private boolean mayBeProvided(Word word, String stem) {
    String name = run.inFolder(word.text());
    String besideList = TreePaths.join(TreePaths.folderOf(word.statement().path()), stem);
    return TreePaths.nameOf(stem).isEmpty()
        || run.build.conventions.findsDeviceTreesElsewhere
        || run.workspace.exists(name)
        || !run.rules.explicitFor(name).isEmpty()
        || Stream.of(run.inFolder(stem) + ".dts", besideList + ".dts", besideList + ".dtso")
            .anyMatch(source -> !(run.workspace.tree.presenceOf(source) instanceof Presence.Absent))
        || run.make.names().stream()
            .anyMatch(list -> list.startsWith(stem + "-") || list.startsWith(word.text() + "-"))
        || run.rules.ownPatterns.stream()
            .filter(rule -> rule.rule() != null && rule.target().afterStem().contains(".dt"))
            .flatMap(rule -> rule.prerequisites().stream())
            .map(Word::text)
            .anyMatch(
                source ->
                    source.contains("%")
                        && (Unknowns.isIn(source) || !FileKind.isDeviceTree(source)));
  }
}
