package org.kbuildlint.kconfig.semantics;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;

/** One configuration, as {@code conf} would complete it. */
public class Valuation extends Semantics {
  /** What a version test gives when nothing else is asked: a toolchain newer than any so far. */
  private static final long RECENT_VERSION = 999_999;

  public final Wishes wishes;

  public Valuation(World world, Wishes wishes) {
    super(world);
    this.wishes = wishes;
  }

  @Override
  public int and(int left, int right) {
    return Math.min(left, right);
  }

  @Override
  public Tri wish(String name, @Nullable Symbol symbol) {
    return Tri.of(wishes.values().getOrDefault(name, wishes.otherwise()));
  }

  @Override
  public int isSet(Symbol symbol) {
    String general =
        symbol.type().isSwitch() && (symbol.choice() == null || wishes.otherwise().equals("m"))
            ? wishes.otherwise()
            : Wishes.UNSET;
    return wishes.values().getOrDefault(symbol.name, general).equals(Wishes.UNSET) ? FALSE : TRUE;
  }

  @Override
  public Map<String, Integer> wishedText(Symbol symbol) {
    String text = wishes.values().getOrDefault(symbol.name, Wishes.UNSET);
    return Map.of(
        !text.equals(Wishes.UNSET)
            ? text
            : symbol.type().isNumber() ? symbol.type().format(RECENT_VERSION) : "",
        TRUE);
  }

  @Override
  public int probe(String key) {
    return wishes.probes().getOrDefault(key, true) ? TRUE : FALSE;
  }

  @Override
  public Tri circular() {
    return Tri.N;
  }

  public boolean satisfies(Condition condition) {
    Condition rest = condition;
    while (!rest.isConstant()) {
      rest = rest.when(truthOf((SymbolAtom) rest.atom()) == TRUE);
    }
    return rest.isTrue();
  }

  /** A letter, or a string or number without quotes. */
  public String textOf(Symbol symbol) {
    return symbol.type().isText()
        ? texts.valueOf(symbol).cases().keySet().iterator().next()
        : valueOf(symbol).letter();
  }

  /** Whether {@code conf} gives the symbol a line in {@code .config}. */
  public boolean writes(Symbol symbol) {
    if (symbol.isTransitional()) {
      return false;
    }
    return symbol.type().isText()
        ? texts.valueOf(symbol).written() == TRUE
        : !valueOf(symbol).isN() || !visibility(symbol).isN();
  }
}
