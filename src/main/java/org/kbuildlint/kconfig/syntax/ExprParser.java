package org.kbuildlint.kconfig.syntax;

import java.util.Set;
import org.kbuildlint.kconfig.syntax.Lexer.Token;

/** Reads expressions from the tokens of one line. */
final class ExprParser {
  private static final int MAX_OPERANDS = 5_000;
  private static final Set<String> COMPARISONS = Set.of("=", "!=", "<", "<=", ">", ">=");

  private final Lexer lexer;
  private int operands;

  ExprParser(Lexer lexer) {
    this.lexer = lexer;
  }

  Expr expression() {
    operands = 0;
    return disjunction();
  }

  /** The {@code if} that may end an attribute. */
  Expr condition() {
    return lexer.accept("if") ? expression() : Expr.Constant.YES;
  }

  private Expr disjunction() {
    Expr result = conjunction();
    while (lexer.accept("||")) {
      result = new Expr.Or(result, conjunction());
    }
    return result;
  }

  private Expr conjunction() {
    Expr result = operand();
    while (lexer.accept("&&")) {
      result = new Expr.And(result, operand());
    }
    return result;
  }

  private Expr operand() {
    if (++operands > MAX_OPERANDS) {
      throw SyntaxException.unsupported(
          "an expression has more than " + MAX_OPERANDS + " operands");
    }
    if (lexer.accept("!")) {
      return new Expr.Not(operand());
    }
    if (lexer.accept("(")) {
      Expr inner = disjunction();
      if (!lexer.accept(")")) {
        throw new SyntaxException("an expression lacks its ')'");
      }
      return inner;
    }
    Expr left = symbol();
    String operator = lexer.text();
    if (lexer.token() != Token.OPERATOR || !COMPARISONS.contains(operator)) {
      return left;
    }
    lexer.advance();
    return new Expr.Compare(left, operator, symbol());
  }

  Expr symbol() {
    lexer.takeSpareQuoteAsOperand();
    boolean quoted = lexer.token() == Token.QUOTED;
    String text = text("a symbol");
    Expr constant = constant(text);
    return quoted || !(constant instanceof Expr.Constant plain) || plain.isTristate()
        ? constant
        : new Expr.Ref(text);
  }

  static Expr constant(String text) {
    return text.indexOf(Macros.PROBE) >= 0 ? new Expr.Probe(text) : new Expr.Constant(text);
  }

  /** A word or a string. */
  String text(String expected) {
    lexer.takeSpareQuoteAsOperand();
    String text = lexer.text();
    if (lexer.token() == Token.END) {
      throw new SyntaxException("the line ends where " + expected + " should be");
    }
    if (lexer.token() == Token.OPERATOR) {
      throw new SyntaxException("'" + text + "' stands where " + expected + " should be");
    }
    lexer.advance();
    return text;
  }
}
