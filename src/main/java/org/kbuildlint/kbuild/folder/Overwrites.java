package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Sources;
import org.kbuildlint.source.TreePaths;

/** Finds the assignments of one Makefile that drop units, or the parts of a composite. */
final class Overwrites {
  private static final List<String> PART_LISTS = List.of("-y", "-objs", "-m");

  private final Run run;
  private final Make make;

  Overwrites(Run run) {
    this.run = run;
    this.make = run.make;
  }

  List<BuildGraph.Overwrite> find() {
    List<BuildGraph.Overwrite> found = new ArrayList<>();
    for (String list : lists().toList()) {
      for (Make.Overwrite overwrite : make.overwrites(list)) {
        Condition used = whenUsed(list);
        for (Word dropped : used.isFalse() ? List.<Word>of() : overwrite.dropped()) {
          found.add(
              new BuildGraph.Overwrite(
                  list,
                  overwrite.site(),
                  dropped.when(used).when(whenKept(list, dropped).not()),
                  sourcesBeside(dropped, overwrite),
                  make.words(list).stream()
                      .filter(word -> passes(word, overwrite.site().span()))
                      .flatMap(this::sourcesOf)
                      .toList()));
        }
      }
    }
    return found;
  }

  /** The objects that one line lists as a default stand or fall together. */
  private List<String> sourcesBeside(Word dropped, Make.Overwrite overwrite) {
    Span line = dropped.written().site().span();
    return overwrite.dropped().stream()
        .filter(word -> word == dropped || !line.code().contains("+=") && passes(word, line))
        .filter(word -> !word.text().endsWith("/"))
        .flatMap(this::sourcesOf)
        .toList();
  }

  private Stream<String> lists() {
    return List.copyOf(make.names()).stream()
        .filter(name -> PART_LISTS.stream().anyMatch(name::endsWith))
        .filter(name -> !name.endsWith("flags-y"));
  }

  /** Parts count only while their composite is listed. */
  private Condition whenUsed(String list) {
    if (FolderLists.UNIT_LISTS.contains(list)) {
      return Condition.TRUE;
    }
    String composite = list.substring(0, list.lastIndexOf('-')) + ".o";
    return Word.whenAny(
        Stream.concat(
                run.modules.stream(), list.endsWith("-m") ? Stream.empty() : run.builtIn.stream())
            .filter(word -> word.text().equals(composite)));
  }

  /** When the list has the word again, or it was saved, under any suffix, before it was dropped. */
  private Condition whenKept(String list, Word dropped) {
    String stem = TreePaths.nameOf(dropped.text().replaceFirst("(\\.o|/)$", ""));
    Span origin = dropped.statement();
    Stream<Word> again = siblingsOf(list).filter(word -> word.text().equals(dropped.text()));
    Stream<Word> saved =
        placesToSave(list).filter(word -> word.text().contains(stem) && passes(word, origin));
    return Word.whenAny(Stream.concat(again, saved));
  }

  /** A composite is made of all its lists. */
  private Stream<Word> siblingsOf(String list) {
    return FolderLists.UNIT_LISTS.contains(list)
        ? make.words(list).stream()
        : partsOf(list.substring(0, list.lastIndexOf('-')));
  }

  private Stream<Word> partsOf(String stem) {
    return PART_LISTS.stream().flatMap(suffix -> make.words(stem + suffix).stream());
  }

  /** The other lists, the variables that read this one, and the prerequisites of rules. */
  private Stream<Word> placesToSave(String list) {
    Pattern reference =
        Pattern.compile("\\$[({]" + Pattern.quote(list.substring(0, list.lastIndexOf('-') + 1)));
    Stream<String> readers =
        List.copyOf(make.names()).stream()
            .filter(name -> reference.matcher(make.siteOf(name).span().text()).find());
    return Stream.concat(
        Stream.concat(lists(), readers)
            .filter(name -> !name.equals(list))
            .flatMap(name -> make.words(name).stream()),
        run.rules.explicit.values().stream()
            .flatMap(List::stream)
            .flatMap(use -> use.prerequisites().stream()));
  }

  private static boolean passes(Word word, Span statement) {
    return word.trail() != null
        && word.written().sites().stream().map(Site::span).anyMatch(span -> span == statement);
  }

  /** The sources that stand behind an object or its parts, or that lie in a folder. */
  private Stream<String> sourcesOf(Word unit) {
    String stem = unit.text().replaceFirst("\\.o$", "");
    Stream<String> names =
        unit.text().endsWith("/")
            ? run.workspace.tree.entries(run.inFolder(stem)).keySet().stream().map(stem::concat)
            : Stream.concat(Stream.of(unit), partsOf(stem))
                .map(object -> object.text().replaceFirst("\\.o$", ""))
                .flatMap(name -> Stream.of(name + ".c", name + ".S"));
    return names
        .filter(Sources::isSource)
        .flatMap(name -> run.workspace.tree.resolve(run.inFolder(name)).stream());
  }
}
