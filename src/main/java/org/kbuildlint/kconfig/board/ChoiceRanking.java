package org.kbuildlint.kconfig.board;

import static org.kbuildlint.kconfig.semantics.Semantics.FALSE;
import static org.kbuildlint.kconfig.semantics.Semantics.TRUE;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.syntax.Statement;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * Settles a choice as {@code conf} does from Linux 6.11, where the order of a defconfig's lines
 * ranks the members, and "is not set" keeps one from being the default.
 */
final class ChoiceRanking {
  private final Completion logic;
  private final Map<Symbol, Round> rounds = new HashMap<>();

  /** Offers the place to one member after another, until one takes it. */
  private final class Round {
    private final Map<Symbol, Integer> taken = new HashMap<>();
    private int undecided = TRUE;

    void offer(Symbol member, int condition) {
      int eligible =
          undecided == FALSE || condition == FALSE
              ? FALSE
              : logic.and(condition, logic.visibility(member).on());
      taken.merge(member, logic.and(undecided, eligible), logic::or);
      undecided = logic.and(undecided, -eligible);
    }

    int isTakenBy(Symbol member) {
      return taken.getOrDefault(member, FALSE);
    }
  }

  ChoiceRanking(Completion logic) {
    this.logic = logic;
  }

  /** Whether the symbol is a member of such a choice. */
  boolean decides(Symbol symbol) {
    Symbol choice = symbol.choice();
    return choice != null
        && !logic.assumptions.model.generation.choicesHaveModes()
        && choice.type() == Type.BOOL
        && !choice.is(Statement.Flag.OPTIONAL)
        && !logic.assumptions.isFree(symbol.name, true);
  }

  /** For a member that it {@link #decides}. */
  int isPicked(Symbol member) {
    Symbol choice = Objects.requireNonNull(member.choice());
    Round round = rounds.get(choice);
    if (round == null) {
      round = settle(choice);
      rounds.put(choice, round);
    }
    return round.isTakenBy(member);
  }

  private Round settle(Symbol choice) {
    List<Symbol> named = logic.requests.namedIn(choice);
    List<Symbol> others =
        choice.members().stream().filter(member -> !named.contains(member)).toList();
    Round round = new Round();
    named.stream()
        .filter(member -> logic.requests.asks(member, "y"))
        .forEach(member -> round.offer(member, TRUE));
    others.forEach(member -> round.offer(member, logic.isSetElsewhere));
    if (round.undecided != FALSE) {
      Round byDefault = defaultOf(choice);
      others.forEach(member -> round.offer(member, byDefault.isTakenBy(member)));
    }
    others.forEach(member -> round.offer(member, -logic.isSetElsewhere));
    for (int i = named.size() - 1; i >= 0; i--) {
      round.offer(named.get(i), TRUE);
    }
    return round;
  }

  private Round defaultOf(Symbol choice) {
    Round round = new Round();
    for (Symbol.Line line : choice.defaults()) {
      choice.members().stream()
          .filter(member -> member.name.equals(line.property().value().toString()))
          .forEach(member -> round.offer(member, logic.applies(line).on()));
    }
    choice.members().forEach(member -> round.offer(member, TRUE));
    return round;
  }
}
