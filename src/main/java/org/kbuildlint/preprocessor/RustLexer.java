package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.List;

/** Splits Rust into names, strings and single marks. It drops comments and characters in quotes. */
final class RustLexer {
  /**
   * One token.
   *
   * @param text for a string, what stands between its quotes
   */
  record Token(String text, boolean isString, int line) {
    boolean is(String wanted) {
      return !isString && text.equals(wanted);
    }
  }

  private final String text;
  private final List<Token> tokens = new ArrayList<>();
  private int at;
  private int line = 1;

  private RustLexer(String text) {
    this.text = text;
  }

  static List<Token> tokensOf(String text) {
    RustLexer lexer = new RustLexer(text);
    while (lexer.at < text.length()) {
      lexer.next();
    }
    return lexer.tokens;
  }

  private void next() {
    char c = text.charAt(at);
    if (text.startsWith("//", at)) {
      advanceTo(endOf("\n", at));
    } else if (text.startsWith("/*", at)) {
      skipComment();
    } else if (c == '"') {
      string();
    } else if (c == '\'') {
      skipCharacter();
    } else if (Character.isJavaIdentifierPart(c)) {
      name();
    } else {
      if (!Character.isWhitespace(c)) {
        tokens.add(new Token(String.valueOf(c), false, line));
      }
      advanceTo(at + 1);
    }
  }

  /** Comments nest. */
  private void skipComment() {
    int depth = 0;
    do {
      int step = text.startsWith("/*", at) ? 1 : text.startsWith("*/", at) ? -1 : 0;
      depth += step;
      advanceTo(at + 1 + Math.abs(step));
    } while (depth > 0 && at < text.length());
  }

  private void string() {
    int end = at + 1;
    while (end < text.length() && text.charAt(end) != '"') {
      end += text.charAt(end) == '\\' ? 2 : 1;
    }
    tokens.add(new Token(text.substring(at + 1, Math.min(end, text.length())), true, line));
    advanceTo(end + 1);
  }

  /** The same mark starts a lifetime, which nothing closes. */
  private void skipCharacter() {
    advanceTo(
        text.startsWith("\\", at + 1)
            ? endOf("'", at + 3) + 1
            : text.startsWith("'", at + 2) ? at + 3 : at + 1);
  }

  /** An {@code r} may start a raw string, or a raw name such as {@code r#type}. */
  private void name() {
    int end = at;
    while (end < text.length() && Character.isJavaIdentifierPart(text.charAt(end))) {
      end++;
    }
    String name = text.substring(at, end);
    boolean isRaw = List.of("r", "br", "cr").contains(name);
    int quote = end;
    while (isRaw && text.startsWith("#", quote)) {
      quote++;
    }
    if (isRaw && text.startsWith("\"", quote)) {
      String close = "\"" + text.substring(end, quote);
      int last = endOf(close, quote + 1);
      tokens.add(new Token(text.substring(quote + 1, last), true, line));
      quote = last + close.length();
    } else if (quote == end) {
      tokens.add(new Token(name, false, line));
    }
    advanceTo(quote);
  }

  private int endOf(String close, int from) {
    int found = text.indexOf(close, from);
    return found < 0 ? text.length() : found;
  }

  private void advanceTo(int end) {
    for (; at < Math.min(end, text.length()); at++) {
      line += text.charAt(at) == '\n' ? 1 : 0;
    }
  }
}
