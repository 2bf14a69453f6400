package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.dialect.PathPattern;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.value.Unknowns;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/**
 * An object in {@code obj-y} of a folder that is entered only as a module, or by {@code subdir-y}.
 */
final class NeverLinked implements Check {
  static final String KEY = "never-linked";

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
                          KEY,
                          place,
                          object.text(),
                          message,
                          entrances(folder, unlinked),
                          List.of())));
    }
    return findings;
  }

  /**
   * A Makefile with a {@code subdir-} list may name what a folder below it makes, as in {@code
   * obj-y += sub/built-in.o}, or make its other lists from that one, and the folder's own rules may
   * link its {@code obj-y}.
   */
  private static boolean mayBeLinkedByHand(Analysis analysis, BuildGraph.Folder folder) {
    return ownMakefiles(analysis, folder).anyMatch(makefile -> makefile.reads("obj-y"))
        || folder
            .withCallers()
            .skip(1)
            .flatMap(caller -> ownMakefiles(analysis, caller))
            .anyMatch(makefile -> makefile.reads("subdir-y"))
        || folder
            .withCallers()
            .skip(1)
            .filter(
                caller ->
                    ownMakefiles(analysis, caller)
                        .flatMap(makefile -> new KbuildText(makefile).lists())
                        .anyMatch(list -> list.stem().equals("subdir")))
            .flatMap(caller -> ownMakefiles(analysis, caller))
            .flatMap(ParsedMakefile::statements)
            .flatMap(statement -> statement.texts().stream())
            .flatMap(text -> text.outlines(Map.of("obj", ".", "src", ".")))
            .flatMap(text -> PathPattern.wordsIn(text.replace('%', '*')))
            .anyMatch(word -> mayBeProductOf(Unknowns.asGlob(word), folder.path()));
  }

  private static boolean mayBeProductOf(String word, String folder) {
    return word.contains("built-in.")
        || (word.endsWith(".o") || word.endsWith(".a"))
            && Stream.of(TreePaths.folderOf(word).split("/"))
                .anyMatch(
                    name -> name.endsWith("*") || ("/" + folder + "/").contains("/" + name + "/"));
  }

  /**
   * Those that a run reads, without Kbuild's scripts, which link every folder that they are asked
   * to.
   */
  private static Stream<ParsedMakefile> ownMakefiles(Analysis analysis, BuildGraph.Folder folder) {
    return folder
        .makefiles()
        .filter(path -> !path.startsWith("scripts/"))
        .flatMap(path -> Stream.ofNullable(analysis.graph().scripts().get(path)));
  }

  /** The line that makes a module of it may be that of a folder further up. */
  private static List<Note> entrances(BuildGraph.Folder folder, Condition unlinked) {
    return folder
        .withCallers()
        .takeWhile(
            one -> one == folder || one.whenModular().andNot(one.whenLinked()).meets(unlinked))
        .flatMap(Evidence::entrancesOf)
        .distinct()
        .toList();
  }
}
