package org.kbuildlint.logic;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A circuit as clauses, for another program's solver. Literals are those of {@link SatSolver}. */
public final class Cnf {
  private record Operands(int low, int high) {}

  private final List<int[]> clauses = new ArrayList<>();
  private final Map<Operands, Integer> conjunctions = new HashMap<>();
  private final Map<String, Integer> names = new LinkedHashMap<>();
  private int variables;

  public Cnf() {
    require(newVariable());
  }

  public int newVariable() {
    return ++variables;
  }

  /** At least one of the literals holds. */
  public void require(int... clause) {
    clauses.add(clause);
  }

  /** A literal that holds just when both do. */
  public int and(int left, int right) {
    if (left == SatSolver.FALSE || right == SatSolver.FALSE || left == -right) {
      return SatSolver.FALSE;
    }
    if (left == SatSolver.TRUE || right == SatSolver.TRUE || left == right) {
      return left == SatSolver.TRUE ? right : left;
    }
    return conjunctions.computeIfAbsent(
        new Operands(Math.min(left, right), Math.max(left, right)),
        absent -> {
          int both = newVariable();
          require(-both, left);
          require(-both, right);
          require(both, -left, -right);
          return both;
        });
  }

  /** Gives a literal a variable of its own, as readers expect. A name keeps its first meaning. */
  public void name(String name, int literal) {
    names.computeIfAbsent(
        name,
        absent -> {
          int named = newVariable();
          require(-named, literal);
          require(named, -literal);
          return named;
        });
  }

  /** In DIMACS, with a line {@code c N NAME} for each name. */
  public void print(PrintWriter out) {
    names.forEach((name, variable) -> out.print("c " + variable + " " + name + "\n"));
    out.print("p cnf " + variables + " " + clauses.size() + "\n");
    StringBuilder line = new StringBuilder();
    for (int[] clause : clauses) {
      line.setLength(0);
      for (int literal : clause) {
        line.append(literal).append(' ');
      }
      out.append(line.append("0\n"));
    }
  }
}
