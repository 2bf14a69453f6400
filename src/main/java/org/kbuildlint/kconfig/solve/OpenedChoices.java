package org.kbuildlint.kconfig.solve;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.syntax.Property;

/**
 * Settles the choices that a repair brings to light. The solver counts only what the user changes,
 * and so leaves each at its default, though another member may select what was on before: the
 * 64-bit board of a family, for a configuration that had one.
 */
final class OpenedChoices {
  /** Each try completes a whole configuration. */
  private static final int MAX_TRIES = 64;

  private OpenedChoices() {}

  static Valuation settle(Valuation start, Valuation repaired, Search.Goal goal) {
    List<Symbol> symbols =
        start
            .assumptions
            .model
            .symbols()
            .filter(symbol -> symbol.type().isSwitch() && !symbol.isChoice())
            .toList();
    List<Symbol> candidates =
        symbols.stream()
            .filter(
                member ->
                    member.choice() != null
                        && restoresSomething(member, start, repaired)
                        && member.choice().members().stream()
                            .allMatch(other -> start.valueOf(other).isN())
                        && repaired.valueOf(member).isN()
                        && !repaired.visibility(member.choice()).isN())
            .limit(MAX_TRIES)
            .toList();
    Valuation best = repaired;
    for (Symbol member : candidates) {
      Symbol choice = Objects.requireNonNull(member.choice());
      Map<String, String> pick = new HashMap<>(Map.of(choice.name, "y"));
      choice.members().forEach(other -> pick.put(other.name, other == member ? "y" : "n"));
      Valuation tried =
          new Valuation(
              start.assumptions,
              new UserValues(pick, Map.of(), UserValues.UNSET).over(best.userValues));
      if (goal.truthIn(tried) == Semantics.TRUE
          && distance(symbols, start, tried) < distance(symbols, start, best)) {
        best = tried;
      }
    }
    return best;
  }

  private static boolean restoresSomething(Symbol member, Valuation start, Valuation repaired) {
    return member.entries().stream()
        .flatMap(entry -> entry.statement().properties.stream())
        .filter(Property::isSelectOrImply)
        .map(select -> select.value().toString())
        .anyMatch(name -> !start.valueOf(name).isN() && repaired.valueOf(name).isN());
  }

  private static long distance(List<Symbol> symbols, Valuation one, Valuation other) {
    return symbols.stream()
        .filter(symbol -> !one.valueOf(symbol).equals(other.valueOf(symbol)))
        .count();
  }
}
