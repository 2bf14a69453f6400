package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.List;
import org.kbuildlint.analysis.AlternativeSources;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** An assignment that drops what was added to a list of units, or to the parts of a composite. */
final class OverwrittenList implements Check {
  static final String KEY = OVERWRITTEN_LIST;

  @Override
  public List<Finding> findings(Analysis analysis) {
    AlternativeSources standIns = new AlternativeSources(analysis);
    List<Finding> findings = new ArrayList<>();
    for (BuildGraph.Folder folder : analysis.graph().folders()) {
      for (BuildGraph.Overwrite overwrite : folder.overwrites()) {
        Word dropped = overwrite.dropped();
        Location place = overwrite.site().span().location();
        List<Note> related =
            List.of(new Note(dropped.location(), dropped.text() + " is added here"));
        analysis
            .feasibility()
            .exampleOfClash(folder.whenRead().and(dropped.condition()))
            .filter(example -> analysis.isSettled(place.path()) && !mayBeMeant(overwrite))
            .filter(
                example -> !standIns.areAlternatives(overwrite.sources(), overwrite.replacements()))
            .map(
                example ->
                    dropped.text()
                        + " is dropped from "
                        + overwrite.list()
                        + example.inBrackets()
                        + ": this line overwrites the list; if that is not meant, use +=")
            .ifPresent(
                message ->
                    findings.add(
                        new Finding(KEY, place, dropped.text(), message, related, List.of())));
      }
    }
    return findings;
  }

  /**
   * An option empties the list, or puts objects in it whose sources we cannot read and so cannot
   * tell from stand-ins.
   */
  private static boolean mayBeMeant(BuildGraph.Overwrite overwrite) {
    return overwrite.replacements().isEmpty() && overwrite.site().gate() != null;
  }
}
