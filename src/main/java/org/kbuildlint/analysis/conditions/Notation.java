package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.LimitException;

/** Writes a condition on symbols as a short Kconfig expression. */
public final class Notation {
  private static final int MAX_TERMS = 48;

  private Notation() {}

  public static String of(Condition condition, Conditions conditions) {
    if (condition.isConstant()) {
      return condition.isTrue() ? "y" : "n";
    }
    try {
      Condition meaningless = meaningless(condition, conditions);
      List<List<String>> terms = new ArrayList<>();
      Condition rest = condition.andNot(meaningless);
      while (!rest.isFalse() && terms.size() < MAX_TERMS) {
        Map<Atom, Boolean> term = widest(rest, condition.or(meaningless), conditions);
        terms.add(spell(term));
        rest = rest.andNot(conjunction(term, conditions));
      }
      return factored(terms) + (rest.isFalse() ? "" : " || ...");
    } catch (LimitException e) {
      return "...";
    }
  }

  /** What no configuration says: that a symbol has a value while it is off, or has two. */
  private static Condition meaningless(Condition condition, Conditions conditions) {
    Condition meaningless = Condition.FALSE;
    Map<String, Condition> hasOther = new HashMap<>();
    for (Atom atom : condition.atoms()) {
      if (atom instanceof SymbolAtom symbol && !(atom instanceof SymbolAtom.Enabled)) {
        Condition barred = conditions.of(new SymbolAtom.Enabled(symbol.symbol())).not();
        if (atom instanceof SymbolAtom.HasValue) {
          barred = barred.or(hasOther.getOrDefault(symbol.symbol(), Condition.FALSE));
          hasOther.merge(symbol.symbol(), conditions.of(atom), Condition::or);
        }
        meaningless = meaningless.or(conditions.of(atom).and(barred));
      }
    }
    return meaningless;
  }

  /**
   * One way to meet {@code rest}, less every demand that is not needed to stay within the limit.
   */
  private static Map<Atom, Boolean> widest(Condition rest, Condition limit, Conditions conditions) {
    Map<Atom, Boolean> term = new LinkedHashMap<>();
    for (Condition at = rest; !at.isTrue(); ) {
      boolean value = !at.when(true).isFalse();
      term.put(at.atom(), value);
      at = at.when(value);
    }
    for (Atom atom :
        term.keySet().stream()
            .sorted(Comparator.comparing(one -> one instanceof SymbolAtom.Enabled))
            .toList()) {
      Map<Atom, Boolean> without = new LinkedHashMap<>(term);
      without.remove(atom);
      term = isWithin(limit, without, new HashSet<>()) ? without : term;
    }
    return term;
  }

  private static boolean isWithin(
      Condition limit, Map<Atom, Boolean> term, Set<Condition> checked) {
    if (limit.isConstant() || !checked.add(limit)) {
      return !limit.isFalse();
    }
    Boolean value = term.get(limit.atom());
    return value != null
        ? isWithin(limit.when(value), term, checked)
        : isWithin(limit.when(true), term, checked) && isWithin(limit.when(false), term, checked);
  }

  private static Condition conjunction(Map<Atom, Boolean> term, Conditions conditions) {
    Condition all = Condition.TRUE;
    for (var literal : term.entrySet()) {
      all =
          all.and(
              literal.getValue()
                  ? conditions.of(literal.getKey())
                  : conditions.of(literal.getKey()).not());
    }
    return all;
  }

  /** Older atoms come first, which puts a folder's gate before those inside it. */
  private static List<String> spell(Map<Atom, Boolean> term) {
    LinkedList<String> literals = new LinkedList<>();
    term.forEach(
        (atom, value) -> {
          String symbol = ((SymbolAtom) atom).symbol();
          boolean isModule =
              term.getOrDefault(new SymbolAtom.Enabled(symbol), false)
                  && !term.getOrDefault(new SymbolAtom.BuiltIn(symbol), true);
          if (atom instanceof SymbolAtom.HasValue has) {
            literals.addFirst(symbol + (value ? "=\"" : "!=\"") + has.value() + '"');
          } else if (atom instanceof SymbolAtom.BuiltIn) {
            literals.addFirst(symbol + (value ? "=y" : isModule ? "=m" : "!=y"));
          } else if (!isModule && !(value && term.containsKey(new SymbolAtom.BuiltIn(symbol)))) {
            literals.addFirst(value ? symbol : "!" + symbol);
          }
        });
    return literals;
  }

  /** Takes the most common literal out of the terms that have it, again and again. */
  private static String factored(List<List<String>> terms) {
    if (terms.isEmpty() || terms.stream().anyMatch(List::isEmpty)) {
      return terms.isEmpty() ? "n" : "y";
    }
    Map<String, Integer> counts = new LinkedHashMap<>();
    terms.forEach(term -> term.forEach(literal -> counts.merge(literal, 1, Integer::sum)));
    String common = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    List<List<String>> with =
        terms.stream()
            .filter(term -> term.contains(common))
            .map(term -> term.stream().filter(literal -> !literal.equals(common)).toList())
            .toList();
    List<List<String>> without = terms.stream().filter(term -> !term.contains(common)).toList();
    String inner = factored(with);
    boolean needsBrackets =
        with.size() > 1
            && with.get(0).stream()
                .noneMatch(literal -> with.stream().allMatch(term -> term.contains(literal)));
    String first =
        inner.equals("y") ? common : common + " && " + (needsBrackets ? "(" + inner + ")" : inner);
    return without.isEmpty() ? first : first + " || " + factored(without);
  }
}
