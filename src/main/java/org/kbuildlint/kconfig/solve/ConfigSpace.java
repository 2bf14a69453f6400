package org.kbuildlint.kconfig.solve;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.ConflictWording;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.KconfigModel;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.semantics.Bounds;
import org.kbuildlint.kconfig.semantics.FreeSymbols;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.semantics.Valuation;
import org.kbuildlint.logic.AllOf;
import org.kbuildlint.logic.BacktrackingSearch;
import org.kbuildlint.logic.Cnf;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.LimitException;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Note;

/**
 * The configurations that one model allows. Conditions may ask about symbols only. It remembers its
 * work, so one thread at a time may use it.
 */
public final class ConfigSpace {
  /** A {@code select} line. */
  public record Select(String selector, String selected, Location location) {}

  /**
   * A configuration in which a select overrides the dependencies of what it selects.
   *
   * @param settings the few that bring it about, starting from the defaults
   * @param notes the dependencies
   */
  public record Overreach(List<String> settings, List<Note> notes) {}

  private static final List<UserValues> BACKGROUNDS =
      List.of(UserValues.all("y"), UserValues.all("n"));

  private final ModelAssumptions assumptions;
  private final Bounds bounds;
  private final @Nullable ConfigSpace doubting;
  private final List<Valuation> broadWitnesses;
  private final SharedProofs proofs;
  private final Map<Condition, Possibility> decided = new HashMap<>();
  private final Map<Condition, List<String>> examples = new HashMap<>();
  private ModelCircuit circuit;
  private @Nullable String limit;

  /** The asked values are all those that conditions will compare strings and numbers with. */
  public ConfigSpace(
      KconfigModel model, FreeSymbols freeSymbols, Collection<SymbolAtom.HasValue> askedValues) {
    this(model, freeSymbols, askedValues, new SharedProofs(1));
  }

  /** For one of several models. */
  public ConfigSpace(
      KconfigModel model,
      FreeSymbols freeSymbols,
      Collection<SymbolAtom.HasValue> askedValues,
      SharedProofs proofs) {
    this(
        new ModelAssumptions(model, freeSymbols, askedValues, false),
        model.problems().isEmpty()
            ? null
            : new ConfigSpace(
                new ModelAssumptions(model, freeSymbols, askedValues, true), null, proofs),
        proofs);
  }

  private ConfigSpace(
      ModelAssumptions assumptions, @Nullable ConfigSpace doubting, SharedProofs proofs) {
    this.assumptions = assumptions;
    this.doubting = doubting;
    this.proofs = proofs;
    bounds = new Bounds(assumptions);
    circuit = new ModelCircuit(assumptions);
    broadWitnesses =
        Stream.of("y", "m").map(all -> new Valuation(assumptions, UserValues.all(all))).toList();
  }

  /** Whether one of the configurations that turn on all they can meets the condition. */
  public boolean isWitnessed(Condition condition) {
    for (Valuation witness : broadWitnesses) {
      if (witness.satisfies(condition)) {
        return true;
      }
    }
    return false;
  }

  public Possibility decide(Condition condition) {
    if (condition.isConstant()) {
      return condition.isTrue() ? Possibility.YES : Possibility.NO;
    }
    Possibility answer = decided.get(condition);
    if (answer == null) {
      answer = search(condition);
      if (answer == Possibility.NO
          && doubting != null
          && (assumptions.model.isOpaque() || doubting.decide(condition) != Possibility.NO)) {
        answer = Possibility.UNKNOWN;
      }
      decided.put(condition, answer);
    }
    return answer;
  }

  private ModelCircuit circuitFor(Condition condition) {
    if (assumptions.addBound(condition)) {
      circuit = new ModelCircuit(assumptions);
    }
    return circuit;
  }

  private Possibility search(Condition condition) {
    Search.Goal goal = logic -> logic.truthOf(condition);
    if (proofs.hasSomeFor(condition) && proofs.refutes(condition, goal, circuitFor(condition))) {
      return Possibility.NO;
    }
    return search(
        goal,
        witness -> witness.satisfies(condition),
        () -> proofs.searchByBacktracking(condition, goal, circuitFor(condition)));
  }

  /** Tries the ways to an answer, from the cheapest up. */
  private Possibility search(
      Search.Goal goal,
      Predicate<Valuation> isMetBy,
      Supplier<BacktrackingSearch.Outcome> backtracking) {
    if (isMetBy.test(broadWitnesses.get(0))) {
      return Possibility.YES;
    } else if (goal.truthIn(bounds) == Semantics.FALSE) {
      return Possibility.NO;
    } else if (isMetBy.test(broadWitnesses.get(1))) {
      return Possibility.YES;
    }
    return switch (backtracking.get()) {
      case MET -> Possibility.YES;
      case REFUTED -> Possibility.NO;
      case OPEN -> searchWholeSlice(goal);
    };
  }

  /**
   * Whether all the parts can hold. The answer is not kept, and is unknown where the model has
   * errors.
   */
  public Possibility decide(AllOf conjunction) {
    conjunction.parts().forEach(this::circuitFor);
    return decide(
        logic ->
            conjunction.parts().stream()
                .reduce(
                    Semantics.TRUE,
                    (all, part) ->
                        all == Semantics.FALSE ? all : logic.and(all, logic.truthOf(part)),
                    logic::and));
  }

  /** Whether a select of one symbol by another could force it above its dependencies. */
  public Possibility mayOverreach(Symbol selector, Symbol selected) {
    return decide(overreachOf(selected, logic -> logic.valueOf(selector)));
  }

  private Possibility decide(Search.Goal goal) {
    return doubting != null
        ? Possibility.UNKNOWN
        : search(
            goal,
            witness -> goal.truthIn(witness) == Semantics.TRUE,
            () -> circuit.searchByBacktracking(goal));
  }

  private static Search.Goal orderedGoalOf(AllOf conjunction) {
    List<Search.Goal> goals =
        conjunction.parts().stream().<Search.Goal>map(OrderedGoal::of).toList();
    return logic ->
        goals.stream().map(goal -> goal.truthIn(logic)).reduce(Semantics.TRUE, logic::and);
  }

  private Possibility searchWholeSlice(Search.Goal goal) {
    try {
      return new Search(new Encoding(assumptions, bounds), goal).find(BACKGROUNDS).isPresent()
          ? Possibility.YES
          : Possibility.NO;
    } catch (LimitException e) {
      limit = e.getMessage();
      return Possibility.UNKNOWN;
    }
  }

  /**
   * A quick test of whether a condition may hold together with a premise that settles a top-level
   * choice, as an architecture's name does. It can say yes where the solver would say no.
   */
  public Predicate<Condition> roughlyGiven(Condition premise) {
    Set<Symbol> picked = new HashSet<>();
    Optional<Valuation> witness =
        new Search(new Encoding(assumptions, bounds), logic -> logic.truthOf(premise))
            .find(BACKGROUNDS);
    for (Symbol symbol :
        witness.isEmpty() ? List.<Symbol>of() : assumptions.model.symbols().toList()) {
      if (symbol.choice() != null
          && symbol.choice().entries().get(0).parent() == null
          && witness.get().valueOf(symbol).isY()
          && new Search(
                  new Encoding(assumptions, bounds),
                  logic -> logic.and(logic.truthOf(premise), -logic.valueOf(symbol).yes()))
              .find(BACKGROUNDS)
              .isEmpty()) {
        picked.add(symbol);
      }
    }
    Bounds given = new Bounds(assumptions, picked);
    return condition -> witness.isPresent() && given.truthOf(condition) != Semantics.FALSE;
  }

  /** All of it, as clauses. What the model's errors leave in doubt is free. */
  public Formula formulaIn(Cnf cnf) {
    return new Formula(doubting == null ? assumptions : doubting.assumptions, cnf);
  }

  /** Why the solver left some question open, if it did. */
  public Optional<String> limitReached() {
    return Optional.ofNullable(limit);
  }

  /**
   * A minimal set of lines that rule the condition out. A note may have {@link
   * ConflictWording#NO_PLACE}.
   */
  public List<Note> conflict(Condition condition) {
    return conflict(condition, new SuspectSymbols());
  }

  /** The same for one of several models, which share their suspects. */
  public List<Note> conflict(Condition condition, SuspectSymbols suspects) {
    List<Note> unwritten =
        SymbolAtom.in(condition).stream()
            .map(atom -> assumptions.model.find(atom.symbol()))
            .filter(symbol -> symbol != null && symbol.isTransitional())
            .map(ConflictWording::noteOnTransitional)
            .distinct()
            .toList();
    return Stream.concat(
            unwritten.stream(), linesAgainst(OrderedGoal.of(condition), suspects).stream())
        .toList();
  }

  private List<Note> linesAgainst(Search.Goal goal, SuspectSymbols suspects) {
    try {
      Optional<List<Note>> known = Conflict.among(suspects, assumptions, goal);
      if (known.isPresent()) {
        return known.get();
      }
      // The circuit at hand would favour the reasons that earlier questions came upon, and which
      // those were depends on the threads.
      return new ModelCircuit(assumptions).findSuspects(goal, suspects)
              == BacktrackingSearch.Outcome.MET
          ? List.of()
          : Conflict.among(suspects, assumptions, goal)
              .orElseGet(() -> Conflict.against(assumptions, goal));
    } catch (LimitException e) {
      return List.of();
    }
  }

  /** The configuration nearest to {@code from} that meets the condition. */
  public Optional<Solution> configure(Condition condition, DotConfig from, String prefix) {
    return configure(OrderedGoal.of(condition), from, prefix);
  }

  public Optional<Solution> configure(AllOf conjunction, DotConfig from, String prefix) {
    return configure(orderedGoalOf(conjunction), from, prefix);
  }

  /** The configuration nearest to {@code from} in which the select overrides dependencies. */
  public Optional<Solution> configure(Select select, DotConfig from, String prefix) {
    return lineOf(select).flatMap(line -> configure(overreachOf(line), from, prefix));
  }

  private Optional<Solution> configure(Search.Goal goal, DotConfig from, String prefix) {
    Valuation start = ValuesBehindConfig.of(assumptions, from);
    for (Repair.Kept kept : Repair.Kept.values()) {
      Optional<Valuation> found = Repair.nearest(start, bounds, goal, kept);
      if (found.isPresent()) {
        Valuation nearest = OpenedChoices.settle(start, found.get(), goal);
        return Optional.of(Solution.of(start, nearest, from, prefix, kept != Repair.Kept.NOTHING));
      }
    }
    return Optional.empty();
  }

  /** The configuration that meets the condition with the fewest of these user values changed. */
  public Optional<Valuation> nearest(UserValues userValues, Condition condition) {
    Valuation start = new Valuation(assumptions, userValues);
    return Stream.of(Repair.Kept.values())
        .flatMap(
            kept -> Repair.nearest(start, bounds, logic -> logic.truthOf(condition), kept).stream())
        .findFirst();
  }

  /** The few settings that, starting from the defaults, make the condition hold. */
  public List<String> settingsFor(Condition condition) {
    return examples.computeIfAbsent(condition, absent -> settingsFor(OrderedGoal.of(condition)));
  }

  public List<String> settingsFor(AllOf conjunction) {
    return settingsFor(orderedGoalOf(conjunction));
  }

  private List<String> settingsFor(Search.Goal goal) {
    try {
      return nearDefaults(goal).map(this::settingsOf).orElse(List.of());
    } catch (LimitException e) {
      return List.of();
    }
  }

  private List<String> settingsOf(Valuation result) {
    return result.userValues.values().keySet().stream()
        .flatMap(name -> Stream.ofNullable(assumptions.model.find(name)))
        .flatMap(symbol -> toBeSetFor(symbol, result))
        .map(symbol -> symbol.name + "=" + result.textOf(symbol))
        .distinct()
        .sorted()
        .toList();
  }

  /** A configuration has no line for a choice, and opens it by setting a member. */
  private static Stream<Symbol> toBeSetFor(Symbol asked, Valuation result) {
    if (asked.isChoice()) {
      boolean isOpened = !result.userValue(asked.name, asked).isN();
      return asked.members().stream().filter(member -> isOpened && result.valueOf(member).isY());
    }
    return Stream.of(asked)
        .filter(symbol -> !symbol.prompts().isEmpty() && result.isSet(symbol) == Semantics.TRUE);
  }

  /**
   * The nearest, unless the slice is so large that finding it would take longer than the analysis.
   */
  private Optional<Valuation> nearDefaults(Search.Goal goal) {
    Valuation defaults = new Valuation(assumptions, UserValues.all(UserValues.UNSET));
    try {
      return Repair.nearestInSmallSlice(defaults, bounds, goal);
    } catch (LimitException tooLarge) {
      return ModelCircuit.fewUserValuesFor(goal, assumptions)
          .map(userValues -> new Valuation(assumptions, userValues))
          .filter(found -> goal.truthIn(found) == Semantics.TRUE)
          .or(() -> Repair.nearest(defaults, bounds, goal, Repair.Kept.NOTHING));
    }
  }

  /**
   * Those of the wanted selects that are known to be able to force their symbol above that one's
   * dependencies. A select has an effect only on a bool or tristate that is no member of a choice.
   */
  public List<Select> overreachingSelects(Predicate<Select> isWanted) {
    if (doubting != null) {
      return List.of();
    }
    // These questions come to every symbol, and nothing else needs all that afterwards.
    ModelCircuit all = new ModelCircuit(assumptions);
    Set<Select> seen = new HashSet<>();
    List<Select> overreaching = new ArrayList<>();
    for (Symbol symbol :
        assumptions
            .model
            .symbols()
            .filter(one -> one.type().isSwitch() && one.choice() == null)
            .toList()) {
      for (Line line : symbol.selectors()) {
        Select select =
            new Select(line.entry().defined().name, symbol.name, line.property().location());
        if (seen.add(select)
            && isWanted.test(select)
            && canOverreach(select, overreachOf(line), all)) {
          overreaching.add(select);
        }
      }
    }
    return overreaching;
  }

  private Optional<Line> lineOf(Select select) {
    return Stream.ofNullable(assumptions.model.find(select.selected()))
        .flatMap(symbol -> symbol.selectors().stream())
        .filter(line -> line.property().location().equals(select.location()))
        .findFirst();
  }

  private boolean canOverreach(Select select, Search.Goal goal, ModelCircuit all) {
    if (proofs.hasSomeFor(select) && proofs.refutes(select, goal, all)
        || goal.truthIn(bounds) == Semantics.FALSE) {
      return false;
    }
    BacktrackingSearch.Outcome outcome = proofs.searchByBacktracking(select, goal, all);
    return outcome == BacktrackingSearch.Outcome.OPEN
        ? hasWitnessInWholeSlice(goal)
        : outcome == BacktrackingSearch.Outcome.MET;
  }

  private boolean hasWitnessInWholeSlice(Search.Goal goal) {
    try {
      Encoding encoding = new Encoding(assumptions, bounds);
      Search search = new Search(encoding, goal);
      encoding.raiseCuts();
      return search
          .find(BACKGROUNDS)
          .filter(found -> goal.truthIn(found) == Semantics.TRUE)
          .isPresent();
    } catch (LimitException e) {
      limit = e.getMessage();
      return false;
    }
  }

  /** How a select that can overreach does so. */
  public Overreach overreach(Select select) {
    return new Overreach(
        settingsFor(overreachOf(lineOf(select).orElseThrow())),
        ConflictWording.dependenciesOf(assumptions.model.get(select.selected())));
  }

  private Search.Goal overreachOf(Line line) {
    return overreachOf(
        assumptions.model.get(line.property().value().toString()),
        logic -> logic.reverseDependency(line));
  }

  private static Search.Goal overreachOf(Symbol selected, Function<Semantics, Tri> select) {
    return logic -> {
      Tri allowed = logic.directDependency(selected);
      Tri forced = allowed.isY() ? Tri.N : logic.narrow(selected, select.apply(logic));
      return logic.or(
          logic.and(forced.on(), -allowed.on()), logic.and(forced.yes(), -allowed.yes()));
    };
  }
}
