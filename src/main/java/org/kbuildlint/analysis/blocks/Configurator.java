package org.kbuildlint.analysis.blocks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.FileArchitectures;
import org.kbuildlint.analysis.conditions.Conflicts;
import org.kbuildlint.analysis.conditions.Explanation;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.analysis.explain.Explainer;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.solve.Solution;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/** Writes a {@code .config} that builds some files. */
public final class Configurator {
  private Configurator() {}

  /**
   * Whether each name is a source that the architecture compiles, so that no other need be looked
   * at.
   */
  public static boolean allCompile(
      Analysis analysis, List<String> names, Optional<String> architecture) {
    Feasibility feasibility =
        analysis.feasibility().limitedTo(analysis.variantsToConfigure(architecture));
    return names.stream()
        .allMatch(
            name ->
                Explainer.sourceNamed(analysis.tree(), name).stream()
                    .flatMap(file -> analysis.graph().nodesOf(file).stream())
                    .anyMatch(
                        node -> !feasibility.isImpossible(feasibility.asWritten(node.reach()))));
  }

  public static Configuration configure(
      Analysis analysis, List<String> names, Optional<String> architecture, DotConfig from) {
    List<Variant> variants = analysis.variantsToConfigure(architecture);
    List<String> files =
        names.stream().map(name -> Explainer.unitNamed(analysis.tree(), name)).toList();
    Feasibility feasibility = analysis.feasibility().limitedTo(variants);
    LineGoals goals = new LineGoals(analysis, variants, from);
    List<String> provisos = new ArrayList<>();
    List<Condition> conditions = new ArrayList<>();
    for (String file : files) {
      conditions.add(
          whenListed(analysis, feasibility, file)
              .orElseGet(() -> whenIncluded(analysis, goals, file, provisos)));
    }
    Condition all = conditions.stream().reduce(Condition.TRUE, feasibility::both);
    analysis.progress().begin("Searching for a configuration");
    try {
      Optional<Configuration> found = meeting(analysis, all, architecture, from);
      if (found.isPresent()) {
        List<String> remarks = new ArrayList<>(found.get().changes());
        remarks.addAll(provisos);
        files.stream()
            .filter(file -> needsSwitch(analysis, feasibility, file))
            .forEach(
                file ->
                    remarks.add(
                        file
                            + " is built only if "
                            + Explainer.OTHER_VARIABLES
                            + "; 'why' shows the lines"));
        return new Configuration(found.get().text(), remarks, List.of());
      }
    } catch (LimitException e) {
      return new Configuration(
          Optional.empty(),
          List.of(),
          List.of(
              new Explanation(true, "no configuration was found: " + e.getMessage(), List.of())));
    }
    Explainer explainer = new Explainer(analysis, architecture);
    List<Explanation> obstacles =
        IntStream.range(0, files.size())
            .filter(i -> feasibility.isImpossible(conditions.get(i)))
            .mapToObj(i -> explainer.file(files.get(i)))
            .toList();
    return new Configuration(
        Optional.empty(),
        List.of(),
        obstacles.isEmpty() ? List.of(conflict(analysis, files, conditions, variants)) : obstacles);
  }

  /**
   * The configuration nearest to {@code from} that meets a condition on symbols and variants.
   *
   * @throws LimitException if the solver gives up
   */
  public static Optional<Configuration> meeting(
      Analysis analysis, Condition condition, Optional<String> architecture, DotConfig from) {
    for (Variant variant : analysis.variantsToConfigure(architecture)) {
      Optional<Solution> found =
          analysis
              .feasibility()
              .spaceOf(variant)
              .configure(variant.narrow(condition), from, analysis.project().dialect().prefix());
      if (found.isPresent()) {
        return Optional.of(
            new Configuration(
                Optional.of(found.get().text()),
                remarks(found.get(), variant, architecture),
                List.of()));
      }
    }
    return Optional.empty();
  }

  /** By a plain {@code make} if that can build the file; else by any goal. */
  private static Optional<Condition> whenListed(
      Analysis analysis, Feasibility feasibility, String file) {
    List<Node> nodes = analysis.graph().nodesOf(file);
    for (UnaryOperator<Condition> view :
        List.<UnaryOperator<Condition>>of(feasibility::byDefault, feasibility::asWritten)) {
      Condition any =
          nodes.stream()
              .map(node -> view.apply(node.reach()))
              .reduce(Condition.FALSE, Condition::or);
      if (!feasibility.isImpossible(any)) {
        return Optional.of(any);
      }
    }
    return Optional.empty();
  }

  /** The conditionals around the directive count too. What is left open goes to the provisos. */
  private static Condition whenIncluded(
      Analysis analysis, LineGoals goals, String file, List<String> provisos) {
    boolean isNamed = !analysis.includes().edgesTo(file).isEmpty();
    Optional<LineGoals.Goal> goal = isNamed ? goals.of(Location.ofFile(file)) : Optional.empty();
    String open =
        goal.map(found -> LineExplainer.proviso(found.unknown()))
            .orElse(isNamed ? "; no configuration is known to reach a line that includes it" : "");
    if (!open.isEmpty()) {
      provisos.add(file + " may not be compiled" + open);
    }
    return goal.map(LineGoals.Goal::condition)
        .orElseGet(() -> new FileArchitectures(analysis).whenUsed(file));
  }

  private static boolean needsSwitch(Analysis analysis, Feasibility feasibility, String file) {
    List<Node> nodes = analysis.graph().nodesOf(file);
    return nodes.stream()
            .allMatch(node -> feasibility.isImpossible(feasibility.asWritten(node.reach())))
        && nodes.stream().anyMatch(node -> !feasibility.isImpossible(node.reach()));
  }

  private static List<String> remarks(
      Solution solution, Variant variant, Optional<String> architecture) {
    List<String> remarks = new ArrayList<>(solution.changes());
    if (!solution.keepsToolchain()) {
      remarks.add("this configuration needs another toolchain");
    }
    if (architecture.isPresent()
        && variant.premise().isTrue()
        && !variant.name().isEmpty()
        && !variant.name().equals(architecture.get())) {
      remarks.add("build it with ARCH=" + variant.name());
    }
    return remarks;
  }

  private static Explanation conflict(
      Analysis analysis, List<String> files, List<Condition> conditions, List<Variant> variants) {
    List<Note> needs =
        IntStream.range(0, files.size())
            .mapToObj(
                i ->
                    new Note(
                        Location.ofFile(files.get(i)),
                        "it is built only if "
                            + Notation.of(
                                variants.get(0).restrict(conditions.get(i)),
                                analysis.project().conditions())))
            .toList();
    Condition all = conditions.stream().reduce(Condition.TRUE, analysis.feasibility()::both);
    return new Explanation(
        false,
        "no one configuration builds all of " + String.join(", ", files),
        Conflicts.against(analysis.feasibility(), all, variants, needs, needs.get(0).location()));
  }
}
