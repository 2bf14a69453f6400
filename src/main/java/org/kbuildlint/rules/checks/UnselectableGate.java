package org.kbuildlint.rules.checks;

import java.util.List;
import java.util.Set;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;

/** A gate whose symbols exist, though Kconfig allows no configuration that opens it. */
final class UnselectableGate implements Check {
  static final String KEY = "unselectable-gate";

  @Override
  public List<Finding> findings(Analysis analysis) {
    return analysis.deadGates().stream()
        .filter(gate -> !gate.cause().isNoFeature())
        .map(gate -> Evidence.of(KEY, gate, ""))
        .toList();
  }

  @Override
  public Set<FileKind> kinds() {
    return Set.of(FileKind.SOURCE, FileKind.RUST);
  }
}
