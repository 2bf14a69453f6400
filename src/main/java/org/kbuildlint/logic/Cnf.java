package org.kbuildlint.logic;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Clauses with named variables, for another program's solver. */
public final class Cnf extends Clauses {

  private final List<int[]> clauses = new ArrayList<>();

  private final Map<String, Integer> names = new LinkedHashMap<>();
  private int variables;

  public Cnf() {
    require(newVariable());
  }

  @Override
  public int newVariable() {
    return ++variables;
  }

  @Override
  public void require(int... clause) {
    clauses.add(clause);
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
