package org.kbuildlint.kconfig.solve;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.function.Consumer;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Type;

/** Works back from a {@code .config} to the user values and the toolchain that gave it. */
final class ValuesBehindConfig {
  private final ModelAssumptions assumptions;
  private final DotConfig config;
  private final UserValues userValues;

  private ValuesBehindConfig(ModelAssumptions assumptions, DotConfig config) {
    this.assumptions = assumptions;
    this.config = config;
    this.userValues =
        new UserValues(new HashMap<>(config.values()), new HashMap<>(), UserValues.UNSET);
  }

  static Valuation of(ModelAssumptions assumptions, DotConfig config) {
    ValuesBehindConfig given = new ValuesBehindConfig(assumptions, config);
    assumptions.model.symbols().forEach(given::inferMode);
    if (!config.values().isEmpty()) {
      given.inferProbes();
    }
    return new Valuation(assumptions, given.userValues);
  }

  private void inferMode(Symbol choice) {
    choice.members().stream()
        .map(member -> config.values().getOrDefault(member.name, "n"))
        .max(Comparator.comparingInt("nmy"::indexOf))
        .ifPresent(mode -> userValues.values().put(choice.name, mode));
  }

  /** A probe passes, unless the file makes sense only if it failed. */
  private void inferProbes() {
    for (Symbol symbol : assumptions.model.symbols().toList()) {
      Set<String> keys =
          symbol.type() != Type.NONE && !symbol.isChoice() ? probesOf(symbol) : Set.of();
      for (String key : keys) {
        if (!userValues.probes().containsKey(key) && !agrees(symbol)) {
          userValues.probes().put(key, false);
          if (!agrees(symbol) && keys.size() == 1) {
            userValues.probes().remove(key);
          }
        }
      }
    }
  }

  /** Those on its own lines, and on the lines that select or imply it. */
  private static Set<String> probesOf(Symbol symbol) {
    Set<String> keys = new LinkedHashSet<>();
    Consumer<Expr> collect =
        expr -> {
          if (expr instanceof Expr.Probe probe) {
            keys.add(probe.key());
          }
        };
    for (Entry entry : symbol.entries()) {
      entry.statement().properties.forEach(property -> property.forEachExpr(collect));
    }
    symbol.selectors().forEach(line -> line.property().forEachExpr(collect));
    symbol.impliers().forEach(line -> line.property().forEachExpr(collect));
    return keys;
  }

  /** Whether the symbol comes out as in the file, with all others as they are in the file. */
  private boolean agrees(Symbol symbol) {
    Valuation check =
        new Valuation(assumptions, userValues) {
          @Override
          public Tri compute(Symbol other) {
            return other == symbol || other.isChoice()
                ? super.compute(other)
                : userValue(other.name, other);
          }

          @Override
          public Tri reverseDependency(Line line) {
            return line.entry().symbol() == symbol ? Tri.N : super.reverseDependency(line);
          }
        };
    return check.writes(symbol)
        ? check.textOf(symbol).equals(config.values().get(symbol.name))
        : !config.values().containsKey(symbol.name);
  }
}
