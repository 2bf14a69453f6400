package org.kbuildlint.analysis.blocks;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.kbuildlint.analysis.Analysis;
import org.kbuildlint.analysis.blocks.IncludingUnits.Host;
import org.kbuildlint.analysis.conditions.Feasibility;
import org.kbuildlint.kbuild.graph.Node;
import org.kbuildlint.kbuild.graph.Role;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.preprocessor.MacroQuery;
import org.kbuildlint.preprocessor.Outline;
import org.kbuildlint.preprocessor.Outline.Turn;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;

/**
 * Works out what a configuration must meet to compile a line. It takes the symbols' macros at face
 * value, so it finds configurations, but proves nothing about their absence.
 */
final class LineGoals {
  /** So many units are offered to the solver at once, which leaves it a choice. */
  private static final int HOSTS_AT_ONCE = 6;

  private static final int MAX_HOSTS = 240;

  /**
   * What it takes.
   *
   * @param condition on symbols and variants
   * @param host a unit that compiles the line
   * @param unknown the macros that have a say too, and that the configuration does not set
   */
  record Goal(Condition condition, Host host, SortedSet<String> unknown) {}

  private final Analysis analysis;
  private final Project project;
  private final Feasibility feasibility;
  final SymbolMacros symbols;
  private final List<Stage> stages;
  private final IncludingUnits hosts;

  LineGoals(Analysis analysis, List<Variant> variants, DotConfig from) {
    this.analysis = analysis;
    project = analysis.project();
    feasibility = analysis.feasibility().limitedTo(variants);
    symbols = new SymbolMacros(project);
    stages = Stage.allIn(analysis);
    hosts =
        new IncludingUnits(
            analysis,
            variants,
            unit ->
                analysis.graph().nodesOf(unit).stream()
                    .map(node -> variants.get(0).restrict(feasibility.byDefault(node.reach())))
                    .anyMatch(when -> when.holds(atom -> from.holds((SymbolAtom) atom))));
  }

  /** A goal that the configuration alone decides, if there is one; else one that needs more. */
  Optional<Goal> of(Location line) {
    List<Turn> way = wayTo(line);
    Optional<Goal> unsure = Optional.empty();
    // No search can help a header's line that its own conditionals rule out.
    if (!FileKind.isSource(line.path()) && feasibility.isImpossible(mayTake(way, line))) {
      return unsure;
    }
    for (Supplier<List<Host>> search : hosts.searchesFor(line.path())) {
      List<Host> found = search.get();
      for (int first = 0; first < Math.min(found.size(), MAX_HOSTS); first += HOSTS_AT_ONCE) {
        List<Goal> goals =
            found.subList(first, Math.min(found.size(), first + HOSTS_AT_ONCE)).stream()
                .flatMap(host -> through(host, line).stream())
                .toList();
        int fewest = goals.stream().mapToInt(goal -> goal.unknown.size()).min().orElse(0);
        Optional<Goal> best =
            goals.stream()
                .filter(goal -> goal.unknown.size() == fewest)
                .reduce(
                    (one, other) ->
                        new Goal(one.condition.or(other.condition), one.host, one.unknown));
        if (best.filter(goal -> goal.unknown.stream().allMatch(name -> isTested(name, way)))
            .isPresent()) {
          return best;
        }
        unsure = unsure.or(() -> best);
      }
      if (unsure.isPresent()) {
        break;
      }
    }
    return unsure;
  }

  private static boolean isTested(String macro, List<Turn> way) {
    return way.stream()
        .flatMap(turn -> turn.test().probes())
        .anyMatch(probe -> probe.name().equals(macro));
  }

  List<Turn> wayTo(Location line) {
    return Outline.of(analysis.tree(), line.path()).wayTo(line.line());
  }

  /**
   * When a plain {@code make} may take these turns in a file. What includes a file that is no unit
   * is left open.
   */
  Condition mayTake(List<Turn> way, Location line) {
    return mayTake(way, line, macro -> false);
  }

  /** The same, where some of the configuration's macros may have any value. */
  Condition mayTake(List<Turn> way, Location line, Predicate<String> isOpen) {
    return mayTake(way, line, isOpen, !analysis.graph().nodesOf(line.path()).isEmpty());
  }

  /** The same, given whether the file is compiled only by itself. */
  Condition mayTake(List<Turn> way, Location line, Predicate<String> isOpen, boolean isUnit) {
    String path = line.path();
    Condition any = Condition.FALSE;
    for (Stage stage : stages) {
      Function<String, Macro> inUnit = macrosIn(path, stage, line);
      Function<String, Macro> macros =
          name ->
              !isUnit && (name.equals("MODULE") || name.startsWith("__ASSEMBL"))
                      || isOpen.test(name)
                  ? Macro.UNKNOWN
                  : inUnit.apply(name);
      Condition compiled = isUnit ? feasibility.byDefault(whenCompiled(path, stage)) : stage.when();
      any = any.or(compiled.and(new Evaluator(macros, stage.prefix()).mayTake(way)));
    }
    return any;
  }

  /** When every stage surely takes these turns, if it comes to their file from C. */
  Condition surelyTakes(List<Turn> way, Location line, Predicate<String> isOpen) {
    Condition mayMiss = Condition.FALSE;
    for (Stage stage : stages) {
      Function<String, Macro> inUnit = macrosIn(line.path(), stage, line);
      Evaluator evaluator =
          new Evaluator(
              name ->
                  name.equals("MODULE") || isOpen.test(name) ? Macro.UNKNOWN : inUnit.apply(name),
              stage.prefix());
      for (Turn turn : way) {
        if (!isIncludeGuard(turn, line.path())) {
          mayMiss = mayMiss.or(stage.when().and(evaluator.test(turn.test()).mayFail()));
        }
      }
    }
    return mayMiss.not();
  }

  private Optional<Goal> through(Host host, Location line) {
    List<Location> lines = Stream.concat(host.includes().stream(), Stream.of(line)).toList();
    for (boolean isSure : new boolean[] {true, false}) {
      for (UnaryOperator<Condition> view :
          List.<UnaryOperator<Condition>>of(feasibility::byDefault, feasibility::asWritten)) {
        SortedSet<String> unknown = new TreeSet<>();
        Condition any = Condition.FALSE;
        for (Stage stage : stages) {
          Condition all = view.apply(whenCompiled(host.unit(), stage));
          for (Location step : all.isFalse() ? List.<Location>of() : lines) {
            all =
                all.and(passing(step, macrosIn(host.unit(), stage, step), stage, isSure, unknown));
          }
          any = any.or(all);
        }
        if (!feasibility.isImpossible(any)) {
          return Optional.of(new Goal(any, host, unknown));
        }
      }
    }
    return Optional.empty();
  }

  /** Where it can, it takes each turn in a way that no unknown macro can spoil. */
  private Condition passing(
      Location line,
      Function<String, Macro> macros,
      Stage stage,
      boolean isSure,
      Set<String> unknown) {
    Condition all = Condition.TRUE;
    for (Turn turn : wayTo(line)) {
      Outcomes outcomes = new Evaluator(macros, stage.prefix()).test(turn.test());
      Condition surely = outcomes.mayFail().not();
      Condition taken = isSure && !surely.isFalse() ? surely : outcomes.mayHold();
      if (taken != surely && !isIncludeGuard(turn, line.path())) {
        List<String> names =
            turn.test()
                .probes()
                .map(MacroQuery::name)
                .filter(name -> macros.apply(name) == Macro.UNKNOWN)
                .toList();
        unknown.addAll(
            names.isEmpty() ? List.of("the test in line " + turn.branch().line()) : names);
      }
      all = all.and(taken);
    }
    return all;
  }

  /** A name that is tested for being undefined, and that the file then defines itself. */
  private boolean isIncludeGuard(Turn turn, String path) {
    Outline outline = Outline.of(analysis.tree(), path);
    Evaluator atFirst =
        new Evaluator(name -> outline.changes(name) ? Macro.UNDEFINED : Macro.UNKNOWN, "");
    return turn.isTaken()
        && outline.conditionals().stream()
            .anyMatch(top -> top.size() == 1 && top.get(0) == turn.branch())
        && atFirst.test(turn.test()).mayFail().isFalse();
  }

  private Function<String, Macro> macrosIn(String unit, Stage stage, Location line) {
    return name -> {
      if (project.dialect().stageVariables().contains(name)) {
        return Macro.oneWhere(Condition.of(stage.macros().contains(name)));
      }
      return switch (name) {
        case "MODULE" -> Macro.oneWhere(whenModule(unit));
        case "__KERNEL__" -> Macro.oneWhere(Condition.TRUE);
        case "__ASSEMBLY__", "__ASSEMBLER__" -> Macro.oneWhere(Condition.of(unit.endsWith(".S")));
        default ->
            symbols
                .meaningOf(name)
                .orElseGet(() -> isLeftOpen(name, line) ? Macro.UNKNOWN : Macro.UNDEFINED);
      };
    };
  }

  private boolean isLeftOpen(String macro, Location line) {
    return !symbols.isReserved(macro)
        || project.mayBeDefinedElsewhere(symbols.stemOf(macro).orElseThrow())
        || Outline.of(analysis.tree(), line.path()).changes(macro);
  }

  private Condition whenCompiled(String unit, Stage stage) {
    return analysis.graph().nodesOf(unit).stream()
        .filter(node -> node.role() != Role.PREREQUISITE)
        .map(node -> stages.size() == 1 ? node.reach() : reachIn(stage, node, new HashMap<>()))
        .reduce(Condition.FALSE, Condition::or);
  }

  /** When the build comes to a node by way of a stage's sub-make; for the main one, by none. */
  private Condition reachIn(Stage stage, Node node, Map<Node, Condition> known) {
    if (node.in().isEmpty()) {
      return stage == Stage.MAIN ? node.reach() : Condition.FALSE;
    }
    if (known.putIfAbsent(node, Condition.FALSE) == null) {
      Condition any = Condition.FALSE;
      for (Node.Step step : node.in()) {
        String name = step.word().text();
        if (!project.dialect().stages().containsKey(name)) {
          any =
              any.or(
                  feasibility
                      .asWritten(step.word().condition())
                      .and(reachIn(stage, step.from(), known)));
        } else if (stage.prefix().equalsIgnoreCase(name + "_")) {
          any = any.or(feasibility.asWritten(step.reach()));
        }
      }
      known.put(node, any);
    }
    return known.getOrDefault(node, Condition.FALSE);
  }

  /** It also holds where the unit is not compiled at all. */
  private Condition whenModule(String unit) {
    return feasibility
        .asWritten(feasibility.whenOutsideModules(analysis.graph().nodesOf(unit)))
        .not();
  }
}
