package org.kbuildlint.kbuild.folder;

import java.util.List;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.make.value.Word;

/** Finds the assignments that may have the linker drop the sections which nothing refers to. */
final class SectionCollectionFlags {
  private SectionCollectionFlags() {}

  /** The image is linked at the top, by the top Makefile or by a script that it starts. */
  static List<Word> in(Run run) {
    if (!run.folder.path().isEmpty()) {
      return List.of();
    }
    return run.make.names().stream()
        .flatMap(name -> run.make.assignmentsTo(name).stream())
        .filter(assignment -> assignment.text().contains(BuildGraph.GC_SECTIONS))
        .toList();
  }
}
