package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/**
 * The lexer of C and assembly: a place in a file's bytes, which knows comments, strings and
 * continued lines. It runs over every byte of a tree, so it makes no text of what it only passes.
 */
final class CLexer {
  /** What {@link #peek} gives at the end of a line, and of the file. */
  static final int END = '\n';

  private static final boolean[] IN_NAME =
      tableOf(c -> c == '_' || c == '$' || c < 128 && Character.isLetterOrDigit(c));
  private static final boolean[] ENDS_PLAIN_CODE = tableOf(c -> "\n/\"'\\(".indexOf(c) >= 0);
  private static final boolean[] ENDS_PLAIN_COMMENT = tableOf(c -> "\n*#\\".indexOf(c) >= 0);
  private static final boolean[] ENDS_LOWER_CASE =
      tableOf(c -> c >= 'A' && c <= 'Z' || "\n/\"'\\".indexOf(c) >= 0);
  private static final boolean[] ENDS_BLANKS = tableOf(c -> c != ' ' && c != '\t');
  private static final boolean[] NO_LETTERS = tableOf(c -> false);
  private static final Set<String> PAIRS =
      Set.of("&&", "||", "<<", ">>", "<=", ">=", "==", "!=", "##");
  private static final int MAX_LOOK = 200;

  private final byte[] text;
  private final int length;
  private final Consumer<String> commentedDefinition;
  private int at;
  private int line = 1;
  private int unclosedComment;

  CLexer(byte[] text, int length) {
    this(text, length, name -> {});
  }

  /** The consumer gets the name of each {@code #define} and {@code #undef} inside a comment. */
  CLexer(byte[] text, int length, Consumer<String> commentedDefinition) {
    this.text = text;
    this.length = length;
    this.commentedDefinition = commentedDefinition;
    boolean hasByteOrderMark = length > 2 && text[0] == (byte) 0xEF && text[1] == (byte) 0xBB;
    at = hasByteOrderMark ? 3 : 0;
  }

  /** The tokens of one line, which has one character for each byte. */
  static List<String> tokensOf(String line) {
    CLexer lexer = new CLexer(line.getBytes(ISO_8859_1), line.length());
    return Stream.generate(lexer::token).takeWhile(token -> !token.isEmpty()).toList();
  }

  static boolean[] tableOf(IntPredicate characters) {
    boolean[] table = new boolean[256];
    for (char c = 0; c < table.length; c++) {
      table[c] = characters.test(c);
    }
    return table;
  }

  int line() {
    return line;
  }

  /** The line of a comment that runs to the end of the file, or 0. */
  int unclosedComment() {
    return unclosedComment;
  }

  boolean isAtEnd() {
    return at >= length;
  }

  /** The next character, past any backslash that continues the line. */
  int peek() {
    int c = at < length ? text[at] & 0xFF : END;
    return c == '\\' ? peekPastSplices() : c;
  }

  private int peekPastSplices() {
    for (int next = pastSplice(at); next > at; next = pastSplice(at)) {
      at = next;
      line++;
    }
    return at < length ? text[at] & 0xFF : END;
  }

  private int pastSplice(int from) {
    if (from >= length || text[from] != '\\') {
      return from;
    }
    int next = from + 1;
    while (next < length && isBlank(text[next])) {
      next++;
    }
    return next < length && text[next] == '\n' ? next + 1 : from;
  }

  private static boolean isBlank(int c) {
    return c == ' ' || c >= 0 && c < ' ' && c != '\n';
  }

  boolean accept(char wanted) {
    boolean isNext = peek() == wanted;
    at += isNext ? 1 : 0;
    return isNext;
  }

  /** Call it at the end of a line. */
  void nextLine() {
    at++;
    line++;
  }

  /** Passes blanks and comments, and gives the character after them. */
  int skipSpace() {
    while (true) {
      skipUntil(ENDS_BLANKS);
      int c = peek();
      if (isBlank(c)) {
        at++;
      } else if (c != '/' || !skipComment()) {
        return c;
      }
    }
  }

  /** Call it at a slash. Stays there, unless a comment starts. */
  private boolean skipComment() {
    int slash = at++;
    int first = line;
    boolean isBlock = accept('*');
    if (!isBlock && !accept('/')) {
      at = slash;
      line = first;
      return false;
    }
    while (true) {
      skipUntil(ENDS_PLAIN_COMMENT);
      int c = peek();
      if (c == END && (!isBlock || isAtEnd())) {
        unclosedComment = isBlock ? first : unclosedComment;
        return true;
      }
      at++;
      if (c == END) {
        line++;
      } else if (c == '#') {
        noteCommentedDefinition();
      } else if (c == '*' && isBlock && accept('/')) {
        return true;
      }
    }
  }

  private void noteCommentedDefinition() {
    int end = at;
    while (end < length && end < at + MAX_LOOK && text[end] != '\n' && text[end] != '#') {
      end++;
    }
    CLexer rest = new CLexer(Arrays.copyOfRange(text, at, end), end - at);
    String keyword = rest.token();
    if (keyword.equals("define") || keyword.equals("undef")) {
      commentedDefinition.accept(rest.token());
    }
  }

  /** Call it at the start of a line. Passes the mark that starts a directive, if there is one. */
  boolean acceptDirective() {
    int first = skipSpace();
    int start = at;
    boolean isDirective = accept('#') || first == '%' && accept('%') && accept(':');
    at = isDirective ? at : start;
    return isDirective;
  }

  /** Passes the rest of the line. */
  void skipLine() {
    skipToCall(NO_LETTERS);
  }

  /** The offset of the next byte. */
  int offset() {
    return Math.min(at, length);
  }

  /**
   * Reads a name, a number, a string with its quotes, or an operator; empty at the end of the line.
   */
  String token() {
    int c = skipSpace();
    int start = at;
    if (c == END || IN_NAME[c]) {
      return name();
    } else if (c == '"' || c == '\'') {
      skipQuoted(c);
      return new String(text, start, at - start, ISO_8859_1).replace("\\\n", "");
    }
    at++;
    String pair = "" + (char) c + (char) peek();
    at += PAIRS.contains(pair) ? 1 : 0;
    return PAIRS.contains(pair) ? pair : pair.substring(0, 1);
  }

  private void skipUntil(boolean[] stops) {
    byte[] bytes = text;
    int end = length;
    int next = at;
    while (next < end && !stops[bytes[next] & 0xFF]) {
      next++;
    }
    at = next;
  }

  /**
   * Passes code up to the end of the line, or past the opening bracket of a call whose name ends as
   * the table says. Returns whether it came to such a call.
   */
  boolean skipToCall(boolean[] lastLetters) {
    while (true) {
      skipUntil(ENDS_PLAIN_CODE);
      int c = peek();
      if (c == END) {
        return false;
      } else if (c == '"' || c == '\'') {
        skipQuoted(c);
      } else if (c != '/' || !skipComment()) {
        at++;
        if (c == '(' && endOfCallee() > 0 && lastLetters[text[endOfCallee() - 1] & 0xFF]) {
          return true;
        }
      }
    }
  }

  /**
   * Passes code up to a string, a name with a capital letter in it, or the end of the line. Gives
   * the character there.
   */
  int skipToCapitals() {
    int start = at;
    while (true) {
      skipUntil(ENDS_LOWER_CASE);
      int c = peek();
      if (c == END || c == '"' || c == '\'') {
        return c;
      } else if (IN_NAME[c] && ENDS_LOWER_CASE[c]) {
        while (at > start && IN_NAME[text[at - 1] & 0xFF]) {
          at--;
        }
        return text[at];
      } else if (c != '/' || !skipComment()) {
        at++;
      }
    }
  }

  private int endOfCallee() {
    int end = at - 1;
    while (end > 0 && isBlank(text[end - 1])) {
      end--;
    }
    return end;
  }

  /** The name before the bracket that {@link #skipToCall} has passed. */
  String callee() {
    int end = endOfCallee();
    int start = end;
    while (start > 0 && IN_NAME[text[start - 1] & 0xFF]) {
      start--;
    }
    return new String(text, start, end - start, ISO_8859_1);
  }

  /** The end of the line closes what no quote does, as for an apostrophe in assembly. */
  private void skipQuoted(int quote) {
    at++;
    for (int c = peek(); c != END; c = peek()) {
      at++;
      if (c == quote) {
        return;
      }
      if (c == '\\' && peek() != END) {
        at++;
      }
    }
  }

  /** Passes a word and the blank after it, if they come next. It spares making a string of it. */
  boolean acceptWord(byte[] word) {
    int end = at + word.length;
    boolean isNext = end < length && (text[end] == ' ' || text[end] == '\t');
    for (int i = 0; i < word.length && isNext; i++) {
      isNext = text[at + i] == word[i];
    }
    at = isNext ? end + 1 : at;
    return isNext;
  }

  /** The name or number that starts here; empty if there is none. */
  String name() {
    StringBuilder name = new StringBuilder();
    for (int c = peek(); IN_NAME[c]; c = peek()) {
      name.append((char) c);
      at++;
    }
    return name.toString();
  }

  /** Passes a name, and gives the hash code that it would have as a string. */
  int hashOfName() {
    int hash = 0;
    do {
      byte[] bytes = text;
      boolean[] inName = IN_NAME;
      int end = length;
      int next = at;
      while (next < end && inName[bytes[next] & 0xFF]) {
        hash = 31 * hash + bytes[next++];
      }
      at = next;
    } while (IN_NAME[peek()]);
    return hash;
  }

  /**
   * Passes the token that starts here, and gives the hash code that it would have as a string. For
   * a string or a character, that is the code of its quote.
   */
  int hashOfToken() {
    int c = peek();
    if (IN_NAME[c]) {
      return hashOfName();
    } else if (c == '"' || c == '\'') {
      skipQuoted(c);
      return c;
    }
    int second = ++at < length ? text[at] : END;
    boolean isPair =
        second == c && "&|+-<>#".indexOf(c) >= 0
            || second == '=' && "=!<>+-*/%&|^".indexOf(c) >= 0
            || c == '-' && second == '>';
    at += isPair ? 1 : 0;
    return isPair ? 31 * c + second : c;
  }

  /** The characters up to a closing mark or the end of the line, comment marks included. */
  String upTo(char close) {
    StringBuilder part = new StringBuilder();
    while (peek() != END && !accept(close)) {
      part.append((char) (text[at++] & 0xFF));
    }
    return part.toString();
  }

  /** The rest of the line, with one space for each run of blanks and comments. */
  String operand() {
    StringBuilder operand = new StringBuilder();
    for (int c = skipSpace(); c != END; ) {
      operand.append(token());
      peek();
      int end = at;
      c = skipSpace();
      if (at > end && c != END) {
        operand.append(' ');
      }
    }
    return operand.toString();
  }
}
