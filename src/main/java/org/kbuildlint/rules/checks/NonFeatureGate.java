package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.analysis.files.MisspeltList;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;

/** A gate whose variable nothing defines, or a list whose name is misspelt. */
final class NonFeatureGate implements Check {
  static final String KEY = "non-feature-gate";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Stream<Finding> gates =
        analysis.deadGates().stream()
            .filter(gate -> gate.cause().isNoFeature())
            .map(
                gate ->
                    Evidence.of(
                        KEY,
                        gate,
                        gate.cause() == DeadGate.Cause.NO_FEATURE
                                && gate.definedOn().isEmpty()
                                && gate.unreadDefinition().isEmpty()
                            ? suggestion(gate, analysis.project())
                            : ""));
    Stream<Finding> lists =
        analysis.misspeltLists().stream()
            .filter(list -> analysis.isSettled(list.location().path()))
            .map(NonFeatureGate::finding);
    return Stream.concat(gates, lists).toList();
  }

  private static Finding finding(MisspeltList list) {
    return new Finding(
        KEY,
        list.location(),
        list.assign().name().text(),
        list.fault(),
        List.of(),
        List.of(),
        list.cause());
  }

  /** The slip may be in the prefix too, or the prefix may be missing. */
  private static String suggestion(DeadGate gate, Project project) {
    String prefix = project.dialect().prefix();
    String variable = gate.variable();
    return Stream.of(
            variable.startsWith(prefix) ? variable.substring(prefix.length()) : variable,
            Guesses.withoutMisspeltPrefix(variable))
        .flatMap(name -> Spelling.hint(name, prefix, gate.location(), project).stream())
        .findFirst()
        .orElse("");
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.SOURCE, FileKind.RUST);
  }
}
