package org.kbuildlint.kconfig.solve;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.syntax.Type;
import org.kbuildlint.logic.Clauses;

/**
 * Kconfig's semantics over clauses. What the user asks for and what the toolchain answers are free
 * variables, so each solution is a configuration that {@code conf} leaves as it is.
 */
abstract class ClauseSemantics extends Semantics {
  final Map<String, Tri> switches = new LinkedHashMap<>();
  final Map<Symbol, Map<String, Integer>> typed = new LinkedHashMap<>();
  final Map<String, Integer> probes = new LinkedHashMap<>();
  private final Clauses clauses;

  ClauseSemantics(ModelAssumptions assumptions, Clauses clauses) {
    super(assumptions);
    this.clauses = clauses;
  }

  final Tri anyValue() {
    int on = clauses.newVariable();
    return new Tri(on, and(on, clauses.newVariable()));
  }

  @Override
  public final int and(int left, int right) {
    return clauses.and(left, right);
  }

  @Override
  public Tri userValue(String name, @Nullable Symbol symbol) {
    return switches.computeIfAbsent(
        name,
        absent ->
            symbol != null && symbol.type() == Type.BOOL
                ? Tri.bool(clauses.newVariable())
                : anyValue());
  }

  @Override
  public int isSet(Symbol symbol) {
    return TRUE;
  }

  List<String> candidatesFor(Symbol symbol) {
    return assumptions.candidatesFor(symbol);
  }

  @Override
  public final Map<String, Integer> userText(Symbol symbol) {
    return typed.computeIfAbsent(symbol, absent -> oneOf(candidatesFor(symbol)));
  }

  /** A solver tries false first, so the negated variables make it prefer the first text. */
  private Map<String, Integer> oneOf(List<String> texts) {
    Map<String, Integer> cases = new LinkedHashMap<>();
    int undecided = TRUE;
    for (String text : texts) {
      int taken = cases.size() == texts.size() - 1 ? TRUE : -clauses.newVariable();
      cases.put(text, and(undecided, taken));
      undecided = and(undecided, -taken);
    }
    return cases;
  }

  @Override
  public final int probe(String key) {
    return probes.computeIfAbsent(key, absent -> -clauses.newVariable());
  }

  @Override
  public final Tri circular() {
    return anyValue();
  }
}
