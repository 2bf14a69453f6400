package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.kbuild.folder.Call.Purpose;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.BuildGraph.Folder;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Probe;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Globs;
import org.kbuildlint.source.TreePaths;

/**
 * Reads Kbuild's lists in one folder, as its {@code Makefile.build} and {@code Makefile.lib} do.
 */
final class FolderLists {
  static final List<String> UNIT_LISTS = List.of("obj-y", "obj-m", "lib-y", "lib-m");

  /** Kbuild empties these before it reads the Makefile, which makes them simple variables. */
  static final List<String> EMPTIED =
      List.of(
          "obj-y",
          "obj-m",
          "lib-y",
          "lib-m",
          "always",
          "always-y",
          "always-m",
          "targets",
          "subdir-y",
          "subdir-m");

  private static final List<String> ALWAYS_PROGRAMS =
      List.of(
          "hostprogs-always-y", "hostprogs-always-m", "userprogs-always-y", "userprogs-always-m");
  private static final List<String> PROGRAMS =
      List.of(
          "hostprogs",
          "hostprogs-y",
          "hostprogs-m",
          "host-progs",
          "userprogs",
          "hostlibs-y",
          "hostlibs-m",
          "hostcxxlibs-y",
          "hostcxxlibs-m");
  private static final List<String> ALWAYS = List.of("always", "always-y", "always-m", "extra-y");

  /** The top Makefile's own lists, for a tree that has no rules to descend into them. */
  static final List<String> TOP_LISTS =
      List.of(
          "head-y",
          "init-y",
          "init-m",
          "core-y",
          "core-m",
          "drivers-y",
          "drivers-m",
          "net-y",
          "net-m",
          "libs-y",
          "libs-m",
          "virt-y",
          "virt-m");

  /**
   * What the lists of a composite's parts are made of. Composites that are alike in it have the
   * same parts.
   */
  private record PartLists(List<Object> histories, boolean isModule) {}

  private record Composite(Node node, List<Word> parts) {}

  private final Run run;
  private final Make make;
  private final Folder folder;
  private final List<String> patternedLists;
  private final Map<PartLists, Composite> composites = new HashMap<>();

  FolderLists(Run run) {
    this.run = run;
    this.make = run.make;
    this.folder = run.folder;
    patternedLists = make.names().stream().filter(name -> name.contains("*")).toList();
  }

  void read() {
    noteProducts();
    new DeviceTreeLists(run).read();
    Condition otherGoal = run.build.otherGoal;
    folder.read().leadsTo(folder.entered(), run.build.byHand);
    Node builtIn = new Node();
    folder.linked().leadsTo(builtIn, Condition.TRUE);
    folder
        .entered()
        .leadsTo(builtIn, run.build.conventions.compilesUnlinked ? Condition.TRUE : otherGoal);
    Node modules = Node.ofModules();
    folder.entered().leadsTo(modules, buildsModules().or(otherGoal));
    wordsOf(run.workspace.dialect.builtInLists()).forEach(word -> unit(builtIn, word, false));
    wordsOf(List.of("obj-m")).forEach(word -> unit(modules, word, true));
    wordsOf(List.of("lib-y", "lib-m")).forEach(this::library);
    wordsOf(List.of("subdir-y", "subdir-m")).forEach(word -> descend(word, Purpose.VISITED));
    Stream.concat(wordsOf(ALWAYS), wordsOf(ALWAYS_PROGRAMS))
        .forEach(word -> target(folder.entered(), word));
    Stream.concat(wordsOf(PROGRAMS), wordsOf(List.of("targets", "extra-m")))
        .filter(word -> !Unknowns.isIn(word.text()))
        .forEach(word -> target(folder.read(), word.when(otherGoal)));
    readOwnLists();
    if (run.workspace.dialect.isBare()) {
      readBareLists();
    }
  }

  /**
   * What a project's own kind of list means is not known, only that its objects may be built, and
   * by a plain {@code make} too. Thus barebox adds {@code obj-pbl-y} to {@code obj-y}.
   */
  private void readOwnLists() {
    for (String list : run.build.conventions.lists) {
      if (make.names().contains(list)
          && !run.workspace.dialect.builtInLists().contains(list)
          && !EMPTIED.contains(list)
          && !ALWAYS.contains(list)
          && !PROGRAMS.contains(list)) {
        Condition isBuilt = run.unknowns.conditions().of(new Probe("Kbuild builds " + list));
        for (Word word : make.words(list)) {
          if (word.text().endsWith("/")) {
            descend(word.when(isBuilt), Purpose.PLAIN);
          } else if (word.text().endsWith(".o")) {
            target(folder.entered(), word.when(isBuilt));
          }
        }
      }
    }
  }

  /** The words of some lists, with conditions that no longer tell the switches apart. */
  private Stream<Word> wordsOf(List<String> lists) {
    return lists.stream()
        .flatMap(list -> make.words(list).stream())
        .map(word -> new Word(word.text(), run.switches.coarsened(word.condition()), word.trail()));
  }

  private void noteProducts() {
    Stream.concat(wordsOf(PROGRAMS), wordsOf(ALWAYS_PROGRAMS))
        .forEach(
            word ->
                run.targets.programs.merge(
                    run.inFolder(word.text()), word.condition(), Condition::or));
    wordsOf(List.of("targets", "clean-files"))
        .map(word -> run.inFolder(word.text()))
        .filter(FileKind::isSource)
        .forEach(run.rules.generated::add);
    wordsOf(List.of("O_TARGET", "L_TARGET"))
        .forEach(word -> run.found.made().add(TreePaths.normalize(run.inFolder(word.text()))));
  }

  private Condition buildsModules() {
    return make.isGiven("KBUILD_MODULES")
        ? Word.whenAny(make.words("KBUILD_MODULES").stream())
        : Condition.TRUE;
  }

  private void readBareLists() {
    if (run.isTop()) {
      wordsOf(TOP_LISTS).forEach(word -> unit(folder.entered(), word, false));
    }
    if (make.names().contains("SUBDIRS")) {
      make.words("SUBDIRS").forEach(word -> descend(word, Purpose.AS_CALLER));
    }
  }

  /** The shell takes the quotes off a folder's name. An empty name leads nowhere new. */
  private void descend(Word word, Purpose purpose) {
    String path = TreePaths.normalize(run.inFolder(word.text().replace("\"", "")));
    if (!path.equals(folder.path()) && !path.equals("/")) {
      run.listed.enter(folder.entered(), word.withText(path), Map.of(), List.of(), purpose);
    }
  }

  private void target(Node from, Word word) {
    if (Unknowns.isIn(word.text())
        && (Unknowns.asGlob(word.text()).endsWith("*") || word.text().endsWith(".o"))) {
      run.listed.listObject(from, word, run.inFolder(word.text()), Role.EXTRA_TARGET);
    } else if (!run.targets.addsNothing(run.inFolder(word.text()), word.condition())) {
      from.leadsTo(run.targets.nodeOf(run.inFolder(word.text()), Role.EXTRA_TARGET), word, false);
    }
  }

  private void library(Word word) {
    if (word.text().endsWith("/")) {
      descend(word, Purpose.LISTED);
    } else {
      plain(folder.entered(), word, Role.LIBRARY);
    }
  }

  private void unit(Node from, Word word, boolean isModule) {
    if (word.text().endsWith("/")) {
      descend(word, isModule ? Purpose.MODULAR : Purpose.AS_CALLER);
      return;
    }
    if (word.text().endsWith(".o")) {
      (isModule ? run.modules : run.builtIn).add(word);
    }
    List<Word> parts = object(from, word, isModule);
    if (!parts.isEmpty()) {
      boolean isCircular =
          (isModule || run.build.conventions.linksBuiltInComposites)
              && parts.stream().anyMatch(part -> isOwnPart(part, word.text()));
      run.composites.add(new BuildGraph.Composite(word, isModule, parts, isCircular));
    }
  }

  /** Returns its parts. */
  private List<Word> object(Node from, Word word, boolean isModule) {
    String stem =
        word.text().endsWith(".o") ? word.text().substring(0, word.text().length() - 2) : "";
    Composite composite = stem.isEmpty() ? null : composite(stem, isModule);
    if (composite == null
        || composite.parts.isEmpty()
            && make.words(stem + "-").isEmpty()
            && make.words(stem + "-m").isEmpty()) {
      plain(from, word, Role.UNIT);
      return List.of();
    }
    String name = run.inFolder(word.text());
    run.found.made().add(TreePaths.normalize(name));
    from.leadsTo(composite.node, word, true);
    if (!Unknowns.isIn(name) && !run.targets.lacks(name).isTrue()) {
      Stream<Word> off =
          run.build.conventions.countsPartsThatAreOff
              ? make.words(stem + "-").stream()
              : Stream.empty();
      Condition hasParts = Word.whenAny(Stream.concat(composite.parts.stream(), off));
      from.leadsTo(run.targets.nodeOf(name, Role.UNIT), word.when(hasParts.not()), false);
    }
    return composite.parts;
  }

  private Composite composite(String stem, boolean isModule) {
    List<String> lists = new ArrayList<>(List.of(stem + "-objs"));
    lists.addAll(guessedListsOf(stem));
    lists.add(stem + "-y");
    String modular = stem + "-m";
    PartLists key =
        new PartLists(
            Stream.concat(lists.stream(), Stream.of(modular)).map(make::historyKeyOf).toList(),
            isModule);
    Composite composite = composites.get(key);
    if (composite == null) {
      // Kbuild leaves the modular parts out of a composite that is built in; they are listed all
      // the same.
      List<Word> parts =
          Stream.concat(
                  wordsOf(lists),
                  wordsOf(List.of(modular))
                      .map(part -> isModule ? part : part.when(run.build.never)))
              .toList();
      composite = new Composite(new Node(), parts);
      if (!parts.isEmpty()) {
        composites.put(key, composite);
      }
      for (Word part : parts) {
        part(composite.node, part, stem + ".o", isModule);
      }
    }
    return composite;
  }

  /** Where an unknown piece spells the composite, in its own name or in that of its list. */
  private List<String> guessedListsOf(String stem) {
    if (patternedLists.isEmpty()
        || !Unknowns.isIn(stem) && !run.targets.lacks(run.inFolder(stem + ".o")).isTrue()) {
      return List.of();
    }
    return patternedLists.stream()
        .filter(
            list ->
                Globs.matches(StringUtils.substringBeforeLast(list, "-"), Unknowns.asGlob(stem)))
        .toList();
  }

  private void part(Node from, Word part, String composite, boolean isModule) {
    if (isModule && isOwnPart(part, composite)) {
      run.noteIneffective(
          part,
          TreePaths.replaceEnd(part.text(), ".o", ".c"),
          "as a part of itself, which make drops as circular");
    } else if (!part.text().equals(composite)
        && part.text().endsWith(".o")
        && run.targets.lacks(run.inFolder(part.text())).isTrue()) {
      // Kbuild does not nest composites, but a part that has no source can mean nothing else.
      object(from, part, isModule);
    } else {
      plain(from, part, Role.UNIT);
    }
  }

  private boolean isOwnPart(Word part, String composite) {
    return part.text().equals(composite) && run.targets.lacks(run.inFolder(composite)).isFalse();
  }

  private void plain(Node from, Word word, Role role) {
    boolean isFoldersOwn =
        word.text().endsWith("built-in.o")
            || make.words("O_TARGET").stream()
                .anyMatch(target -> target.text().equals(word.text()));
    if (word.text().endsWith(".o") && !isFoldersOwn || Unknowns.isIn(word.text())) {
      run.listed.listObject(from, word, run.inFolder(word.text()), role);
    } else if (FileKind.isSource(word.text()) && run.workspace.exists(run.inFolder(word.text()))) {
      run.noteIneffective(word, word.text(), "Kbuild needs the name of the object");
    } else {
      target(from, word);
    }
  }
}
