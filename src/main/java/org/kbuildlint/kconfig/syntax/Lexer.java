package org.kbuildlint.kconfig.syntax;

/** Cuts a Kconfig file into lines of tokens, expanding macros on the way. */
final class Lexer {
  enum Token {
    WORD,
    QUOTED,
    OPERATOR,
    END
  }

  private static final int TAB_STOP = 8;

  private final String source;
  private final Macros macros;
  private final Syntax syntax;
  private int at;
  private int line;
  private Token token = Token.END;
  private String text = "";
  private int macroUses;
  private int spareQuoteLine = -1;

  Lexer(String source, int firstLine, Macros macros, Syntax syntax) {
    this.syntax = syntax;
    this.line = firstLine;
    this.source = source;
    this.macros = macros;
  }

  Token token() {
    return token;
  }

  String text() {
    return text;
  }

  int line() {
    return line;
  }

  boolean hasMore() {
    return at < source.length();
  }

  int position() {
    return at;
  }

  /** How often another environment could have given other tokens. */
  int macroUses() {
    return macroUses;
  }

  void forgetMacroUses() {
    macroUses = 0;
  }

  Macros macros() {
    macroUses++;
    return macros;
  }

  /** Steps over the keyword or operator, if it is next. */
  boolean accept(String expected) {
    boolean found = token != Token.QUOTED && text.equals(expected);
    if (found) {
      advance();
    }
    return found;
  }

  /** Where an operand is wanted, a spare quote at the end of the line is an empty string. */
  void takeSpareQuoteAsOperand() {
    if (token == Token.END && spareQuoteLine == line) {
      token = Token.QUOTED;
      spareQuoteLine = -1;
    }
  }

  /** Reads the first token of a line. */
  void startLine() {
    while (peek(0) != '\n' && peek(0) != '#' && precedesKeyword(peek(0))) {
      at++;
    }
    advance();
  }

  private boolean precedesKeyword(char c) {
    return c == '.' || c == '/' || syntax.skipsToKeyword() && !isWordPart(c) && !isDollar(c);
  }

  /** Reads the next token, but never past the end of the line. */
  void advance() {
    skipBlanks();
    char c = peek(0);
    if (c == '\n' || c == '#') {
      token = Token.END;
      text = "";
    } else if ((c == '"' || c == '\'') && peek(1) == '\n') {
      // Most releases only warn of a spare quote at the end of a line.
      at++;
      advance();
      spareQuoteLine = line;
    } else if (c == '"' || c == '\'') {
      token = Token.QUOTED;
      text = quoted(c);
    } else if (isWordPart(c) || isDollar(c)) {
      token = Token.WORD;
      text = word();
      if (text.isEmpty()) {
        advance();
      }
    } else {
      token = Token.OPERATOR;
      boolean isPair =
          peek(1) == '=' && "!<>:+".indexOf(c) >= 0 || peek(1) == c && (c == '&' || c == '|');
      text = source.substring(at, at + (isPair ? 2 : 1));
      at += text.length();
    }
  }

  private char peek(int ahead) {
    return at + ahead < source.length() ? source.charAt(at + ahead) : '\n';
  }

  private void skipBlanks() {
    while (true) {
      char c = peek(0);
      if (c == '\\' && peek(1) == '\n') {
        at = Math.min(at + 2, source.length());
        line++;
      } else if (c != '\n' && !startsToken(c)) {
        // Conf passes over such characters with a warning, and real trees have them.
        at++;
      } else {
        return;
      }
    }
  }

  private boolean startsToken(char c) {
    return switch (c) {
      case '#', '"', '\'', '(', ')', '!', '=' -> true;
      case '&', '|' -> peek(1) == c;
      case ':', '+' -> peek(1) == '=' && syntax.hasMacros();
      case '<', '>' -> syntax.hasOrderings();
      default -> isWordPart(c) || isDollar(c);
    };
  }

  private boolean isDollar(char c) {
    return c == '$' && syntax.hasMacros();
  }

  private boolean isWordPart(char c) {
    return c >= 'A' && c <= 'Z'
        || c >= 'a' && c <= 'z'
        || c >= '0' && c <= '9'
        || c == '_'
        || c == '-'
        || (c == '.' || c == '/') && syntax.hasPathsInWords();
  }

  private String word() {
    int start = at;
    boolean hasMacro = false;
    while (isWordPart(peek(0)) || isDollar(peek(0))) {
      boolean isMacro = peek(0) == '$' && peek(1) == '(';
      at = isMacro ? Macros.endOfReference(source, at, source.length()) : at + 1;
      hasMacro |= isMacro;
    }
    String word = source.substring(start, at);
    if (hasMacro) {
      return macros().expand(word);
    }
    // Today's conf passes over a full stop, which no release can have meant as part of a name.
    return word.endsWith(".") && !syntax.isKnown() ? word.replaceFirst("\\.++$", "") : word;
  }

  /** Like {@code conf}, it lets the end of the line close a string. */
  private String quoted(char quote) {
    StringBuilder content = new StringBuilder();
    for (at++; peek(0) != quote && peek(0) != '\n'; ) {
      if (isDollar(peek(0)) && peek(1) == '(') {
        int end = Macros.endOfReference(source, at, source.length());
        content.append(macros().expand(source.substring(at, end)));
        at = end;
      } else {
        at += peek(0) == '\\' && peek(1) != '\n' ? 1 : 0;
        content.append(source.charAt(at++));
      }
    }
    at += peek(0) == quote ? 1 : 0;
    return content.toString();
  }

  /** What is left of the line, as it is written. */
  String restOfLine() {
    int end = source.indexOf('\n', at);
    String rest = source.substring(at, end < 0 ? source.length() : end);
    at += rest.length();
    token = Token.END;
    return rest;
  }

  void nextLine() {
    int end = source.indexOf('\n', at);
    at = end < 0 ? source.length() : end + 1;
    line++;
  }

  /**
   * A help text lasts until a line is indented less than its first indented one. Its very first
   * line may start in column one.
   */
  void skipHelp() {
    if (peek(0) > ' ') {
      nextLine();
    }
    int first = 0;
    while (hasMore()) {
      int indent = 0;
      int blanks = 0;
      for (; peek(blanks) == ' ' || peek(blanks) == '\t'; blanks++) {
        indent = peek(blanks) == ' ' ? indent + 1 : indent - indent % TAB_STOP + TAB_STOP;
      }
      if (peek(blanks) != '\n') {
        if (indent == 0 || indent < first) {
          return;
        }
        first = first == 0 ? indent : first;
      }
      nextLine();
    }
  }
}
