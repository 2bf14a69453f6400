package org.kbuildlint.rules.checks;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.analysis.gates.RootCauses;
import org.kbuildlint.kbuild.dialect.Dialect;
import org.kbuildlint.kbuild.dialect.ListName;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.Entry;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.KconfigModel.Reference;
import org.kbuildlint.kconfig.solve.Possibility;
import org.kbuildlint.make.syntax.ParsedMakefile;
import org.kbuildlint.make.syntax.Statement;
import org.kbuildlint.make.value.Gate;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.rules.Check;
import org.kbuildlint.rules.Finding;

/** A use of a symbol that nothing defines, other than in a gate that keeps units out. */
final class UndefinedSymbol implements Check {
  static final String KEY = "undefined-symbol";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Project project = analysis.project();
    List<KconfigModel> models = project.variants().stream().map(Variant::model).distinct().toList();
    Predicate<Reference> isProved =
        use ->
            !use.location().path().startsWith(Project.KERNEL_LABEL)
                && !project.mayBeDefinedElsewhere(use.symbol())
                && !analysis.settings().freeSymbols().contains(use.symbol())
                && models.stream().noneMatch(model -> model.mayHaveLost(use.symbol()));
    // The architectures share most statements, and what none declares is the same to each.
    Set<Object> ofSwitches = new HashSet<>();
    Predicate<Entry> isNew = entry -> entry.definesText() || ofSwitches.add(entry.statement());
    Stream<Finding> nowhere =
        Stream.concat(
                models.stream().flatMap(model -> model.undeclaredUses(isNew).stream()),
                inMakefiles(analysis).stream())
            .distinct()
            .filter(use -> !project.catalog().declares(use.symbol()))
            .filter(isProved)
            .map(use -> finding(use, " is always n: " + whyUndefined(use, project), "", project));
    Stream<Finding> elsewhere =
        models.stream()
            .flatMap(model -> model.undeclaredTargets().stream())
            .distinct()
            .filter(use -> project.catalog().declares(use.symbol()))
            .filter(isProved)
            .flatMap(use -> onOtherArchitectures(use, project).stream());
    return Stream.concat(nowhere, elsewhere).toList();
  }

  private static Finding finding(Reference use, String fault, String scope, Project project) {
    String cause = RootCauses.undefined(project.dialect().prefix() + use.symbol()) + scope;
    return new Finding(
        KEY, use.location(), use.symbol(), use.symbol() + fault, List.of(), List.of(), cause);
  }

  /** A select in a file that only architectures without the symbol read. */
  private static Optional<Finding> onOtherArchitectures(Reference select, Project project) {
    List<Variant> readers =
        project.variants().stream()
            .filter(variant -> variant.model().files().contains(select.location().path()))
            .toList();
    List<Variant> definers =
        project.variants().stream()
            .filter(variant -> variant.model().declares(select.symbol()))
            .toList();
    List<String> readOn = Variant.architecturesOf(readers);
    List<String> definedOn = Variant.architecturesOf(definers);
    if (readOn.isEmpty() || !Collections.disjoint(readOn, definedOn)) {
      return Optional.empty();
    }
    String scope = " on " + String.join(", ", readOn);
    String fault =
        " is no Kconfig symbol"
            + scope
            + ", where this line is read, so the line has no effect; it is one on "
            + String.join(", ", definedOn);
    return Optional.of(finding(select, fault, scope, project));
  }

  private static String whyUndefined(Reference use, Project project) {
    return project
        .unreadDefinitionOf(use.symbol())
        .map(place -> "it is defined in " + place.path() + ", which is never read")
        .orElseGet(() -> "no Kconfig file defines it" + hint(use, project));
  }

  private static String hint(Reference use, Project project) {
    String symbol = use.symbol();
    return symbol.matches("[YMN]")
        ? "; did you mean " + symbol.toLowerCase(Locale.ROOT) + "?"
        : Spelling.hint(symbol.replaceFirst("^CONFIG_", ""), "", use.location(), project)
            .orElse("");
  }

  private static List<Reference> inMakefiles(Analysis analysis) {
    Dialect dialect = analysis.project().dialect();
    Set<String> set = new HashSet<>(dialect.stageVariables());
    set.addAll(analysis.settings().variables().keySet());
    analysis.graph().scripts().values().forEach(script -> set.addAll(script.assignedNames()));
    Map<Span, List<Gate>> gates = new HashMap<>();
    analysis.graph().nodes().stream()
        .flatMap(node -> node.out().stream())
        .filter(step -> step.lists() && step.word().trail() != null)
        .flatMap(step -> step.word().trail().gates().stream())
        .forEach(gate -> gates.computeIfAbsent(gate.span(), absent -> new ArrayList<>()).add(gate));
    String prefix = dialect.prefix();
    return analysis.graph().scripts().values().stream()
        .filter(script -> !prefix.isEmpty())
        .flatMap(ParsedMakefile::statements)
        .filter(statement -> statement.span().text().contains(prefix))
        .flatMap(
            statement ->
                statement
                    .variables()
                    .filter(
                        name ->
                            name.startsWith(prefix)
                                && name.length() > prefix.length()
                                && !name.contains("-")
                                && !set.contains(name)
                                && !analysis
                                    .project()
                                    .catalog()
                                    .declares(name.substring(prefix.length()))
                                && !isLeftToGateRules(
                                    statement,
                                    gates.getOrDefault(statement.span(), List.of()),
                                    analysis))
                    .map(
                        name ->
                            new Reference(
                                name.substring(prefix.length()),
                                statement.span().find(name).orElse(statement.span().location()))))
        .toList();
  }

  /** A conditional that keeps no unit out, such as an {@code ifndef}, is no concern of theirs. */
  private static boolean isLeftToGateRules(Statement line, List<Gate> gates, Analysis analysis) {
    if (!(line instanceof Statement.Conditional)) {
      return !gates.isEmpty() || ListName.at(line.span()).filter(ListName::holdsUnits).isPresent();
    }
    return gates.stream()
        .anyMatch(gate -> analysis.feasibility().of(gate.condition()) == Possibility.NO);
  }
}
