package org.kbuildlint.preprocessor.blocks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.function.Consumer;

/**
 * A place in the bytes of a C file, which knows comments, strings and continued lines. It runs over
 * every byte of a tree, so it makes no text of what it only passes.
 */
final class Cursor {
  /** What {@link #peek} gives at the end of a line, and of the file. */
  static final int END = '\n';

  private static final boolean[] IN_NAME = tableOf("[\\w$]");
  private static final boolean[] ENDS_PLAIN_CODE = tableOf("[\n/\"'\\\\(]");
  private static final boolean[] ENDS_PLAIN_COMMENT = tableOf("[\n*#\\\\]");
  private static final boolean[] ENDS_BLANKS = tableOf("[^ \t]");
  private static final int MAX_LOOK = 200;

  private final byte[] text;
  private final int length;
  private final Consumer<String> hashInComment;
  private int at;
  private int line = 1;
  private int unclosedComment;

  /** The consumer gets what follows each {@code #} in a comment. */
  Cursor(byte[] text, int length, Consumer<String> hashInComment) {
    this.text = text;
    this.length = length;
    this.hashInComment = hashInComment;
    boolean hasByteOrderMark = length > 2 && text[0] == (byte) 0xEF && text[1] == (byte) 0xBB;
    at = hasByteOrderMark ? 3 : 0;
  }

  static boolean[] tableOf(String characters) {
    boolean[] table = new boolean[256];
    for (char c = 0; c < table.length; c++) {
      table[c] = String.valueOf(c).matches(characters);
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
        hashInComment.accept(restOfLine());
      } else if (c == '*' && isBlock && accept('/')) {
        return true;
      }
    }
  }

  private String restOfLine() {
    int end = at;
    while (end < length && end < at + MAX_LOOK && text[end] != '\n' && text[end] != '#') {
      end++;
    }
    return new String(text, at, end - at, ISO_8859_1);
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
      at += c == '\\' && peek() != END ? 1 : 0;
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
      int start = at;
      if (c == '"' || c == '\'') {
        skipQuoted(c);
        operand.append(new String(text, start, at - start, ISO_8859_1));
      } else {
        operand.append((char) c);
        at++;
      }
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
