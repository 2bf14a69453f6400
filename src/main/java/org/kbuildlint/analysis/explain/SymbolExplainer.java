package org.kbuildlint.analysis.explain;

import java.util.List;
import java.util.Optional;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Explanation.Reason;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;

/** Says how a symbol can be enabled, or why it cannot. */
final class SymbolExplainer {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final Project project;
  private final List<Variant> variants;
  private final String where;

  /** {@code where} is empty, or limits each claim to the variants, as " on arm" does. */
  SymbolExplainer(Analysis analysis, List<Variant> variants, String where) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
    this.project = analysis.project();
    this.variants = variants;
    this.where = where;
  }

  Explanation explain(String symbol) {
    String variable = project.dialect().prefix() + symbol;
    Condition enabled = project.conditions().of(new SymbolAtom.Enabled(symbol));
    List<Variant> able =
        variants.stream()
            .filter(variant -> feasibility.in(variant, enabled) != Possibility.NO)
            .toList();
    Optional<Location> definition =
        project.variants().stream()
            .flatMap(variant -> variant.model().definitionsOf(symbol).stream())
            .findFirst();
    if (definition.isEmpty()) {
      String hint =
          Spelling.nearestToQuery(symbol, project)
              .map(name -> "; did you mean " + project.dialect().prefix() + name + "?")
              .orElse("");
      return new Explanation(
          !able.isEmpty(),
          variable
              + (able.isEmpty()
                  ? " is no Kconfig symbol" + hint
                  : " is not this tree's to decide, so it may be on"),
          List.of());
    }
    List<Variant> definers =
        project.variants().stream().filter(variant -> variant.model().declares(symbol)).toList();
    if (able.isEmpty() && variants.stream().noneMatch(definers::contains)) {
      return new Explanation(
          false,
          variable
              + " is no Kconfig symbol"
              + where
              + "; it is one on "
              + String.join(", ", Variant.architecturesOf(definers)),
          List.of());
    }
    String verb = project.catalog().shapeOf(symbol).type().isText() ? " be set" : " be enabled";
    if (able.isEmpty()) {
      return new Explanation(
          false,
          variable
              + " cannot"
              + verb
              + (where.isEmpty() && !analysis.architectures().isEmpty()
                  ? " on any architecture"
                  : where),
          analysis.conflicts(
              enabled, variants.stream().filter(definers::contains).toList(), definition.get()));
    }
    return new Explanation(
        true,
        variable + " can" + verb + where,
        Reason.grouped(
            able,
            variant -> {
              List<String> settings =
                  feasibility.spaceOf(variant).settingsFor(variant.narrow(enabled));
              return new Reason(
                  List.of(),
                  settings.isEmpty() ? "by default" : "with " + String.join(" ", settings),
                  variant.model().notesOn(symbol));
            }));
  }
}
