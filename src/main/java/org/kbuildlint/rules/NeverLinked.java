package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.BuildGraph;
import org.kbuildlint.kconfig.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.make.Word;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** An object in {@code obj-y} of a folder that is entered only as a module. */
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
      Condition unlinked = folder.whenModular().andNot(linked.get(folder.path()));
      for (Word object :
          analysis.feasibility().of(unlinked) == Possibility.YES
              ? folder.builtIn()
              : List.<Word>of()) {
        Location place = object.trail().locate(object.text());
        analysis
            .feasibility()
            .example(unlinked.and(object.condition()))
            .filter(example -> analysis.isSettled(place.path()))
            .map(
                example ->
                    object.text()
                        + " is never linked"
                        + example.inBrackets()
                        + ": it is in obj-y, but "
                        + folder.path()
                        + "/ is entered only as a module")
            .ifPresent(
                message ->
                    findings.add(
                        new Finding(
                            KEY, place, object.text(), message, entrances(folder), List.of())));
      }
    }
    return findings;
  }

  private static List<Note> entrances(BuildGraph.Folder folder) {
    return folder.entrances().stream()
        .map(
            word ->
                new Note(
                    word.trail().locate(word.text() + "/"), folder.path() + "/ is entered here"))
        .distinct()
        .toList();
  }
}
