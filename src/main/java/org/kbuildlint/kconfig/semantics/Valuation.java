package org.kbuildlint.kconfig.semantics;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;

/** One configuration, as {@code conf} would complete it. */
public class Valuation extends Semantics {
  /**
   * The number that a command gives if the user values name none. Most such commands ask for a
   * tool's version, so it is a high one.
   */
  private static final long RECENT_VERSION = 999_999;

  public final UserValues userValues;

  public Valuation(ModelAssumptions assumptions, UserValues userValues) {
    super(assumptions);
    this.userValues = userValues;
  }

  @Override
  public int and(int left, int right) {
    return Math.min(left, right);
  }

  @Override
  public Tri userValue(String name, @Nullable Symbol symbol) {
    return Tri.of(userValues.values().getOrDefault(name, userValues.otherwise()));
  }

  @Override
  public int isSet(Symbol symbol) {
    // A blanket answer, as from allyesconfig, reaches the members of a choice only if it is m: they
    // cannot all be y.
    String blanket =
        symbol.type().isSwitch() && (symbol.choice() == null || userValues.otherwise().equals("m"))
            ? userValues.otherwise()
            : UserValues.UNSET;
    return userValues.values().getOrDefault(symbol.name, blanket).equals(UserValues.UNSET)
        ? FALSE
        : TRUE;
  }

  @Override
  public Map<String, Integer> userText(Symbol symbol) {
    String text = userValues.values().getOrDefault(symbol.name, UserValues.UNSET);
    return Map.of(
        !text.equals(UserValues.UNSET)
            ? text
            : symbol.type().isNumber() ? symbol.type().format(RECENT_VERSION) : "",
        TRUE);
  }

  @Override
  public int probe(String key) {
    return userValues.probes().getOrDefault(key, true) ? TRUE : FALSE;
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
