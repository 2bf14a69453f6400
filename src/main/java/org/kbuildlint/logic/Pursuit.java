package org.kbuildlint.logic;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.kbuildlint.logic.Proof.Fact;

/**
 * Decides whether some inputs make a literal of a large circuit hold, and shows the solver as
 * little of it as will do. The solver proposes inputs, and a {@link Simulation} tries them. If they
 * fail, the solver is told the implications on the way to where it went wrong. So inputs that pass
 * are a true witness, and implications that conflict are a proof.
 */
public final class Pursuit {
  /** How a pursuit ends. */
  public enum Outcome {
    MET,
    REFUTED,
    /** The definitions are circular, or the question is too hard for this method. */
    OPEN
  }

  private static final int MAX_ROUNDS = 200;
  private static final int MAX_GLANCED = 100;

  /** Until this round, each looks into four times as many alternatives as the one before. */
  private static final int LAST_WIDENING = 10;

  /** Of the conjuncts that hold already, this many are told too. They often fail a round later. */
  private static final int SPARE_CONJUNCTS = 8;

  private final Simulation simulation;
  private final Circuit circuit;
  private final int goal;
  private final boolean keepsProof;
  private final SatSolver solver = SatSolver.steered();
  private final Map<Integer, Integer> variables = new HashMap<>();
  private final List<Integer> inputs = new ArrayList<>();

  /** By literal: those that the solver has been told follow from it, or one of which does. */
  private final Map<Integer, Set<Integer>> told = new HashMap<>();

  /** By the assumption that puts each in force. */
  private final Map<Integer, Fact> facts = new LinkedHashMap<>();

  /** By rivalry: what holds if any of the rivals does that the solver knows of. */
  private final Map<Integer, Integer> anyRival = new HashMap<>();

  private final Set<Integer> pursued = new HashSet<>();
  private boolean hasNews;
  private int spareConjuncts;

  /** How many second operands of disjunctions this round may still look into. */
  private int alternatives;

  /** Keeping a {@link #proof} costs time, and pays where the goal is likely to be refuted again. */
  public Pursuit(Simulation simulation, int goal, boolean keepsProof) {
    this.keepsProof = keepsProof;
    this.simulation = simulation;
    this.circuit = simulation.circuit;
    this.goal = goal;
  }

  public Outcome run() {
    try {
      if (simulation.holds(goal)) {
        return Outcome.MET;
      }
      simulation.clearInputs();
      if (keepsProof) {
        glance(goal, true);
        if (!solver.solve(assumptions())) {
          return refutation();
        }
      }
      for (int round = 0; !simulation.holds(goal); round++) {

        pursued.clear();
        hasNews = round == 0;
        alternatives = round < 2 ? 0 : 1 << 2 * Math.min(round - 1, LAST_WIDENING);
        pursue(goal);
        if (!hasNews || round == MAX_ROUNDS) {
          return Outcome.OPEN;
        }
        if (!solver.solve(assumptions())) {
          return refutation();
        }
        inputs.forEach(input -> simulation.set(input, solver.holds(inSolver(input))));
      }
      return Outcome.MET;
    } catch (LimitException e) {
      return Outcome.OPEN;
    }
  }

  private Outcome refutation() {
    return isCircular(goal, new HashMap<>()) ? Outcome.OPEN : Outcome.REFUTED;
  }

  /** For a goal that has been refuted by a pursuit that keeps its proof. */
  public Proof proof() {
    List<Integer> needed;
    try {
      needed = solver.checkedCore(assumptions());
    } catch (LimitException e) {
      needed = assumptions();
    }
    return new Proof(
        circuit, goal, needed.stream().flatMap(one -> Stream.ofNullable(facts.get(one))).toList());
  }

  private List<Integer> assumptions() {
    List<Integer> assumptions = new ArrayList<>(facts.keySet());
    assumptions.add(inSolver(goal));
    return assumptions;
  }

  /**
   * Tells the solver the goal and the definitions of its own variables, whatever their values. Most
   * proofs need no more, while the way down to the inputs is long.
   */
  private void glance(int literal, boolean isOfGoal) {
    if (pursued.size() > MAX_GLANCED || !pursued.add(literal)) {
      return;
    }
    if (circuit.isConjunction(-literal)) {
      tellEither(literal);
      glance(-circuit.shallowOperand(-literal), isOfGoal);
      glance(-circuit.deepOperand(-literal), isOfGoal);
    } else if (circuit.isConjunction(literal) || isOfGoal && Math.abs(literal) != SatSolver.TRUE) {
      for (int conjunct : tellConjuncts(literal, MAX_GLANCED)) {
        glance(conjunct, isOfGoal && circuit.isConjunction(literal));
      }
    }
  }

  /** Tells the solver why a literal fails, down to the inputs that would make it hold. */
  private void pursue(int wanted) {
    if (wanted == SatSolver.FALSE || simulation.holds(wanted) || !pursued.add(wanted)) {
      return;
    }
    solver.prefer(inSolver(wanted));
    if (circuit.isConjunction(-wanted)) {
      pursueEither(wanted, -circuit.shallowOperand(-wanted), -circuit.deepOperand(-wanted));
    } else {
      tellConjuncts(wanted, SPARE_CONJUNCTS).forEach(this::pursue);
    }
  }

  /** Those of a conjunction or a definition that fail, and so many more. An input has none. */
  private Set<Integer> tellConjuncts(int literal, int spare) {
    Set<Integer> conjuncts = new LinkedHashSet<>();
    spareConjuncts = spare;
    if (circuit.isConjunction(literal)) {
      collectOperands(literal, conjuncts, new HashSet<>());
    } else if (simulation.meaningOf(literal) != Simulation.INPUT) {
      collectConjuncts(simulation.meaningOf(literal), conjuncts, new HashSet<>());
    }
    conjuncts.forEach(conjunct -> tellImplication(literal, conjunct));
    return conjuncts;
  }

  private void collectConjuncts(int literal, Set<Integer> conjuncts, Set<Integer> seen) {
    if (simulation.holds(literal) && --spareConjuncts < 0) {
      return;
    }
    if (!circuit.isConjunction(literal) || circuit.hasRivals(literal)) {
      conjuncts.add(literal);
    } else if (seen.add(literal)) {
      collectOperands(literal, conjuncts, seen);
    }
  }

  private void collectOperands(int conjunction, Set<Integer> conjuncts, Set<Integer> seen) {
    collectConjuncts(circuit.shallowOperand(conjunction), conjuncts, seen);
    collectConjuncts(circuit.deepOperand(conjunction), conjuncts, seen);
  }

  private void tellImplication(int premise, int consequence) {
    if (!told.computeIfAbsent(premise, absent -> new HashSet<>()).add(consequence)) {
      return;
    }
    hasNews = true;
    if (!keepsProof || circuit.isConjunction(premise)) {
      solver.require(-inSolver(premise), inSolver(consequence));
    } else {
      int inForce = solver.newVariable();
      facts.put(inForce, new Fact(premise, consequence));
      solver.require(-inForce, -inSolver(premise), inSolver(consequence));
    }
  }

  /** It goes first the way that the solver took, if that has had its say. */
  private void pursueEither(int wanted, int shallow, int deep) {
    boolean startsDeep =
        !tellEither(wanted) && solver.holds(inSolver(wanted)) && !solver.holds(inSolver(shallow));
    pursue(startsDeep ? deep : shallow);
    if (--alternatives >= 0) {
      pursue(startsDeep ? shallow : deep);
    }
  }

  /** Returns whether the disjunction is new to the solver. */
  private boolean tellEither(int disjunction) {
    int shallow = -circuit.shallowOperand(-disjunction);
    int deep = -circuit.deepOperand(-disjunction);
    boolean isNew = told.putIfAbsent(disjunction, Set.of(shallow, deep)) == null;
    if (isNew) {
      hasNews = true;
      solver.require(-inSolver(disjunction), inSolver(shallow), inSolver(deep));
    }
    return isNew;
  }

  /** What the solver knows nothing about, it had best leave as it is. */
  private int inSolver(int literal) {
    int node = Math.abs(literal);
    if (node == SatSolver.TRUE) {
      return literal;
    }
    Integer variable = variables.get(node);
    if (variable == null) {
      variable = solver.newVariable();
      variables.put(node, variable);
      solver.prefer(simulation.holds(node) ? variable : -variable);
      if (!circuit.isConjunction(node) && simulation.meaningOf(node) == Simulation.INPUT) {
        inputs.add(node);
      }
      tellRivals(node, variable);
      tellRivals(-node, -variable);
    }
    return Integer.signum(literal) * variable;
  }

  private void tellRivals(int literal, int inSolver) {
    if (circuit.hasRivals(literal)) {
      int any = solver.newVariable();
      int earlier = anyRival.getOrDefault(circuit.rivalryOf(literal), SatSolver.FALSE);
      anyRival.put(circuit.rivalryOf(literal), any);
      solver.require(-earlier, -inSolver);
      solver.require(-earlier, any);
      solver.require(-inSolver, any);
    }
  }

  /**
   * Definitions that rest on each other may conflict whatever the goal is, which proves nothing.
   */
  private boolean isCircular(int literal, Map<Integer, Boolean> isOnPath) {
    int node = Math.abs(literal);
    Boolean known = isOnPath.putIfAbsent(node, true);
    if (known != null) {
      return known;
    }
    for (int premise : new int[] {node, -node}) {
      for (int next : told.getOrDefault(premise, Set.of())) {
        if (isCircular(next, isOnPath)) {
          return true;
        }
      }
    }
    isOnPath.put(node, false);
    return false;
  }
}
