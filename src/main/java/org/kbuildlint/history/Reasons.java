package org.kbuildlint.history;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.rules.FindingGroup;
import org.kbuildlint.rules.Redaction;
import org.kbuildlint.rules.Report;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Says why a source is built or not, at the line that decides. */
public final class Reasons {
  private static final int MAX_STEPS_TO_A_LINE = 4;

  private final Analysis analysis;
  private final Map<String, Note> byFinding = new HashMap<>();

  /** A file that a finding of the report names has that finding for its reason. */
  public static Census census(Analysis analysis, Report report, Redaction redaction) {
    Reasons reasons = new Reasons(analysis, report);
    return new Census(
        analysis.tree(),
        analysis.classes(),
        path -> {
          Note reason = reasons.of(path);
          return new Note(reason.location(), redaction.apply(reason.message()));
        });
  }

  private Reasons(Analysis analysis, Report report) {
    this.analysis = analysis;
    for (FindingGroup group : FindingGroup.of(report.faults())) {
      Finding first = group.first();
      if (group.isSingle() && first.units().isEmpty()) {
        continue;
      }
      Note reason = new Note(placeOf(group), textOf(group));
      group
          .findings()
          .forEach(finding -> finding.units().forEach(unit -> byFinding.putIfAbsent(unit, reason)));
    }
  }

  private String textOf(FindingGroup group) {
    Finding first = group.first();
    if (!first.location().isWholeFile()) {
      return first.message();
    }
    return group.isSingle()
        ? analysis.reasonFor(first.location().path()).orElse(first.message())
        : first.cause();
  }

  private static Location placeOf(FindingGroup group) {
    Location own = group.isSingle() ? group.first().location() : Location.ofFile(group.folder());
    return own.isWholeFile()
        ? group.sharedNotes().stream().map(Note::location).findFirst().orElse(own)
        : own;
  }

  private Note of(String path) {
    FileClass fileClass = analysis.classOf(path);
    return (fileClass.isBuilt()
            ? listing(path)
            : Optional.ofNullable(byFinding.get(path)).or(() -> analysis.groundsFor(path)))
        .orElseGet(
            () ->
                new Note(
                    Location.ofFile(path),
                    analysis.reasonFor(path).orElse("its class is now " + fileClass.key())));
  }

  /** The nearest line on a way that the build can take to the file. */
  private Optional<Note> listing(String path) {
    List<Node> nodes = analysis.graph().nodesOf(analysis.subtree().inTree(path));
    for (int i = 0; i < MAX_STEPS_TO_A_LINE; i++) {
      List<Node.Step> steps =
          nodes.stream()
              .flatMap(node -> node.in().stream())
              .filter(step -> analysis.feasibility().of(step.reach()) == Possibility.YES)
              .toList();
      for (Node.Step step : steps) {
        Word word = step.word();
        if (word.trail() != null && !FileKind.isSource(word.text())) {
          return Optional.of(
              new Note(
                  analysis.subtree().shown(word.trail().locate(word.text())),
                  word.text() + " is listed here, and can be built"));
        }
      }
      nodes = steps.stream().map(Node.Step::from).toList();
    }
    return Optional.empty();
  }
}
