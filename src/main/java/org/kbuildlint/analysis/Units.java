package org.kbuildlint.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.kbuild.graph.BuildGraph;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.FileKind;

/** Lists what can be compiled, and under which conditions. */
public final class Units {
  private final Analysis analysis;
  private final Feasibility feasibility;
  private final BuildGraph graph;
  private final Map<Condition, String> notations = new HashMap<>();

  public Units(Analysis analysis) {
    this.analysis = analysis;
    this.feasibility = analysis.feasibility();
    this.graph = analysis.graph();
  }

  private Stream<Node> compiled(String path) {
    return graph.nodesOf(path).stream().filter(node -> node.role() != Role.PREREQUISITE);
  }

  private List<String> sources() {
    return graph.sources().stream()
        .filter(FileKind::isSource)
        .filter(analysis.subtree()::holds)
        .sorted()
        .toList();
  }

  /** Every way in which a source is compiled, by path and then from the highest role. */
  public List<Node> compilations() {
    return sources().stream().flatMap(this::compiled).toList();
  }

  /** A source that these variants compile, with its condition under a plain {@code make}. */
  public Unit byDefault(String path, Role role, List<Variant> variants, boolean withCondition) {
    Condition condition =
        withCondition
            ? compiled(path)
                .map(node -> feasibility.byDefault(node.reach()))
                .reduce(Condition.FALSE, Condition::or)
            : Condition.TRUE;
    return new Unit(
        analysis.subtree().shown(path),
        Classifier.classOf(role),
        withCondition ? describe(condition, variants) : "",
        Variant.architecturesOf(variants));
  }

  /** When a file is compiled, on symbols and variants alone. */
  Condition conditionOf(String path) {
    return compiled(path)
        .map(node -> feasibility.generously(node.reach()))
        .reduce(Condition.FALSE, Condition::or);
  }

  /** Each source that some configuration of these variants compiles. */
  public List<Unit> possible(List<Variant> variants, boolean withConditions) {
    List<String> sources = sources();
    List<Condition> conditions = sources.stream().map(this::conditionOf).toList();
    List<List<Variant>> builders = VariantsByCondition.of(analysis, conditions, variants);
    List<Unit> units = new ArrayList<>();
    for (int i = 0; i < sources.size(); i++) {
      List<Variant> able = builders.get(i);
      boolean isRough = !variants.get(0).premise().isTrue();
      if (!able.isEmpty() && !(isRough && feasibility.isImpossible(conditions.get(i)))) {
        List<Node> nodes = compiled(sources.get(i)).toList();
        Role role =
            nodes.stream()
                .filter(
                    node ->
                        nodes.size() == 1
                            || able.stream()
                                .anyMatch(
                                    variant ->
                                        feasibility.in(variant, node.reach()) != Possibility.NO))
                .findFirst()
                .orElse(nodes.get(0))
                .role();
        String condition = withConditions ? describe(conditions.get(i), able) : "";
        units.add(
            new Unit(
                analysis.subtree().shown(sources.get(i)),
                Classifier.classOf(role),
                condition,
                Variant.architecturesOf(able)));
      }
    }
    return units;
  }

  private String describe(Condition condition, List<Variant> variants) {
    Map<String, List<Variant>> byText = new TreeMap<>();
    for (Variant variant : variants) {
      String text =
          notations.computeIfAbsent(
              variant.restrict(condition),
              narrowed -> Notation.whole(narrowed, analysis.project().conditions()));
      byText.computeIfAbsent(text, absent -> new ArrayList<>()).add(variant);
    }
    return byText.entrySet().stream()
        .map(
            group ->
                (byText.size() == 1
                        ? ""
                        : String.join(", ", Variant.architecturesOf(group.getValue())) + ": ")
                    + group.getKey())
        .collect(Collectors.joining("; "));
  }

  /** The sources that a plain {@code make} compiles under a configuration, taken as it stands. */
  public List<Unit> under(List<Variant> variants, DotConfig config) {
    Predicate<Atom> truth = atom -> config.holds((SymbolAtom) atom);
    Variant variant =
        variants.stream()
            .filter(candidate -> candidate.premise().holds(truth))
            .findFirst()
            .orElse(variants.get(0));
    return sources().stream()
        .flatMap(
            path ->
                compiled(path)
                    .filter(
                        node -> variant.restrict(feasibility.byDefault(node.reach())).holds(truth))
                    .limit(1)
                    .map(
                        node ->
                            new Unit(
                                analysis.subtree().shown(path),
                                Classifier.classOf(node.role()),
                                describe(conditionOf(path), List.of(variant)),
                                Variant.architecturesOf(List.of(variant)))))
        .toList();
  }
}
