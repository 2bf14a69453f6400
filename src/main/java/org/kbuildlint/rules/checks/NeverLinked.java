package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.Script;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * An object in {@code obj-y} of a folder that is entered only as a module, or by {@code subdir-y}.
 */
final class NeverLinked implements Check {
  static final String KEY = "never-linked";

  private static final Pattern SUBDIR_LIST = Pattern.compile("^\\s*+subdir-[ym$]");

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<String, Condition> linked = new HashMap<>();
    analysis
        .graph()
        .folders()
        .forEach(folder -> linked.merge(folder.path(), folder.whenLinked(), Condition::or));
    List<Finding> findings = new ArrayList<>();
    for (BuildGraph.Folder folder : analysis.graph().folders()) {
      Condition unlinked = linked.getOrDefault(folder.path(), Condition.FALSE).not();
      findings.addAll(
          objectsOf(analysis, folder, folder.whenModular().and(unlinked), "as a module"));
      if (!folder.whenVisited().isFalse() && !mayBeLinkedByHand(analysis, folder)) {
        findings.addAll(
            objectsOf(
                analysis, folder, folder.whenVisited().and(unlinked), "by way of a subdir- list"));
      }
    }
    return findings;
  }

  private static List<Finding> objectsOf(
      Analysis analysis, BuildGraph.Folder folder, Condition unlinked, String way) {
    if (folder.builtIn().isEmpty() || analysis.feasibility().of(unlinked) != Possibility.YES) {
      return List.of();
    }
    List<Finding> findings = new ArrayList<>();
    for (Word object : folder.builtIn()) {
      Location place = object.location();
      analysis
          .feasibility()
          .example(unlinked.and(object.condition()))
          .filter(example -> analysis.isSettled(place.path()))
          .map(
              example ->
                  "%s is never linked%s: it is in obj-y, but %s/ is entered only %s"
                      .formatted(object.text(), example.inBrackets(), folder.path(), way))
          .ifPresent(
              message ->
                  findings.add(
                      new Finding(
                          KEY, place, object.text(), message, entrances(folder), List.of())));
    }
    return findings;
  }

  /**
   * A Makefile with a {@code subdir-} list may name what a folder below it makes, as in {@code
   * obj-y += sub/built-in.o}, and the folder's own rules may link its {@code obj-y}.
   */
  private static boolean mayBeLinkedByHand(Analysis analysis, BuildGraph.Folder folder) {
    String names =
        Stream.of(folder.path().split("/")).map(Pattern::quote).collect(Collectors.joining("|"));
    Pattern product =
        Pattern.compile(
            "((?<![\\w-])(" + names + ")|(?<!obj|src)\\)|%)/[\\w./$()%-]+\\.[oa]\\b|built-in\\.");
    return ownLines(analysis, folder).anyMatch(line -> line.contains("$(obj-y"))
        || folder
            .withCallers()
            .skip(1)
            .filter(caller -> ownLines(analysis, caller).anyMatch(SUBDIR_LIST.asPredicate()))
            .flatMap(caller -> ownLines(analysis, caller))
            .anyMatch(product.asPredicate());
  }

  /** Without Kbuild's scripts, which link every folder that they are asked to. */
  private static Stream<String> ownLines(Analysis analysis, BuildGraph.Folder folder) {
    return folder
        .makefiles()
        .filter(path -> !path.startsWith("scripts/"))
        .flatMap(path -> Stream.ofNullable(analysis.graph().scripts().get(path)))
        .flatMap(Script::spans)
        .map(Span::code);
  }

  private static List<Note> entrances(BuildGraph.Folder folder) {
    return folder.entrances().stream()
        .map(
            word ->
                new Note(
                    word.written().locate(word.text() + "/"), folder.path() + "/ is entered here"))
        .distinct()
        .toList();
  }
}
