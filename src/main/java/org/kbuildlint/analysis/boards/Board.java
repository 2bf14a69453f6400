package org.kbuildlint.analysis.boards;

import java.util.List;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.board.Defconfig;
import org.kbuildlint.kconfig.board.Resolution;
import org.kbuildlint.kconfig.semantics.FreeSymbols;

/**
 * A defconfig with its fragments, on the variant that it configures.
 *
 * @param files the defconfig first; those in the tree by their paths from its top
 */
public record Board(
    String name,
    List<String> files,
    Defconfig defconfig,
    Variant variant,
    FreeSymbols freeSymbols) {
  /** A new one each time, since it is for one thread and grows as it is asked. */
  public Resolution resolve() {
    return Resolution.of(variant.model(), freeSymbols, defconfig);
  }
}
