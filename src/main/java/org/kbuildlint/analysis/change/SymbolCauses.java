package org.kbuildlint.analysis.change;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.kbuild.graph.Node.Step;
import org.kbuildlint.kconfig.board.ValueChange;
import org.kbuildlint.source.Cause;

/**
 * Says which Kconfig line makes the symbols of a gate open it in one tree, and not in the other.
 */
interface SymbolCauses {
  /**
   * Nothing if Kconfig is not the cause.
   *
   * @param symbols those that keep the step from being taken
   * @param lacking the side on which it is not
   */
  Optional<Cause> causeOf(List<String> symbols, Step blocker, Viewpoint lacking);

  /** On a board, each symbol has one value on each side. */
  static SymbolCauses ofBoard(ValueChange values) {
    return (symbols, blocker, lacking) ->
        symbols.stream().flatMap(name -> values.causeOf(name).stream()).findFirst();
  }
}
