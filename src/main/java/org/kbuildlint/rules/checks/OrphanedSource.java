package org.kbuildlint.rules.checks;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.analysis.files.Orphan;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.TreePaths;

/** A source that nothing builds or includes. */
final class OrphanedSource implements Check {
  static final String KEY = ORPHANED_SOURCE;

  @Override
  public List<Finding> findings(Analysis analysis) {
    return analysis.filesOf(FileClass.ORPHAN).stream()
        .map(
            path -> {
              Orphan orphan = analysis.orphan(path);
              return new Finding(
                  KEY,
                  Location.ofFile(path),
                  path,
                  TreePaths.nameOf(path) + " is never built: " + orphan.reason(),
                  orphan.traces(),
                  List.of(path),
                  orphan.cause());
            })
        .toList();
  }
}
