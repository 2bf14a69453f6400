package org.kbuildlint.kconfig.solve;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.TextSemantics;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * A whole configuration that meets some goal.
 *
 * @param text the {@code .config} file
 * @param changes where it differs from the file that it started from, a symbol to a line
 * @param keepsToolchain whether it works with the toolchain of that file
 */
public record Solution(String text, List<String> changes, boolean keepsToolchain) {
  static Solution of(
      Valuation start, Valuation result, DotConfig from, String prefix, boolean keepsToolchain) {
    StringBuilder text = new StringBuilder();
    List<String> changes = new ArrayList<>();
    for (Symbol symbol :
        result
            .assumptions
            .model
            .symbols()
            .filter(one -> one.type() != Type.NONE && !one.isChoice())
            .toList()) {
      String before = from.values().get(symbol.name);
      String value = result.writes(symbol) ? valueOf(symbol, result) : null;
      if (before == null && comesFromToolchain(symbol) || TextSemantics.ANY.equals(value)) {
        continue;
      }
      if (value != null) {
        text.append(DotConfig.line(prefix, symbol, value)).append('\n');
      }
      // Old releases of conf write even the strings and numbers that are out of sight.
      boolean staysHidden = symbol.type().isText() && value == null && !start.writes(symbol);
      if (!staysHidden && !shown(symbol, before).equals(shown(symbol, value))) {
        changes.add(
            prefix + symbol.name + ": " + shown(symbol, before) + " -> " + shown(symbol, value));
      }
    }
    return new Solution(
        text.toString(), from.values().isEmpty() ? List.of() : changes, keepsToolchain);
  }

  /** A number that has no default needs some value, or the build stops to ask for one. */
  private static String valueOf(Symbol symbol, Valuation result) {
    String value = result.textOf(symbol);
    return symbol.type().isNumber() && value.isEmpty() ? symbol.type().format(0) : value;
  }

  private static boolean comesFromToolchain(Symbol symbol) {
    return symbol.type().isText()
        && symbol.defaults().stream()
            .anyMatch(line -> line.property().value() instanceof Expr.Probe);
  }

  private static String shown(Symbol symbol, @Nullable String value) {
    if (value == null) {
      return symbol.type().isSwitch() ? "n" : "unset";
    }
    return symbol.type() == Type.STRING ? '"' + value + '"' : value;
  }
}
