package org.kbuildlint.analysis.explain;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.solve.Formula;
import org.kbuildlint.logic.Cnf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Printable;

/** One architecture's configurations, and the sources that each compiles, as a single formula. */
public final class Export {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final List<Variant> variants;

  private Export(Analysis analysis, List<Variant> ofArchitecture) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
    // Each value of ARCH has a model of its own. Where the board picks the variant, all share one.
    Variant named = ofArchitecture.get(0);
    variants = named.premise().isTrue() ? List.of(named) : ofArchitecture;
  }

  public static Cnf of(Analysis analysis, Optional<String> architecture) {
    return new Export(analysis, analysis.variantsToConfigure(architecture)).clauses();
  }

  private Cnf clauses() {
    analysis.progress().begin("Writing the formula");
    Cnf cnf = new Cnf();
    Formula formula = feasibility.spaceOf(variants.get(0)).formulaIn(cnf);
    cnf.require(inAnyVariant(formula, Condition.TRUE));
    for (String path : analysis.graph().sources().stream().sorted().toList()) {
      List<Node> nodes =
          analysis.graph().nodesOf(path).stream()
              .filter(node -> node.role() != Role.PREREQUISITE)
              .toList();
      if (FileKind.isSource(path) && analysis.subtree().holds(path) && !nodes.isEmpty()) {
        cnf.name(
            Printable.of(analysis.subtree().shown(path)),
            inAnyVariant(formula, whenCompiled(nodes)));
      }
    }
    formula.nameSymbols(analysis.project().dialect().prefix());
    return cnf;
  }

  private int inAnyVariant(Formula formula, Condition condition) {
    return variants.stream()
        .mapToInt(
            variant ->
                formula.and(
                    formula.literalOf(variant.premise()),
                    formula.literalOf(variant.restrict(condition))))
        .reduce(Formula.FALSE, formula::or);
  }

  /** By a plain {@code make} if that ever compiles the file; else by any goal and any switch. */
  private Condition whenCompiled(List<Node> nodes) {
    Condition plainly = reach(nodes, feasibility::byDefault);
    Condition somehow = reach(nodes, feasibility::generously);
    return plainly == somehow || feasibility.isImpossibleIn(variants, plainly) ? somehow : plainly;
  }

  private static Condition reach(List<Node> nodes, UnaryOperator<Condition> view) {
    return nodes.stream().map(Node::reach).map(view).reduce(Condition.FALSE, Condition::or);
  }
}
