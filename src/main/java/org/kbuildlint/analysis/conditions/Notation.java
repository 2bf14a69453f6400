package org.kbuildlint.analysis.conditions;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.logic.LimitException;

/**
 * Writes a condition on symbols as a short Kconfig expression. The text follows from its meaning
 * and the names alone, and not from the order in which its atoms were made.
 */
public final class Notation {
  private static final int MAX_TERMS = 48;
  private static final int MAX_TERMS_OF_WHOLE = 500;
  private static final int MAX_MEAN_LITERALS = 40;
  private static final String CUT = "...";
  private static final Pattern RELATION = Pattern.compile("!=|>=|=|<");
  private static final Map<String, String> OPPOSITES =
      Map.of("=", "!=", "!=", "=", "<", ">=", ">=", "<");

  /** Some conjunctions of literals that each meet a condition, and whether they are all that do. */
  private record Cover(List<List<String>> terms, boolean isWhole) {}

  private Notation() {}

  /** For people to read: a long one is cut short, and ends in dots. */
  public static String of(Condition condition, Conditions conditions) {
    return within(MAX_TERMS, condition, conditions);
  }

  /** For programs. It is cut short only if it has hundreds of alternatives, and as many clauses. */
  public static String whole(Condition condition, Conditions conditions) {
    String brief = of(condition, conditions);
    return brief.endsWith(CUT) ? within(MAX_TERMS_OF_WHOLE, condition, conditions) : brief;
  }

  /**
   * Alternatives multiply where nested folders are each entered in several ways. The ways to fail
   * only add up there, so such a condition is written as clauses.
   */
  private static String within(int maxTerms, Condition condition, Conditions conditions) {
    if (condition.isConstant()) {
      return condition.isTrue() ? "y" : "n";
    }
    try {
      Cover ways = cover(maxTerms, condition, conditions);
      if (ways.isWhole) {
        return factored(ways.terms);
      }
      Cover failures = cover(maxTerms, condition.not(), conditions);
      return failures.isWhole ? clauses(failures.terms) : factored(ways.terms) + " || " + CUT;
    } catch (LimitException e) {
      return CUT;
    }
  }

  private static Cover cover(int maxTerms, Condition condition, Conditions conditions) {
    Condition meaningless = meaningless(condition, conditions);
    Condition wanted = condition.andNot(meaningless);
    Condition limit = condition.or(meaningless);
    List<Map<SymbolAtom, Boolean>> terms = new ArrayList<>();
    Condition rest = wanted;
    int literals = 0;
    while (!rest.isFalse() && terms.size() < maxTerms && literals < maxTerms * MAX_MEAN_LITERALS) {
      Map<SymbolAtom, Boolean> term = widest(firstWayToMeet(rest, limit), limit);
      terms.add(term);
      literals += term.size();
      rest = rest.andNot(conjunction(term, conditions));
    }
    return new Cover(
        (rest.isFalse() ? withoutSpare(terms, wanted, conditions) : terms)
            .stream()
                .map(Notation::spell)
                .sorted(Comparator.comparing(term -> String.join(" ", term).replace("!", "")))
                .toList(),
        rest.isFalse());
  }

  /** That none of the terms holds. */
  private static String clauses(List<List<String>> terms) {
    return terms.stream()
        .map(term -> term.stream().map(Notation::opposite).toList())
        .map(any -> any.size() == 1 ? any.get(0) : "(" + String.join(" || ", any) + ")")
        .collect(Collectors.joining(" && "));
  }

  private static String opposite(String literal) {
    Matcher relation = RELATION.matcher(literal);
    if (relation.find()) {
      return relation.replaceFirst(OPPOSITES.get(relation.group()));
    }
    return literal.startsWith("!") ? literal.substring(1) : "!" + literal;
  }

  /** What no configuration says: that a symbol has a value while it is off, or has two. */
  private static Condition meaningless(Condition condition, Conditions conditions) {
    Condition meaningless = Condition.FALSE;
    Map<String, Condition> hasOther = new HashMap<>();
    for (SymbolAtom atom : SymbolAtom.in(condition)) {
      boolean mayHoldWhileOff = atom instanceof SymbolAtom.AtLeast least && least.bound() <= 0;
      if (!(atom instanceof SymbolAtom.Enabled) && !mayHoldWhileOff) {
        Condition barred = conditions.of(new SymbolAtom.Enabled(atom.symbol())).not();
        if (atom instanceof SymbolAtom.HasValue) {
          barred = barred.or(hasOther.getOrDefault(atom.symbol(), Condition.FALSE));
          hasOther.merge(atom.symbol(), conditions.of(atom), Condition::or);
        }
        meaningless = meaningless.or(conditions.of(atom).and(barred));
      }
    }
    return meaningless;
  }

  /**
   * A value for each atom of the two, by name, which is true wherever that still meets the first.
   */
  private static Map<SymbolAtom, Boolean> firstWayToMeet(Condition rest, Condition limit) {
    Map<SymbolAtom, Boolean> term = new LinkedHashMap<>();
    Set<SymbolAtom> atoms = new TreeSet<>(SymbolAtom.BY_NAME);
    atoms.addAll(SymbolAtom.in(rest));
    atoms.addAll(SymbolAtom.in(limit));
    for (SymbolAtom atom : atoms) {
      term.put(atom, true);
      term.put(atom, leadsTo(Condition.TRUE, rest, term, new HashSet<>()));
    }
    return term;
  }

  /** The term, less every demand that is not needed to stay within the limit. */
  private static Map<SymbolAtom, Boolean> widest(Map<SymbolAtom, Boolean> term, Condition limit) {
    Map<SymbolAtom, Boolean> needed = new HashMap<>(term);
    List<SymbolAtom> leastWantedFirst =
        term.keySet().stream()
            .sorted(
                Comparator.comparing((SymbolAtom atom) -> atom instanceof SymbolAtom.Enabled)
                    .thenComparing(term::get))
            .toList();
    for (SymbolAtom atom : leastWantedFirst) {
      boolean value = needed.remove(atom);
      if (leadsTo(Condition.FALSE, limit, needed, new HashSet<>())) {
        needed.put(atom, value);
      }
    }
    return needed;
  }

  /** Whether some way to fill in the term gives the condition this constant value. */
  private static boolean leadsTo(
      Condition end, Condition condition, Map<SymbolAtom, Boolean> term, Set<Condition> seen) {
    if (condition.isConstant() || !seen.add(condition)) {
      return condition == end;
    }
    Boolean value = term.get(condition.atom());
    return value != null
        ? leadsTo(end, condition.when(value), term, seen)
        : leadsTo(end, condition.when(true), term, seen)
            || leadsTo(end, condition.when(false), term, seen);
  }

  /** Later terms may cover all that an earlier one was found for. */
  private static List<Map<SymbolAtom, Boolean>> withoutSpare(
      List<Map<SymbolAtom, Boolean>> terms, Condition wanted, Conditions conditions) {
    if (terms.size() < 2) {
      return terms;
    }
    List<Map<SymbolAtom, Boolean>> kept = new ArrayList<>(terms);
    for (Map<SymbolAtom, Boolean> term : terms) {
      Condition own = wanted.and(conjunction(term, conditions));
      for (Map<SymbolAtom, Boolean> other : kept) {
        own = other == term ? own : own.andNot(conjunction(other, conditions));
      }
      if (own.isFalse()) {
        kept.remove(term);
      }
    }
    return kept;
  }

  private static Condition conjunction(Map<SymbolAtom, Boolean> term, Conditions conditions) {
    return Condition.allOf(
        term.entrySet().stream()
            .map(
                literal ->
                    literal.getValue()
                        ? conditions.of(literal.getKey())
                        : conditions.of(literal.getKey()).not()));
  }

  private static List<String> spell(Map<SymbolAtom, Boolean> term) {
    List<String> literals = new ArrayList<>();
    for (SymbolAtom atom : term.keySet().stream().sorted(SymbolAtom.BY_NAME).toList()) {
      String symbol = atom.symbol();
      boolean value = term.getOrDefault(atom, false);
      boolean isModule =
          term.getOrDefault(new SymbolAtom.Enabled(symbol), false)
              && !term.getOrDefault(new SymbolAtom.BuiltIn(symbol), true);
      if (atom instanceof SymbolAtom.HasValue has) {
        literals.add(symbol + (value ? "=\"" : "!=\"") + has.value() + '"');
      } else if (atom instanceof SymbolAtom.AtLeast least) {
        literals.add(symbol + (value ? ">=" : "<") + least.bound());
      } else if (atom instanceof SymbolAtom.BuiltIn) {
        literals.add(symbol + (value ? "=y" : isModule ? "=m" : "!=y"));
      } else if (!isModule && !(value && term.containsKey(new SymbolAtom.BuiltIn(symbol)))) {
        literals.add(value ? symbol : "!" + symbol);
      }
    }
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
