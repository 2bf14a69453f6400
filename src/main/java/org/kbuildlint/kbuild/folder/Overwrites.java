package org.kbuildlint.kbuild.folder;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Make;
import org.kbuildlint.make.syntax.Expr;
import org.kbuildlint.make.syntax.MakeText;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Site;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.FileKind;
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
        .filter(
            word ->
                word == dropped
                    || !appends(line) && passes(word, line) && !word.text().endsWith("/"))
        .flatMap(this::sourcesOf)
        .toList();
  }

  private static boolean appends(Span line) {
    return Statement.at(line, Statement.Assign.class)
        .filter(assign -> assign.operator() == Statement.Operator.APPEND)
        .isPresent();
  }

  private Stream<String> lists() {
    return List.copyOf(make.names()).stream()
        .filter(
            name ->
                PART_LISTS.stream().anyMatch(name::endsWith)
                    || name.endsWith(DeviceTreeLists.PARTS))
        .filter(name -> !name.endsWith("flags-y"));
  }

  private static boolean isReadByKbuild(String list) {
    return FolderLists.UNIT_LISTS.contains(list) || list.equals(DeviceTreeLists.LIST);
  }

  /** Parts count only while their composite is listed. */
  private Condition whenUsed(String list) {
    if (isReadByKbuild(list)) {
      return Condition.TRUE;
    }
    String stem = list.substring(0, list.lastIndexOf('-'));
    if (list.endsWith(DeviceTreeLists.PARTS)) {
      return Word.whenAny(
          make.words(DeviceTreeLists.LIST).stream()
              .filter(word -> word.text().equals(stem + ".dtb")));
    }
    String composite = stem + ".o";
    return Word.whenAny(
        Stream.concat(
                run.modules.stream(), list.endsWith("-m") ? Stream.empty() : run.builtIn.stream())
            .filter(word -> word.text().equals(composite)));
  }

  /** When the list has the word again, or it was saved, under any suffix, before it was dropped. */
  private Condition whenKept(String list, Word dropped) {
    String stem =
        TreePaths.nameOf(TreePaths.replaceEnd(TreePaths.normalize(dropped.text()), ".o", ""));
    Span origin = dropped.statement();
    Stream<Word> again = siblingsOf(list).filter(word -> word.text().equals(dropped.text()));
    Stream<Word> saved =
        placesToSave(list).filter(word -> word.text().contains(stem) && passes(word, origin));
    return Word.whenAny(Stream.concat(again, saved));
  }

  /** A composite is made of all its lists. */
  private Stream<Word> siblingsOf(String list) {
    return isReadByKbuild(list) || list.endsWith(DeviceTreeLists.PARTS)
        ? make.words(list).stream()
        : partsOf(list.substring(0, list.lastIndexOf('-')));
  }

  private Stream<Word> partsOf(String stem) {
    return PART_LISTS.stream().flatMap(suffix -> make.words(stem + suffix).stream());
  }

  /** The other lists, the variables that read this one, and the prerequisites of rules. */
  private Stream<Word> placesToSave(String list) {
    String start = list.substring(0, list.lastIndexOf('-') + 1);
    Stream<String> readers =
        List.copyOf(make.names()).stream()
            .filter(
                name ->
                    Statement.at(make.siteOf(name).span()).stream()
                        .flatMap(statement -> statement.texts().stream())
                        .flatMap(MakeText::nodes)
                        .anyMatch(
                            node ->
                                node instanceof Expr.Reference reference
                                    && reference.name().outline(Map.of()).startsWith(start)));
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
    String stem = TreePaths.replaceEnd(unit.text(), ".o", "");
    List<String> suffixes =
        FileKind.isBlob(unit.text()) ? List.of(".dts", ".dtso") : List.of(".c", ".S");
    Stream<String> names =
        unit.text().endsWith("/")
            ? run.workspace.tree.entries(run.inFolder(stem)).keySet().stream().map(stem::concat)
            : Stream.concat(Stream.of(unit), partsOf(stem))
                .map(object -> TreePaths.withoutSuffix(object.text()))
                .flatMap(name -> suffixes.stream().map(name::concat));
    return names
        .filter(name -> suffixes.stream().anyMatch(name::endsWith))
        .flatMap(name -> run.workspace.tree.resolve(run.inFolder(name)).stream());
  }
}
