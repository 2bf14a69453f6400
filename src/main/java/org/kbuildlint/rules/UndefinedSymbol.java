package org.kbuildlint.rules;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.Spelling;
import org.kbuildlint.kbuild.Dialect;
import org.kbuildlint.kbuild.Project;
import org.kbuildlint.kbuild.Variant;
import org.kbuildlint.kconfig.KconfigModel;
import org.kbuildlint.kconfig.KconfigModel.Use;
import org.kbuildlint.make.Script;
import org.kbuildlint.make.Span;

/** A use of a symbol that nothing defines, other than in a gate before units. */
final class UndefinedSymbol implements Check {
  static final String KEY = "undefined-symbol";

  @Override
  public List<Finding> findings(Analysis analysis) {
    Project project = analysis.project();
    List<KconfigModel> models = project.variants().stream().map(Variant::model).distinct().toList();
    if (models.stream().anyMatch(model -> !model.problems().isEmpty())) {
      return List.of();
    }
    Stream<Use> inKconfig =
        models.stream()
            .flatMap(model -> model.undeclaredUses().stream())
            .filter(use -> !use.location().path().startsWith(Project.KERNEL_LABEL));
    return Stream.concat(inKconfig, inMakefiles(analysis).stream())
        .distinct()
        .filter(
            use ->
                !project.catalog().declares(use.symbol())
                    && !project.mayBeDefinedElsewhere(use.symbol())
                    && !analysis.settings().freeSymbols().contains(use.symbol()))
        .map(
            use ->
                new Finding(
                    KEY,
                    use.location(),
                    use.symbol(),
                    use.symbol()
                        + " is always n: no Kconfig file defines it"
                        + hint(use.symbol(), project),
                    List.of(),
                    List.of()))
        .toList();
  }

  private static String hint(String symbol, Project project) {
    Optional<String> meant =
        symbol.matches("[YMN]")
            ? Optional.of(symbol.toLowerCase(Locale.ROOT))
            : Spelling.nearest(symbol.replaceFirst("^CONFIG_", ""), project);
    return meant.map(name -> "; did you mean " + name + "?").orElse("");
  }

  private static List<Use> inMakefiles(Analysis analysis) {
    Dialect dialect = analysis.project().dialect();
    Set<String> set = new HashSet<>(dialect.stageVariables());
    set.addAll(analysis.settings().variables().keySet());
    analysis.graph().scripts().values().forEach(script -> set.addAll(script.assignedNames()));
    Set<Span> gates = new HashSet<>();
    analysis.graph().nodes().stream()
        .flatMap(node -> node.out().stream())
        .filter(step -> step.lists() && step.word().trail() != null)
        .forEach(step -> step.word().trail().gates().forEach(gate -> gates.add(gate.span())));
    Pattern reference =
        Pattern.compile(
            "(?:(?<!\\$)\\$[({]|ifn?def\\s++)(" + dialect.prefix() + "(\\w++))(?![$-])");
    List<Use> uses = new ArrayList<>();
    for (Script script :
        dialect.prefix().isEmpty() ? List.<Script>of() : analysis.graph().scripts().values()) {
      script
          .spans()
          .forEach(
              span ->
                  reference
                      .matcher(gates.contains(span) ? "" : span.code())
                      .results()
                      .filter(
                          match ->
                              !set.contains(match.group(1))
                                  && !span.text().matches("(?s)\\s*(obj|lib)-.*"))
                      .forEach(
                          match ->
                              uses.add(
                                  new Use(
                                      match.group(2),
                                      span.find(match.group(1)).orElse(span.location())))));
    }
    return uses;
  }
}
