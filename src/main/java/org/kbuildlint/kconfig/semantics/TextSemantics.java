package org.kbuildlint.kconfig.semantics;

import static org.kbuildlint.kconfig.semantics.Semantics.FALSE;
import static org.kbuildlint.kconfig.semantics.Semantics.TRUE;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.kconfig.model.Symbol;
import org.kbuildlint.kconfig.model.Symbol.Line;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.kconfig.syntax.Expr;
import org.kbuildlint.kconfig.syntax.Macros;
import org.kbuildlint.kconfig.syntax.Type;

/**
 * How {@code conf} computes strings and numbers, and compares values of any type. An {@code int}
 * here is a truth value of {@link Semantics}: a constant or a solver's literal, which a minus sign
 * negates.
 */
public final class TextSemantics {
  /** Stands for a text that could be anything. */
  public static final String ANY = String.valueOf(Macros.PROBE);

  private static final int MAX_PAIRS = 20_000;

  /**
   * The value of a string or number.
   *
   * @param cases each text that it can have, and when it does
   * @param written whether it appears in the configuration
   */
  public record Text(Map<String, Integer> cases, int written) {}

  private final Semantics logic;
  private final Map<Symbol, Text> values = new HashMap<>();

  TextSemantics(Semantics logic) {
    this.logic = logic;
  }

  public Text valueOf(Symbol symbol) {
    Text value = values.get(symbol);
    if (value == null) {
      values.put(symbol, new Text(Map.of(ANY, TRUE), TRUE));
      value = compute(symbol);
      logic.noteRivals(value.cases.values());
      values.put(symbol, value);
    }
    return value;
  }

  private Text compute(Symbol symbol) {
    if (logic.assumptions.isFree(symbol.name, true)) {
      return new Text(logic.userText(symbol), logic.probe("written " + symbol.name));
    }
    Map<String, Integer> cases = new LinkedHashMap<>();
    int visible = logic.visibility(symbol).on();
    int undecided = visible == FALSE ? TRUE : -logic.and(visible, logic.isSet(symbol));
    if (undecided != TRUE) {
      add(cases, logic.userText(symbol), -undecided);
    }
    for (int i = 0; i < symbol.defaults().size() && undecided != FALSE; i++) {
      Line line = symbol.defaults().get(i);
      int applies = logic.applies(line).on();
      if (applies != FALSE) {
        Expr value = line.property().value();
        add(
            cases,
            value instanceof Expr.Probe ? logic.userText(symbol) : casesOf(value),
            logic.and(undecided, applies));
        undecided = logic.and(undecided, -applies);
      }
    }
    boolean zero =
        symbol.type().isNumber() && logic.assumptions.model.generation.numbersStartAtZero();
    add(cases, zero ? symbol.type().format(0) : "", undecided);
    return new Text(
        symbol.ranges().isEmpty() ? cases : inRange(symbol, cases), logic.or(visible, -undecided));
  }

  private void add(Map<String, Integer> cases, Map<String, Integer> more, int when) {
    more.forEach((text, truth) -> add(cases, text, logic.and(when, truth)));
  }

  private void add(Map<String, Integer> cases, String text, int when) {
    if (when != FALSE) {
      cases.merge(text, when, logic::or);
    }
  }

  /** The first range that applies moves a value outside it to the nearer bound. */
  private Map<String, Integer> inRange(Symbol symbol, Map<String, Integer> cases) {
    Map<String, Integer> result = new LinkedHashMap<>();
    int undecided = TRUE;
    for (Line line : symbol.ranges()) {
      int applies = logic.and(undecided, logic.applies(line).on());
      if (applies != FALSE) {
        Map<String, Integer> raised = clamp(symbol.type(), cases, line.property().value(), -1);
        add(result, clamp(symbol.type(), raised, line.property().upper(), 1), applies);
        undecided = logic.and(undecided, -applies);
      }
    }
    add(result, cases, undecided);
    return result;
  }

  private Map<String, Integer> clamp(
      Type type, Map<String, Integer> cases, Expr bound, int outside) {
    Type boundType = typeOf(bound).isNumber() ? typeOf(bound) : type;
    Map<String, Integer> limits = casesOf(bound);
    if ((long) cases.size() * limits.size() > MAX_PAIRS) {
      return Map.of(ANY, TRUE);
    }
    Map<String, Integer> result = new LinkedHashMap<>();
    limits.forEach(
        (limit, limitHolds) ->
            cases.forEach(
                (text, holds) -> {
                  int order =
                      Long.signum(
                          Long.compare(
                              type.parseForRange(text).orElse(0),
                              boundType.parseForRange(limit).orElse(0)));
                  String kept =
                      text.equals(ANY) || limit.equals(ANY) ? ANY : order == outside ? limit : text;
                  add(result, kept, logic.and(limitHolds, holds));
                }));
    return result;
  }

  private Type typeOf(Expr operand) {
    if (operand instanceof Expr.Ref ref) {
      Symbol symbol = logic.assumptions.model.find(ref.name());
      return symbol != null
          ? symbol.type()
          : logic.assumptions.isFree(ref.name(), false) ? Type.TRISTATE : Type.NONE;
    }
    return operand instanceof Expr.Constant constant && !constant.isTristate()
            || operand instanceof Expr.Probe
        ? Type.NONE
        : Type.TRISTATE;
  }

  /** Each text that an operand can stand for, and when it does. */
  public Map<String, Integer> casesOf(Expr operand) {
    Type type = typeOf(operand);
    if (type.isText()) {
      return valueOf(logic.assumptions.model.get(operand.toString())).cases();
    }
    if (type == Type.NONE) {
      return Map.of(
          operand instanceof Expr.Probe
              ? ANY
              : operand instanceof Expr.Constant constant ? constant.text() : operand.toString(),
          TRUE);
    }
    Tri value = logic.evaluate(operand, false);
    Map<String, Integer> cases = new LinkedHashMap<>();
    add(cases, "n", -value.on());
    add(cases, "m", logic.and(value.on(), -value.yes()));
    add(cases, "y", value.yes());
    return cases;
  }

  int compare(Expr.Compare comparison) {
    Type leftType = typeOf(comparison.left());
    Type rightType = typeOf(comparison.right());
    Map<String, Integer> lefts = casesOf(comparison.left());
    Map<String, Integer> rights = casesOf(comparison.right());
    boolean foreign =
        leftType.isSwitch() != rightType.isSwitch()
            && (isForeign(comparison.left()) || isForeign(comparison.right()));
    if (foreign || (long) lefts.size() * rights.size() > MAX_PAIRS) {
      return outcomeOf(comparison);
    }
    if (logic.assumptions.model.generation.tristates().ordersByAlphabet()) {
      leftType = comparison.left() instanceof Expr.Constant ? Type.NONE : leftType;
      rightType = comparison.right() instanceof Expr.Constant ? Type.NONE : rightType;
    }
    int holds = FALSE;
    for (var left : lefts.entrySet()) {
      for (var right : rights.entrySet()) {
        boolean open = left.getKey().equals(ANY) || right.getKey().equals(ANY);
        if (open || comparison.accepts(order(leftType, left.getKey(), rightType, right.getKey()))) {
          int both = logic.and(left.getValue(), right.getValue());
          holds = logic.or(holds, open ? logic.and(both, outcomeOf(comparison)) : both);
        }
      }
    }
    return holds;
  }

  /** A symbol that another tree declares may be of any type. */
  private boolean isForeign(Expr operand) {
    return operand instanceof Expr.Ref ref
        && logic.assumptions.model.find(ref.name()) == null
        && logic.assumptions.isFree(ref.name(), false);
  }

  private int outcomeOf(Expr.Compare comparison) {
    StringBuilder key = new StringBuilder(comparison.toString());
    comparison.forEach(
        operand -> key.append(operand instanceof Expr.Probe probe ? probe.key() : ""));
    return logic.probe(key.toString());
  }

  private static int order(Type leftType, String left, Type rightType, String right) {
    OptionalLong leftNumber = leftType.parse(left);
    OptionalLong rightNumber = rightType.parse(right);
    if (leftType == Type.STRING && rightType == Type.STRING
        || leftNumber.isEmpty()
        || rightNumber.isEmpty()) {
      return left.compareTo(right);
    }
    return leftType == Type.HEX || rightType == Type.HEX
        ? Long.compareUnsigned(leftNumber.getAsLong(), rightNumber.getAsLong())
        : Long.compare(leftNumber.getAsLong(), rightNumber.getAsLong());
  }

  /** The symbol is null if the model lacks it. */
  int hasValue(@Nullable Symbol symbol, SymbolAtom.HasValue atom) {
    if (symbol == null && logic.assumptions.isFree(atom.symbol(), false)) {
      return logic.probe(atom.toString());
    }
    if (symbol == null || !symbol.type().isText()) {
      return casesOf(new Expr.Ref(atom.symbol())).getOrDefault(atom.value(), FALSE);
    }
    Text text = valueOf(symbol);
    int open =
        text.cases().containsKey(ANY)
            ? logic.and(text.cases().get(ANY), logic.probe(atom.toString()))
            : FALSE;
    return logic.and(
        text.written(), logic.or(text.cases().getOrDefault(atom.value(), FALSE), open));
  }

  /** The symbol is null if the model lacks it. */
  int isAtLeast(@Nullable Symbol symbol, SymbolAtom.AtLeast atom) {
    int zeroReaches = atom.bound() <= 0 ? TRUE : FALSE;
    if (symbol == null && !logic.assumptions.isFree(atom.symbol(), false)) {
      return zeroReaches;
    }
    if (symbol == null || !symbol.type().isNumber()) {
      return logic.probe(atom.toString());
    }
    Text text = valueOf(symbol);
    int reaches = FALSE;
    for (var one : text.cases().entrySet()) {
      OptionalLong number = symbol.type().parse(one.getKey().isEmpty() ? "0" : one.getKey());
      boolean isOpen = number.isEmpty() || symbol.type() == Type.HEX && number.getAsLong() < 0;
      int outcome =
          isOpen ? logic.probe(atom.toString()) : number.getAsLong() >= atom.bound() ? TRUE : FALSE;
      reaches = logic.or(reaches, logic.and(one.getValue(), outcome));
    }
    return logic.or(logic.and(text.written(), reaches), logic.and(-text.written(), zeroReaches));
  }
}
