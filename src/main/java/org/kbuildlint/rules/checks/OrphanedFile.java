package org.kbuildlint.rules.checks;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/** What the rules on orphans share: one finding for each orphan of the rule's kinds. */
abstract class OrphanedFile implements Check {
  private final String key;

  OrphanedFile(String key) {
    this.key = key;
  }

  @Override
  public final List<Finding> findings(Analysis analysis) {
    return analysis.filesOf(FileClass.ORPHAN).stream()
        .filter(path -> kinds().contains(FileKind.of(path)))
        .map(path -> finding(path, analysis.orphan(path)))
        .toList();
  }

  private Finding finding(String path, Orphan orphan) {
    String fault = path.endsWith(".h") ? " is never used: " : " is never built: ";
    return new Finding(
        key,
        Location.ofFile(path),
        path,
        TreePaths.nameOf(path) + fault + orphan.reason(),
        orphan.traces(),
        List.of(path),
        orphan.cause());
  }
}
