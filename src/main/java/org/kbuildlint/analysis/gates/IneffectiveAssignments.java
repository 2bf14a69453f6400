package org.kbuildlint.analysis.gates;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.kbuild.dialect.KbuildText;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** The lines that set a variable which a gate nevertheless finds unset. */
final class IneffectiveAssignments {
  private static final int MAX_SHOWN = 3;

  private final BuildGraph graph;

  IneffectiveAssignments(BuildGraph graph) {
    this.graph = graph;
  }

  /** Those that come too late are first. */
  List<Note> notesOn(String variable, Span gate) {
    return assignmentsTo(variable)
        .sorted(Comparator.comparing(line -> !follows(line, gate)))
        .limit(MAX_SHOWN)
        .map(line -> new Note(line.location(), variable + " is set here"))
        .toList();
  }

  boolean isSetAfter(String variable, Span gate) {
    return assignmentsTo(variable).anyMatch(line -> follows(line, gate));
  }

  private Stream<Span> assignmentsTo(String variable) {
    return graph.scripts().values().stream()
        .filter(script -> script.assignedNames().contains(variable))
        .flatMap(ParsedMakefile::statements)
        .filter(
            statement ->
                statement instanceof Statement.RecipeLine
                    ? statement.span().text().contains(variable + "=")
                    : (statement instanceof Statement.TargetVariable own ? own.assign() : statement)
                            instanceof Statement.Assign assign
                        && assign.name().text().equals(variable))
        .map(Statement::span);
  }

  /** Further down in the gate's own file, or in one that a line further down includes. */
  private boolean follows(Span line, Span gate) {
    int after = gate.location().line();
    if (line.path().equals(gate.path())) {
      return line.location().line() > after;
    }
    return Stream.ofNullable(graph.scripts().get(gate.path()))
        .flatMap(script -> script.all(Statement.Include.class))
        .filter(later -> later.span().location().line() > after)
        .flatMap(KbuildText::namesOf)
        .anyMatch(
            name ->
                line.path().equals(name)
                    || line.path().equals(TreePaths.join(TreePaths.folderOf(gate.path()), name)));
  }
}
