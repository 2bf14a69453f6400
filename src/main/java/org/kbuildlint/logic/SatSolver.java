package org.kbuildlint.logic;

import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sat4j.core.VecInt;
import org.sat4j.minisat.SolverFactory;
import org.sat4j.specs.ContradictionException;
import org.sat4j.specs.IConstr;
import org.sat4j.specs.ISolver;
import org.sat4j.specs.ISolverService;
import org.sat4j.specs.IVecInt;
import org.sat4j.specs.SearchListenerAdapter;
import org.sat4j.specs.TimeoutException;

/** Sat4j, with the clauses that it is asked about. Not safe to share between threads. */
public final class SatSolver extends Clauses {

  /** Counted in conflicts, not seconds, so that every machine gives the same answers. */
  private static final int MAX_CONFLICTS = 5_000;

  /** Assumptions times variables. A core that costs more to minimize is too long to read anyway. */
  private static final int MAX_MINIMIZING_WORK = 1_000_000;

  private static final int MAX_IMPROVEMENTS = 30;
  private static final int PATIENT_CONCESSIONS = 4;

  private @Nullable ISolver sat4j;

  /** All that is required, each clause ended by 0. Sat4j is told when a question comes. */
  private final VecInt clauses = new VecInt();

  private int told;
  private int variables;
  private int toldVariables;
  private int maxVariables = Integer.MAX_VALUE;

  private final BitSet model = new BitSet();

  private boolean contradictory;
  private int conflicts;

  public SatSolver() {
    require(newVariable());
  }

  /** Sat4j, with all that has been required so far. */
  private ISolver solver() {
    if (sat4j == null) {
      sat4j = SolverFactory.newDefault();
      // Its own limit stays armed after a query, and would cut a later one short.
      sat4j.setTimeoutOnConflicts(Integer.MAX_VALUE);
      sat4j.setSearchListener(new ConflictLimit());
    }
    for (; toldVariables < variables; toldVariables++) {
      sat4j.nextFreeVarId(true);
    }
    for (VecInt clause = new VecInt(); told < clauses.size(); told++) {
      if (clauses.get(told) != 0) {
        clause.push(clauses.get(told));
        continue;
      }
      try {
        sat4j.addClause(clause);
      } catch (ContradictionException e) {
        contradictory = true;
      }
      clause.clear();
    }
    return sat4j;
  }

  /** Equal for solvers that have been told the same, and so give the same answers. */
  public Object content() {
    return IntBuffer.wrap(Arrays.copyOf(clauses.toArray(), clauses.size()));
  }

  /** To ask for more is to get a {@link LimitException}. */
  public void limitVariables(int most) {
    maxVariables = most;
  }

  private final class ConflictLimit extends SearchListenerAdapter<ISolverService> {
    private static final long serialVersionUID = 1L;

    @Override
    public void conflictFound(IConstr conflict, int decisionLevel, int trailLevel) {
      conflicts++;
    }

    /** Sat4j fails if it is stopped in the middle of a conflict, so it is stopped at a decision. */
    @Override
    public void assuming(int literal) {
      if (conflicts > MAX_CONFLICTS) {
        solver().expireTimeout();
      }
    }
  }

  @Override
  public int newVariable() {
    if (variables == maxVariables) {
      throw new LimitException("the question takes more than " + maxVariables + " variables");
    }
    return ++variables;
  }

  @Override
  public void require(int... clause) {
    for (int literal : clause) {
      clauses.push(literal);
    }
    clauses.push(0);
  }

  /**
   * Whether the assumptions can all hold.
   *
   * @throws LimitException if the search is given up
   */
  public boolean solve(Collection<Integer> assumptions) {
    ISolver solver = solver();
    if (contradictory) {
      return false;
    }
    VecInt literals = new VecInt();
    new LinkedHashSet<>(assumptions).forEach(literals::push);
    try {
      conflicts = 0;
      // Told that the queries belong together, Sat4j does not pile up a new timer for each.
      if (!solver.isSatisfiable(literals, true)) {
        return false;
      }
    } catch (TimeoutException e) {
      throw new LimitException("the solver gave up after " + MAX_CONFLICTS + " conflicts");
    }
    model.clear();
    for (int literal : solver.model()) {
      model.set(Math.abs(literal), literal > 0);
    }
    return true;
  }

  /** The literal's value in the last solution that was found. */
  public boolean holds(int literal) {
    return model.get(Math.abs(literal)) == literal > 0;
  }

  /** Those of the assumptions, just found to conflict, that the solver blames. */
  public List<Integer> core(Collection<Integer> assumptions) {
    IVecInt explanation = contradictory ? null : solver().unsatExplanation();
    Set<Integer> blamed = new HashSet<>();
    for (int i = 0; explanation != null && i < explanation.size(); i++) {
      blamed.add(Math.abs(explanation.get(i)));
    }
    return assumptions.stream().filter(literal -> blamed.contains(Math.abs(literal))).toList();
  }

  /** Shrinks conflicting assumptions until each is needed, unless that takes too long. */
  public List<Integer> minimalCore(List<Integer> conflicting) {
    List<Integer> needed = new ArrayList<>();
    List<Integer> untried =
        new ArrayList<>(solve(conflicting) ? conflicting : checkedCore(conflicting));
    while (!untried.isEmpty()
        && (long) (untried.size() + needed.size()) * variables <= MAX_MINIMIZING_WORK) {
      Integer dropped = untried.remove(untried.size() - 1);
      List<Integer> rest = Stream.concat(untried.stream(), needed.stream()).toList();
      if (solve(rest)) {
        needed.add(0, dropped);
      }
    }
    untried.addAll(needed);
    return untried;
  }

  /** Sat4j's explanation can miss an assumption, so it is checked before it is believed. */
  private List<Integer> checkedCore(List<Integer> conflicting) {
    List<Integer> blamed = core(conflicting);
    return blamed.size() == conflicting.size() || solve(blamed) ? conflicting : checkedCore(blamed);
  }

  /**
   * Improves the last solution until as few of the costs hold as can, or the search is given up.
   * The solver is spent afterwards.
   */
  public void minimize(List<Integer> costs, Collection<Integer> assumptions) {
    try {
      solveGreedily(costs, assumptions);
      int rounds = 0;
      do {
        VecInt literals = new VecInt();
        costs.forEach(literals::push);
        int paid = (int) costs.stream().filter(this::holds).count();
        if (paid == 0) {
          return;
        }
        solver().addAtMost(literals, paid - 1);
      } while (++rounds <= MAX_IMPROVEMENTS && solve(assumptions));
    } catch (ContradictionException | LimitException noBetter) {
      contradictory = true;
    }
  }

  /**
   * Starts with no cost paid, and gives in on one from each conflict. A conflict over a choice of
   * hundreds blames them all, so after a few it gives in on all that are blamed, and then takes
   * back.
   */
  private void solveGreedily(List<Integer> costs, Collection<Integer> assumptions) {
    Set<Integer> spared =
        costs.stream().map(cost -> -cost).collect(Collectors.toCollection(LinkedHashSet::new));
    int failures = 0;
    while (!solve(Stream.concat(assumptions.stream(), spared.stream()).toList())
        && !spared.isEmpty()) {
      List<Integer> blamed = core(spared);
      if (blamed.isEmpty()) {
        spared.clear();
      }
      blamed.stream()
          .limit(++failures > PATIENT_CONCESSIONS ? blamed.size() : 1)
          .forEach(spared::remove);
    }
    if (failures > PATIENT_CONCESSIONS) {
      takeBack(costs, assumptions);
    }
  }

  /** Improves the last solution until none of its costs can be spared without paying another. */
  private void takeBack(List<Integer> costs, Collection<Integer> assumptions) {
    for (int cost : costs) {
      if (holds(cost)) {
        solve(
            Stream.concat(
                    assumptions.stream(),
                    costs.stream()
                        .filter(other -> other == cost || !holds(other))
                        .map(other -> -other))
                .toList());
      }
    }
  }
}
