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
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Restriction;
import org.kbuildlint.make.syntax.Statement;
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

  private final Restriction withoutCoverage =
      new Restriction(
          atom ->
              atom instanceof SymbolAtom one && one.symbol().equals("OF_ALL_DTBS")
                  ? Restriction.Fate.FALSE
                  : Restriction.Fate.KEPT);
  private final Run run;
  private final Map<String, Node> composites = new HashMap<>();

  DeviceTreeLists(Run run) {
    this.run = run;
  }

  /** Older trees name {@code dtbs} as the goal, so a list counts wherever its Makefile is read. */
  void read() {
    List<Word> words = Stream.concat(run.make.words(LIST).stream(), listedForTests()).toList();
    if (words.isEmpty()) {
      return;
    }
    Node list = Node.ofCoarseReach();
    run.folder.read().leadsTo(list, Condition.TRUE);
    for (Word word : words) {
      run.targets.listedBlobs.merge(run.inFolder(word.text()), word.condition(), Condition::or);
      if (!isForCoverage(word)) {
        list(list, word, Condition.TRUE);
      }
    }
  }

  /** What a line adds to {@code dtb-} by name is built with {@code OF_ALL_DTBS}, as a test. */
  private Stream<Word> listedForTests() {
    return run.ownMakefiles().noneMatch(script -> script.assignedNames().contains("dtb-"))
        ? Stream.empty()
        : run.make.words("dtb-").stream()
            .filter(
                word ->
                    Statement.at(word.statement(), Statement.Assign.class)
                            .filter(assign -> assign.name().text().equals("dtb-"))
                            .isPresent()
                        && word.statement().find(word.text()).isPresent())
            .map(word -> word.when(run.build.otherGoal));
  }

  /** {@code OF_ALL_DTBS} compiles whatever lies in a folder, which says nothing of one file. */
  private boolean isForCoverage(Word word) {
    return withoutCoverage.apply(word.condition()).isFalse()
        && word.statement().find(word.text()).isEmpty();
  }

  /** For a part, {@code within} is when its composite is listed. */
  private void list(Node from, Word word, Condition within) {
    String name = run.inFolder(word.text());
    if (Unknowns.isIn(name)) {
      doubt(from, word, name);
    } else if (FileKind.isDeviceTree(name)) {
      run.noteIneffective(word, word.text(), "Kbuild needs the name of the blob");
      noteAbsent(word.when(within));
    } else if (FileKind.isBlob(name) && !(run.targets.isDeadEnd(name) && isOfOneBoard(word))) {
      String stem = TreePaths.withoutSuffix(word.text());
      List<Word> parts = name.endsWith(".dtb") ? run.make.words(stem + PARTS) : List.of();
      if (!parts.isEmpty()) {
        from.leadsTo(composite(stem, parts, word.condition().and(within)), word, true);
      }
      Word plain = word.when(Word.whenAny(parts.stream()).not());
      from.leadsTo(run.targets.nodeOf(name, Role.UNIT), plain, true);
      Word lacking = word.when(run.targets.lacks(name));
      if (parts.isEmpty() && !lacking.condition().isFalse() && !mayBeProvided(word, stem)) {
        noteAbsent(lacking.when(within));
      }
    }
  }

  /** A name that a string spells is meant for the boards that set it, and for their folder. */
  private static boolean isOfOneBoard(Word word) {
    return word.condition().atoms().stream()
        .anyMatch(
            atom ->
                atom instanceof SymbolAtom.HasValue has
                    && Word.split(has.value()).stream().anyMatch(word.text()::contains));
  }

  private Node composite(String stem, List<Word> parts, Condition within) {
    Node node = composites.get(stem);
    if (node == null) {
      node = new Node();
      composites.put(stem, node);
      for (Word part : parts) {
        if (TreePaths.withoutSuffix(part.text()).equals(stem)) {
          node.leadsTo(run.targets.nodeOf(run.inFolder(part.text()), Role.UNIT), part, true);
        } else {
          list(node, part, within);
        }
      }
    }
    return node;
  }

  /** A name that is all one string of Kconfig is left to the boards that set it. */
  private void doubt(Node from, Word word, String name) {
    String glob = Unknowns.asGlob(name);
    String stem = FileKind.isBlob(glob) ? TreePaths.withoutSuffix(glob) : glob;
    boolean isAnyName = TreePaths.nameOf(stem).equals("*");
    if (isAnyName && run.unknowns.isBindable(name)) {
      return;
    }
    Problem problem =
        new Problem(
            word.statement().location(),
            "cannot tell what %s is: %s"
                .formatted(Unknowns.asGlob(word.text()), run.unknowns.reasonFor(word.text())));
    for (String sources : List.of(stem + ".dts", stem + ".dtso")) {
      PathPattern files = isAnyName ? new PathPattern(sources) : PathPattern.of(sources);
      run.found.doubts().add(new BuildGraph.Doubt(from, word.condition(), problem, files, false));
    }
  }

  private void noteAbsent(Word word) {
    run.found
        .absences()
        .add(
            new BuildGraph.Absence(
                run.folder,
                run.folder.read(),
                word,
                TreePaths.normalize(run.inFolder(word.text()))));
  }

  /**
   * A vendor's rules may take the source from another folder, or put a blob together from lists of
   * their own. A Makefile may also include another folder's list, only to learn the names.
   */
  private boolean mayBeProvided(Word word, String stem) {
    String name = run.inFolder(word.text());
    String besideList = TreePaths.join(TreePaths.folderOf(word.statement().path()), stem);
    String suffix = name.endsWith(".dtbo") ? ".dtso" : ".dts";
    return run.build.conventions.findsDeviceTreesElsewhere
        || run.workspace.exists(name)
        || !run.rules.explicitFor(name).isEmpty()
        || Stream.of(run.inFolder(stem) + ".dts", besideList + ".dts", besideList + suffix)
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
