package org.kbuildlint.kconfig.board;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.semantics.ModelAssumptions;
import org.kbuildlint.kconfig.semantics.Semantics;
import org.kbuildlint.kconfig.semantics.TextSemantics;
import org.kbuildlint.kconfig.semantics.Tri;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * The configuration that {@code conf} completes from some requests. Every toolchain test is
 * unknown, and what is known spreads: a value that comes out known is that of every toolchain.
 */
class Completion extends Semantics {
  static final int UNKNOWN = 0;
  private static final Tri ANY = new Tri(UNKNOWN, UNKNOWN);

  final Requests requests;

  /** Whether the user asks anything of a symbol that no line names. A fragment's base may. */
  final int isSetElsewhere;

  private final ChoiceRanking picks = new ChoiceRanking(this);

  Completion(ModelAssumptions assumptions, Requests requests, boolean hasUnknownBase) {
    super(assumptions);
    this.requests = requests;
    this.isSetElsewhere = hasUnknownBase ? UNKNOWN : FALSE;
  }

  /** One in which every toolchain test has the given outcome. */
  static Completion withEveryTest(
      int outcome, ModelAssumptions assumptions, Requests requests, boolean hasUnknownBase) {
    return new Completion(assumptions, requests, hasUnknownBase) {
      @Override
      public int probe(String key) {
        return outcome;
      }
    };
  }

  @Override
  public int and(int left, int right) {
    return Math.min(left, right);
  }

  @Override
  public Tri compute(Symbol symbol) {
    return picks.decides(symbol) ? Tri.bool(picks.isPicked(symbol)) : super.compute(symbol);
  }

  @Override
  public Tri userValue(String name, @Nullable Symbol symbol) {
    if (symbol == null) {
      return requests.of(name).map(request -> Tri.of(request.value())).orElse(ANY);
    }
    if (symbol.choice() != null && requests.of(name).isPresent()) {
      return userValueForMember(
          symbol.choice(), symbol, Tri.of(requests.of(name).orElseThrow().value()));
    }
    Optional<Tri> userValue = requests.userValueFor(symbol).map(Tri::of);
    if (!symbol.isChoice()) {
      return userValue.orElse(ANY);
    }
    return isSetElsewhere == FALSE
        ? userValue.orElse(Tri.N)
        : userValue.filter(Tri::isY).orElse(ANY);
  }

  /**
   * A choice with modes takes the last member that was set to y, even if a later line unsets it.
   * Each member's own value counts only while the choice is m.
   */
  private Tri userValueForMember(Symbol choice, Symbol member, Tri own) {
    if (!requests.isLastPick(member)) {
      return new Tri(own.on(), FALSE);
    }
    return own.isY() ? own : choose(valueOf(choice).yes(), Tri.Y, own);
  }

  @Override
  public int isSet(Symbol symbol) {
    Optional<Requests.Request> request = requests.of(symbol.name);
    if (request.isEmpty()) {
      return isSetElsewhere;
    }
    boolean mayBeDropped =
        symbol.type().isNumber() && assumptions.model.generation.reading().dropsOutOfRange();
    return mayBeDropped ? isInRange(symbol, request.get().value()) : TRUE;
  }

  /** Only the first range that applies counts. */
  int isInRange(Symbol symbol, String text) {
    OptionalLong number = symbol.type().parseForRange(text);
    int fits = FALSE;
    int undecided = TRUE;
    for (Line range : symbol.ranges()) {
      int applies = applies(range).on();
      OptionalLong lower = numberOf(range.property().value(), symbol);
      OptionalLong upper = numberOf(range.property().upper(), symbol);
      int within = UNKNOWN;
      if (number.isPresent() && lower.isPresent() && upper.isPresent()) {
        within =
            lower.getAsLong() <= number.getAsLong() && number.getAsLong() <= upper.getAsLong()
                ? TRUE
                : FALSE;
      }
      fits = or(fits, and(and(undecided, applies), within));
      undecided = and(undecided, -applies);
    }
    return or(fits, undecided);
  }

  private OptionalLong numberOf(Expr bound, Symbol bounded) {
    Set<String> cases = texts.casesOf(bound).keySet();
    Symbol other = assumptions.model.find(bound.toString());
    Symbol typed = other != null && other.type().isNumber() ? other : bounded;
    return cases.size() == 1
        ? typed.type().parseForRange(cases.iterator().next())
        : OptionalLong.empty();
  }

  /** What a {@code .config} records of its toolchain says nothing about the next build's. */
  @Override
  public Map<String, Integer> userText(Symbol symbol) {
    return Map.of(
        requests
            .of(symbol.name)
            .filter(request -> !symbol.prompts().isEmpty())
            .map(Requests.Request::value)
            .orElse(TextSemantics.ANY),
        TRUE);
  }

  @Override
  public int probe(String key) {
    return UNKNOWN;
  }

  @Override
  public Tri circular() {
    return ANY;
  }

  /** The letter or the text, if it is known. A string or number that is not written is n. */
  Optional<String> knownValueOf(Symbol symbol) {
    if (symbol.type().isSwitch()) {
      Tri value = valueOf(symbol);
      return value.on() == UNKNOWN || value.on() == TRUE && value.yes() == UNKNOWN
          ? Optional.empty()
          : Optional.of(value.letter());
    }
    TextSemantics.Text text = texts.valueOf(symbol);
    if (text.written() == FALSE) {
      return Optional.of("n");
    }
    return text.cases().keySet().stream()
        .filter(
            only ->
                text.written() == TRUE
                    && text.cases().size() == 1
                    && !only.contains(TextSemantics.ANY))
        .findFirst();
  }

  /** False only if the symbol lacks the value with every toolchain. */
  boolean mayHave(Symbol symbol, String wanted) {
    if (symbol.type().isSwitch()) {
      Tri value = valueOf(symbol);
      return switch (wanted) {
        case "y" -> value.yes() != FALSE;
        case "m" -> value.on() != FALSE && value.yes() != TRUE && symbol.type() == Type.TRISTATE;
        case "n", "" -> value.on() != TRUE;
        default -> false;
      };
    }
    TextSemantics.Text text = texts.valueOf(symbol);
    boolean asksNothing = wanted.isEmpty() || wanted.equals("n");
    if (asksNothing && (text.written() != TRUE || text.cases().containsKey(""))) {
      return true;
    }
    OptionalLong number =
        symbol.type().isNumber() ? symbol.type().parse(wanted) : OptionalLong.empty();
    return text.written() != FALSE
        && text.cases().keySet().stream()
            .anyMatch(
                one ->
                    one.equals(wanted)
                        || one.contains(TextSemantics.ANY)
                        || number.isPresent() && number.equals(symbol.type().parse(one)));
  }
}
