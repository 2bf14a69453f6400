package org.kbuildlint.analysis.boards;

import java.util.function.Predicate;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kconfig.board.Resolution;

/** The names that a board's make may see although no Kconfig file declares them. */
final class OutsideNames {
  private final Project project;

  OutsideNames(Project project) {
    this.project = project;
  }

  Predicate<String> of(Resolution resolution) {
    return name -> project.knowsAllSymbols() && project.mayBeDefinedElsewhere(name);
  }
}
