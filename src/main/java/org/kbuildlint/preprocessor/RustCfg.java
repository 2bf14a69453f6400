package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.kbuildlint.preprocessor.MacroQuery.Kind;
import org.kbuildlint.preprocessor.RustLexer.Token;

/**
 * Reads the predicate of a Rust {@code cfg} attribute as the test that C would write. Kconfig gives
 * rustc the name of each symbol that is on, both by itself and with its value.
 */
final class RustCfg {
  private static final int MAX_TOKENS = 1_000;

  private RustCfg() {}

  /** The tokens are those between the brackets of {@code cfg}. */
  static Expr parse(List<Token> tokens) {
    if (tokens.size() == 1) {
      return new MacroQuery(Kind.ENABLED, tokens.get(0).text());
    } else if (tokens.size() < 3 || tokens.size() > MAX_TOKENS) {
      return opaque(tokens);
    }
    String name = tokens.get(0).text();
    if (tokens.get(1).is("=")) {
      return switch (tokens.get(2).text()) {
        case "y" -> new MacroQuery(Kind.BUILTIN, name);
        case "m" -> new MacroQuery(Kind.MODULE, name);
        default -> opaque(tokens);
      };
    }
    List<Expr> operands = listIn(tokens.subList(2, tokens.size() - 1));
    return switch (name) {
      case "all" -> joined(operands, Operator.AND, Expr.Literal.ONE);
      case "any" -> joined(operands, Operator.OR, Expr.Literal.ZERO);
      case "not" -> Expr.not(joined(operands, Operator.AND, Expr.Literal.ONE));
      default -> opaque(tokens);
    };
  }

  /** A comma may follow the last predicate. */
  private static List<Expr> listIn(List<Token> tokens) {
    List<Expr> predicates = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (int at = 0; at < tokens.size(); at++) {
      Token token = tokens.get(at);
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      boolean isComma = depth == 0 && token.is(",");
      if (isComma || at == tokens.size() - 1) {
        predicates.add(parse(tokens.subList(start, isComma ? at : at + 1)));
        start = at + 1;
      }
    }
    return predicates;
  }

  private static Expr joined(List<Expr> operands, Operator operator, Expr ifNone) {
    return operands.stream()
        .reduce((left, right) -> new Expr.Binary(operator, left, right))
        .orElse(ifNone);
  }

  private static Expr opaque(List<Token> tokens) {
    return new Expr.Opaque(textOf(tokens));
  }

  /** As rustfmt would write them. */
  static String textOf(List<Token> tokens) {
    return tokens.stream()
        .map(
            token ->
                token.isString()
                    ? '"' + token.text() + '"'
                    : token.is("=") ? " = " : token.is(",") ? ", " : token.text())
        .collect(Collectors.joining());
  }
}
