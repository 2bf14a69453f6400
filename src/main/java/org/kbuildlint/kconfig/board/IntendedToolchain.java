package org.kbuildlint.kconfig.board;

import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Tri;

/**
 * The configuration under the toolchains that a board is meant for. A line that holds even where
 * every toolchain test fails is taken to hold: what could still drop it is a toolchain with a known
 * flaw, such as a linker that cannot serve the board's CPU, and nobody builds the board with that.
 */
final class IntendedToolchain extends Completion {
  private final Completion bare;

  IntendedToolchain(ModelAssumptions assumptions, Requests requests, boolean hasUnknownBase) {
    super(assumptions, requests, hasUnknownBase);
    bare = withEveryTest(FALSE, assumptions, requests, hasUnknownBase);
  }

  @Override
  public Tri compute(Symbol symbol) {
    Tri value = super.compute(symbol);
    if (value.on() != UNKNOWN && value.yes() != UNKNOWN) {
      return value;
    }
    if (holds(symbol, "y")) {
      return Tri.Y;
    }
    if (holds(symbol, "m")) {
      return new Tri(TRUE, value.yes());
    }
    boolean hasRival =
        symbol.choice() != null
            && requests.namedIn(symbol.choice()).stream().anyMatch(member -> holds(member, "y"));
    return hasRival ? Tri.N : value;
  }

  private boolean holds(Symbol symbol, String value) {
    return requests.asks(symbol, value)
        && !bare.visibility(symbol).isN()
        && bare.valueOf(symbol).equals(Tri.of(value));
  }
}
