package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.gates.RootCauses;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Location;

/** A symbol with a prompt that no configuration can enable. */
final class DeadSymbol implements Check {
  static final String KEY = "dead-symbol";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Map<String, Location> prompted = new TreeMap<>();
    // The architectures share most statements.
    Set<Statement> seen = new HashSet<>();
    analysis.project().variants().stream()
        .map(Variant::model)
        .distinct()
        .flatMap(model -> model.promptedSwitches(entry -> seen.add(entry.statement())))
        .filter(use -> !use.location().path().startsWith(Project.KERNEL_LABEL))
        .forEach(
            use ->
                prompted.merge(
                    use.symbol(), use.location(), BinaryOperator.minBy(Comparator.naturalOrder())));
    List<Finding> findings = new ArrayList<>();
    RootCauses causes = new RootCauses(analysis.project(), analysis.feasibility());
    prompted.forEach(
        (symbol, place) -> {
          Condition enabled = analysis.project().conditions().of(new SymbolAtom.Enabled(symbol));
          if (analysis.feasibility().of(enabled) == Possibility.NO) {
            List<Variant> definers =
                analysis.feasibility().variants().stream()
                    .filter(variant -> variant.model().declares(symbol))
                    .toList();
            String message =
                symbol
                    + " has a prompt, but cannot be enabled"
                    + (analysis.architectures().isEmpty() ? "" : " on any architecture");
            findings.add(
                new Finding(
                    KEY,
                    place,
                    symbol,
                    message,
                    Evidence.of(analysis.conflicts(enabled, definers, place), place),
                    List.of(),
                    causes.neverEnabled(symbol)));
          }
        });
    return findings;
  }
}
