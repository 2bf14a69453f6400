package org.kbuildlint.kconfig.solve;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.semantics.UserValues;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.BacktrackingSearch;
import org.kbuildlint.logic.Circuit;
import org.kbuildlint.logic.Simulation;

/**
 * A model as a circuit in which each symbol is a variable, defined over the variables of others. A
 * definition is made when a question comes to it, and serves all later ones. Variables go by name,
 * so that a proof in one model can be checked in another.
 */
final class ModelCircuit extends Semantics {
  /** What a variable stands for, and a guess at how far that is from the user values. */
  private enum Part {
    SET(0),
    WISHED_ON(0),
    WISHED_YES(0),
    TYPED(0),
    PROBE_FAILS(0),
    ON(3),
    YES(3),
    FORCED_ON(50),
    FORCED_YES(50);

    private final int depth;

    Part(int depth) {
      this.depth = depth;
    }
  }

  /** A record's own methods are slow until they are optimized, and these run millions of times. */
  private record Name(Part part, String subject) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Name name && part == name.part && subject.equals(name.subject);
    }

    @Override
    public int hashCode() {
      return 31 * subject.hashCode() + part.ordinal();
    }
  }

  /** A search soon finds out by itself that these exclude each other. */
  private static final int FEW_RIVALS = 4;

  private final Circuit circuit = new Circuit();
  final Simulation simulation = new Simulation(circuit, name -> define((Name) name));
  final BacktrackingSearch backtracking = new BacktrackingSearch(simulation);

  private final boolean startsFromDefaults;

  /** Every symbol is set, which leaves out no configuration and spares most of the defaults. */
  ModelCircuit(ModelAssumptions assumptions) {
    this(assumptions, false);
  }

  private ModelCircuit(ModelAssumptions assumptions, boolean startsFromDefaults) {
    super(assumptions);
    this.startsFromDefaults = startsFromDefaults;
  }

  /**
   * User values that meet the goal, of which none can be left to its default, though fewer others
   * might do. Nothing if backtracking finds none.
   */
  static Optional<UserValues> fewUserValuesFor(Search.Goal goal, ModelAssumptions assumptions) {
    ModelCircuit model = new ModelCircuit(assumptions, true);
    int literal = goal.truthIn(model);
    return model.backtracking.run(literal) == BacktrackingSearch.Outcome.MET
        ? Optional.of(model.userValuesOf(Set.copyOf(model.backtracking.leastInputs(literal))))
        : Optional.empty();
  }

  private UserValues userValuesOf(Set<Object> trueInputs) {
    Map<String, String> values = new HashMap<>();
    Map<String, Boolean> probes = new HashMap<>();
    for (Object input : trueInputs) {
      Name name = (Name) input;
      Symbol symbol = assumptions.model.find(name.subject);
      if (name.part == Part.PROBE_FAILS) {
        probes.put(name.subject, false);
      } else if (name.part == Part.SET && symbol != null && symbol.type().isText()) {
        values.put(symbol.name, typedFor(symbol, trueInputs));
      } else if (name.part != Part.TYPED) {
        boolean isYes =
            symbol != null && symbol.type() == Type.BOOL
                || trueInputs.contains(new Name(Part.WISHED_YES, name.subject));
        values.put(
            name.subject,
            !trueInputs.contains(new Name(Part.WISHED_ON, name.subject)) ? "n" : isYes ? "y" : "m");
      }
    }
    return new UserValues(values, probes, UserValues.UNSET);
  }

  private String typedFor(Symbol symbol, Set<Object> trueInputs) {
    List<String> texts = assumptions.candidatesFor(symbol);
    return texts.stream()
        .filter(text -> trueInputs.contains(new Name(Part.TYPED, symbol.name + "=" + text)))
        .findFirst()
        .orElse(texts.get(texts.size() - 1));
  }

  BacktrackingSearch.Outcome searchByBacktracking(Search.Goal goal) {
    return backtracking.run(goal.truthIn(this));
  }

  /** Adds the symbols that the goal's refutation draws on, if it finds one. */
  BacktrackingSearch.Outcome findSuspects(Search.Goal goal, SuspectSymbols suspects) {
    BacktrackingSearch.Outcome outcome = searchByBacktracking(goal);

    if (outcome == BacktrackingSearch.Outcome.REFUTED) {
      for (Object premise : backtracking.premises()) {
        Name name = (Name) premise;
        boolean isForced = name.part == Part.FORCED_ON || name.part == Part.FORCED_YES;
        (isForced ? suspects.selected : suspects.defined).add(name.subject);
      }
    }
    return outcome;
  }

  private int define(Name name) {
    Symbol symbol = assumptions.model.find(name.subject);
    return switch (name.part) {
      case SET, WISHED_ON, WISHED_YES, TYPED, PROBE_FAILS -> Simulation.INPUT;
      case ON -> definitionOf(symbol).on();
      case YES -> definitionOf(symbol).yes();
      case FORCED_ON -> symbol == null ? FALSE : super.forced(symbol).on();
      case FORCED_YES -> symbol == null ? FALSE : super.forced(symbol).yes();
    };
  }

  /** A proof from another model may ask about a symbol that this one lacks. */
  private Tri definitionOf(@Nullable Symbol symbol) {
    return symbol == null ? Tri.N : super.compute(symbol);
  }

  private int variable(Part part, String subject) {
    return circuit.variable(new Name(part, subject), part.depth);
  }

  private Tri tristate(Part on, Part yes, String subject) {
    int isOn = variable(on, subject);
    return new Tri(isOn, and(isOn, variable(yes, subject)));
  }

  @Override
  public int and(int left, int right) {
    return circuit.and(left, right);
  }

  @Override
  public void noteRivals(Collection<Integer> truths) {
    if (truths.size() > FEW_RIVALS) {
      circuit.noteRivals(truths);
    }
  }

  @Override
  public Tri compute(Symbol symbol) {
    return switch (symbol.type()) {
      case BOOL -> Tri.bool(variable(Part.ON, symbol.name));
      case TRISTATE -> tristate(Part.ON, Part.YES, symbol.name);
      default -> Tri.N;
    };
  }

  @Override
  public Tri forced(Symbol symbol) {
    return tristate(Part.FORCED_ON, Part.FORCED_YES, symbol.name);
  }

  @Override
  public Tri userValue(String name, @Nullable Symbol symbol) {
    return symbol != null && symbol.type() == Type.BOOL
        ? Tri.bool(variable(Part.WISHED_ON, name))
        : tristate(Part.WISHED_ON, Part.WISHED_YES, name);
  }

  @Override
  public int isSet(Symbol symbol) {
    return startsFromDefaults ? variable(Part.SET, symbol.name) : TRUE;
  }

  /** The last candidate is taken where no other is. */
  @Override
  public Map<String, Integer> userText(Symbol symbol) {
    List<String> texts = assumptions.candidatesFor(symbol);
    Map<String, Integer> cases = new LinkedHashMap<>();
    int undecided = TRUE;
    for (String text : texts) {
      int taken =
          cases.size() == texts.size() - 1 ? TRUE : variable(Part.TYPED, symbol.name + "=" + text);
      cases.put(text, and(undecided, taken));
      undecided = and(undecided, -taken);
    }
    return cases;
  }

  @Override
  public int probe(String key) {
    return -variable(Part.PROBE_FAILS, key);
  }

  /** A symbol's value is a variable at once, so none is ever in the making. */
  @Override
  public Tri circular() {
    throw new IllegalStateException("a variable has no operands");
  }
}
