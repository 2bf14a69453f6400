package org.kbuildlint.kconfig;

import java.util.ArrayList;
import java.util.List;

/**
 * A whole configuration that meets some goal.
 *
 * @param text the {@code .config} file
 * @param changes where it differs from the file that it started from, a symbol to a line
 * @param keepsToolchain whether it works with the toolchain of that file
 */
public record Solution(String text, List<String> changes, boolean keepsToolchain) {
  static Solution of(Valuation result, DotConfig from, String prefix, boolean keepsToolchain) {
    StringBuilder text = new StringBuilder();
    List<String> changes = new ArrayList<>();
    for (Entry entry : result.world.model.entries) {
      Symbol symbol = entry.symbol();
      if (symbol == null
          || symbol.type == Type.NONE
          || symbol.isChoice()
          || symbol.entries.get(0) != entry) {
        continue;
      }
      String value = result.writes(symbol) ? result.textOf(symbol) : "n";
      boolean comesFromToolchain =
          symbol.type.isText()
              && symbol.defaults.stream()
                  .anyMatch(line -> line.property().value() instanceof Expr.Probe);
      if (comesFromToolchain && !from.values().containsKey(symbol.name)
          || value.equals(TextSemantics.ANY)) {
        continue;
      }
      if (result.writes(symbol) && !(symbol.type.isNumber() && value.isEmpty())) {
        text.append(DotConfig.line(prefix, symbol, value)).append('\n');
      }
      String before = from.values().getOrDefault(symbol.name, "n");
      if (!before.equals(value)) {
        changes.add(prefix + symbol.name + ": " + before + " -> " + value);
      }
    }
    return new Solution(
        text.toString(), from.values().isEmpty() ? List.of() : changes, keepsToolchain);
  }
}
