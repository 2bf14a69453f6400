package org.kbuildlint.preprocessor;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;

/**
 * Parses the operand of an {@code #if}. What fits no grammar may do so once macros are expanded.
 */
final class ExprParser {

  private static final Pattern NUMBER =
      Pattern.compile("(?i)(?:0x([\\da-f]++)|0b([01]++)|(0[0-7]*+)|([1-9]\\d*+))[ul]{0,3}");
  private static final int[] RADIXES = {16, 2, 8, 10};

  /** The operators that make a negative value, or treat one otherwise if it is unsigned. */
  private static final Set<String> SHOW_SIGN =
      Set.of("-", "~", "<", ">", "<=", ">=", "/", "%", ">>");

  private static final int MAX_TOKENS = 4000;
  private static final int MAX_DEPTH = 200;

  private final List<String> tokens;
  private int at;
  private int depth;
  private boolean failed;

  private ExprParser(List<String> tokens) {
    this.tokens = tokens;
  }

  /** The text has no comments. */
  static Expr parse(String text) {
    List<String> tokens = CLexer.tokensOf(text);
    if (tokens.size() > MAX_TOKENS || mayWrapAround(tokens)) {
      return new Expr.Opaque(text);
    }
    ExprParser parser = new ExprParser(tokens);
    Expr expr = parser.choice();
    return parser.failed || parser.at < tokens.size() ? new Expr.Opaque(text) : expr;
  }

  /**
   * Signed arithmetic gives what unsigned does, as long as no value is negative. A macro may be.
   */
  private static boolean mayWrapAround(List<String> tokens) {
    return tokens.stream().anyMatch(SHOW_SIGN::contains)
        && tokens.stream()
            .anyMatch(
                token ->
                    Character.isDigit(token.charAt(0)) && StringUtils.containsAny(token, 'u', 'U'));
  }

  private String peek() {
    return at < tokens.size() && !failed ? tokens.get(at) : "";
  }

  private String next() {
    String token = peek();
    failed |= token.isEmpty();
    at++;
    return token;
  }

  private boolean accept(String token) {
    boolean isNext = peek().equals(token);
    at += isNext ? 1 : 0;
    return isNext;
  }

  private void expect(String token) {
    failed |= !accept(token);
  }

  private Expr choice() {
    Expr test = binary(1);
    if (!accept("?")) {
      return test;
    }
    Expr then = choice();
    expect(":");
    return new Expr.Choice(test, then, choice());
  }

  private Expr binary(int least) {
    Expr left = unary();
    while (true) {
      Optional<Operator> operator = Operator.spelt(peek()).filter(one -> one.precedence() >= least);
      if (operator.isEmpty()) {
        return left;
      }
      at++;
      left = new Expr.Binary(operator.get(), left, binary(operator.get().precedence() + 1));
    }
  }

  private Expr unary() {
    failed |= ++depth > MAX_DEPTH;
    String token = next();
    Expr expr =
        switch (token) {
          case "" -> Expr.Literal.ZERO;
          case "!" -> Expr.not(unary());
          case "+" -> unary();
          case "-" -> new Expr.Binary(Operator.MINUS, Expr.Literal.ZERO, unary());
          case "~" -> new Expr.Binary(Operator.BIT_XOR, unary(), new Expr.Literal(-1));
          case "(" -> bracketed();
          case "defined" -> defined();
          default -> isName(token) ? named(token) : constant(token);
        };
    depth--;
    return expr;
  }

  private Expr bracketed() {
    Expr inner = choice();
    while (accept(",")) {
      inner = choice();
    }
    expect(")");
    return inner;
  }

  private Expr defined() {
    boolean hasBrackets = accept("(");
    String name = next();
    failed |= !isName(name);
    if (hasBrackets) {
      expect(")");
    }
    return new MacroQuery(MacroQuery.Kind.DEFINED, name);
  }

  private Expr named(String name) {
    if (!accept("(")) {
      return new MacroQuery(MacroQuery.Kind.VALUE, name);
    }
    int first = at;
    for (int open = 1; open > 0 && !failed; ) {
      String token = next();
      open += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
    }
    // A stage's prefix makes a name of what starts with a digit.
    return MacroQuery.Kind.askedBy(name)
        .filter(
            kind ->
                !failed
                    && at == first + 2
                    && Character.isJavaIdentifierPart(tokens.get(first).charAt(0)))
        .filter(kind -> kind.isStaged() || isName(tokens.get(first)))
        .<Expr>map(kind -> new MacroQuery(kind, tokens.get(first)))
        .orElseGet(() -> new Expr.Opaque(name + "()"));
  }

  private static boolean isName(String token) {
    return !token.isEmpty()
        && Character.isJavaIdentifierStart(token.charAt(0))
        && !token.endsWith("'");
  }

  private Expr constant(String token) {
    if (token.length() > 2 && token.endsWith("'")) {
      return token.length() == 3 && StringUtils.isAsciiPrintable(token)
          ? new Expr.Literal(token.charAt(1))
          : new Expr.Opaque(token);
    }
    Matcher number = NUMBER.matcher(token);
    failed |= !number.matches();
    for (int group = 1; group <= RADIXES.length && !failed; group++) {
      try {
        if (number.group(group) != null) {
          return new Expr.Literal(Long.parseLong(number.group(group), RADIXES[group - 1]));
        }
      } catch (NumberFormatException unsignedOrTooLarge) {
        break;
      }
    }
    return new Expr.Opaque(token);
  }
}
