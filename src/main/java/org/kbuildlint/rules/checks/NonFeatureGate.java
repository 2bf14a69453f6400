package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.analysis.gates.DeadGate;
import org.kbuildlint.intent.Guesses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;

/** A gate whose variable nothing defines. */
final class NonFeatureGate implements Check {
  static final String KEY = "non-feature-gate";

  @Override
  public List<Finding> findings(Analysis analysis) {
    return analysis.deadGates().stream()
        .filter(gate -> gate.cause().isNoFeature())
        .map(
            gate ->
                Evidence.of(
                    KEY,
                    gate,
                    gate.cause() == DeadGate.Cause.NO_FEATURE
                            && gate.definedOn().isEmpty()
                            && gate.unreadDefinition().isEmpty()
                        ? suggestion(gate.variable(), analysis.project())
                        : ""))
        .toList();
  }

  /** The slip may be in the prefix too, or the prefix may be missing. */
  static String suggestion(String variable, Project project) {
    String prefix = project.dialect().prefix();
    return Stream.of(
            variable.startsWith(prefix) ? variable.substring(prefix.length()) : variable,
            Guesses.withoutMisspeltPrefix(variable))
        .flatMap(name -> Spelling.nearest(name, project).stream())
        .findFirst()
        .map(symbol -> "; did you mean " + prefix + symbol + "?")
        .orElse("");
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.SOURCE, FileKind.RUST);
  }
}
