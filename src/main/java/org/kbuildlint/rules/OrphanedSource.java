package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileClass;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.TreePaths;

/** A source that nothing builds or includes. */
final class OrphanedSource implements Check {
  static final String KEY = "orphaned-source";

  @Override
  public List<Finding> findings(Analysis analysis) {
    return analysis.filesOf(FileClass.ORPHAN).stream()
        .map(
            path -> {
              List<Note> traces = analysis.tracesOf(path);
              String cause =
                  traces.isEmpty()
                      ? "no Makefile lists it, and nothing includes it"
                      : traces.get(0).message().replace(" here", " in " + traces.get(0).location());
              return new Finding(
                  KEY,
                  Location.ofFile(path),
                  path,
                  TreePaths.nameOf(path) + " is never built: " + cause,
                  traces,
                  List.of(path));
            })
        .toList();
  }
}
