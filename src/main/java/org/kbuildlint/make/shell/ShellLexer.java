package org.kbuildlint.make.shell;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Cuts shell text into words and operators. */
final class ShellLexer {
  private static final List<String> OPERATORS = List.of("&&", "||", ";", "&", "|", "(", ")", "\n");
  private static final List<String> REDIRECTIONS =
      List.of("<<<", "<<-", "<<", ">>", ">&", "<&", ">|", ">", "<");

  private final String text;
  private final Supplier<Command> substitution;
  private final Deque<String> hereDocumentEnds = new ArrayDeque<>();
  private int at;

  /** Whether a quote or a bracket lacks its partner. */
  boolean isDamaged;

  /** The supplier parses what follows an opening {@code $(}, and its closing bracket. */
  ShellLexer(String text, Supplier<Command> substitution) {
    this.text = text;
    this.substitution = substitution;
  }

  /** Passes blanks and a comment, and tells whether that was all. */
  boolean isAtEnd() {
    while (at < text.length() && text.charAt(at) != '\n' && text.charAt(at) <= ' '
        || text.startsWith("\\\n", at)) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    if (text.startsWith("#", at)) {
      at = endOfLine();
    }
    return at >= text.length();
  }

  private int endOfLine() {
    return text.indexOf('\n', at) < 0 ? text.length() : text.indexOf('\n', at);
  }

  /** The operator that comes next; empty if a word or a redirection does, or nothing. */
  String operator() {
    return isAtEnd()
        ? ""
        : OPERATORS.stream().filter(one -> text.startsWith(one, at)).findFirst().orElse("");
  }

  /** Whether this operator, or this keyword, comes next. */
  boolean isNext(String token) {
    return OPERATORS.contains(token)
        ? operator().equals(token)
        : !isAtEnd() && text.startsWith(token, at) && endsWord(at + token.length());
  }

  /** Passes the operator or the keyword, if it comes next. */
  boolean accept(String token) {
    boolean isNext = isNext(token);
    at += isNext ? token.length() : 0;
    while (isNext && token.equals("\n") && !hereDocumentEnds.isEmpty() && at < text.length()) {
      if (text.substring(at, endOfLine()).strip().equals(hereDocumentEnds.peek())) {
        hereDocumentEnds.pop();
      }
      at = Math.min(endOfLine() + 1, text.length());
    }
    return isNext;
  }

  /** Reads a redirection, if one comes next. */
  Optional<Command.Redirection> redirection() {
    int sign = at + (Character.isDigit(text.charAt(at)) ? 1 : 0);
    Optional<String> found =
        REDIRECTIONS.stream()
            .filter(one -> text.startsWith(one, sign) && endOfPlace(sign) < 0)
            .findFirst();
    if (found.isEmpty()) {
      return Optional.empty();
    }
    String operator = text.substring(at, sign) + found.get();
    at = sign + found.get().length();
    isAtEnd();
    ShellWord target = word();
    if (found.get().equals("<<") || found.get().equals("<<-")) {
      hereDocumentEnds.add(target.text());
    }
    return Optional.of(new Command.Redirection(operator, target));
  }

  private boolean endsWord(int offset) {
    return offset >= text.length()
        || text.charAt(offset) <= ' '
        || ";|&()<>".indexOf(text.charAt(offset)) >= 0 && endOfPlace(offset) < 0;
  }

  /**
   * The end of one of our made-up names, such as {@code <tree>}, which is no redirection; or -1.
   */
  private int endOfPlace(int offset) {
    int end = text.startsWith("<", offset) ? endOfName(offset + 1) : offset;
    return end > offset + 1 && text.startsWith(">", end) ? end + 1 : -1;
  }

  private int endOfName(int offset) {
    int end = offset;
    while (end < text.length()
        && (Character.isLetterOrDigit(text.charAt(end)) || text.charAt(end) == '_')) {
      end++;
    }
    return end;
  }

  /** Reads the word that starts here. */
  ShellWord word() {
    ShellWord word = new ShellWord(new ArrayList<>(), at);
    StringBuilder bare = new StringBuilder();
    while (!endsWord(at)) {
      char c = text.charAt(at);
      boolean isQuote = "'\"`".indexOf(c) >= 0;
      if (isQuote && text.indexOf(c, at + 1) >= 0
          || c == '\\' && at + 1 < text.length()
          || startsExpansion()) {
        flush(bare, false, word);
        special(c, word);
      } else {
        isDamaged |= isQuote || c == '\\';
        int end = Math.max(at + 1, endOfPlace(at));
        bare.append(text, at, end);
        at = end;
      }
    }
    flush(bare, false, word);
    return word;
  }

  private static void flush(StringBuilder characters, boolean isQuoted, ShellWord word) {
    if (!characters.isEmpty()) {
      word.parts().add(new ShellWord.Text(characters.toString(), isQuoted));
      characters.setLength(0);
    }
  }

  private boolean startsExpansion() {
    return text.charAt(at) == '$'
        && at + 1 < text.length()
        && (endOfName(at + 1) > at + 1 || "({@*#?$!-".indexOf(text.charAt(at + 1)) >= 0);
  }

  private void special(char first, ShellWord word) {
    at++;
    switch (first) {
      case '\\' ->
          word.parts()
              .add(
                  new ShellWord.Text(
                      text.charAt(at++) == '\n' ? "" : text.substring(at - 1, at), true));
      case '\'' -> word.parts().add(new ShellWord.Text(upTo("'"), true));
      case '`' -> word.parts().add(new ShellWord.Substitution(ShellParser.parse(upTo("`"))));
      case '"' -> doubleQuoted(word);
      default -> word.parts().add(expansion());
    }
  }

  private String upTo(String close) {
    int end = text.indexOf(close, at);
    isDamaged |= end < 0;
    String content = text.substring(at, end < 0 ? text.length() : end);
    at = end < 0 ? text.length() : end + close.length();
    return content;
  }

  private void doubleQuoted(ShellWord word) {
    StringBuilder quoted = new StringBuilder();
    while (at < text.length() && text.charAt(at) != '"') {
      char c = text.charAt(at);
      if (c == '`'
          || startsExpansion()
          || c == '\\' && at + 1 < text.length() && "$`\"\\\n".indexOf(text.charAt(at + 1)) >= 0) {
        flush(quoted, true, word);
        special(c, word);
      } else {
        quoted.append(c);
        at++;
      }
    }
    word.parts().add(new ShellWord.Text(quoted.toString(), true));
    isDamaged |= at == text.length();
    at = Math.min(at + 1, text.length());
  }

  /** Reads what follows a dollar sign. */
  private ShellWord.Part expansion() {
    int start = at++;
    if (text.startsWith("((", start)) {
      upTo("))");
      return new ShellWord.Parameter("");
    } else if (text.charAt(start) == '(') {
      return new ShellWord.Substitution(substitution.get());
    } else if (text.charAt(start) == '{') {
      boolean isPlain = text.startsWith("}", endOfName(at));
      String name = upTo("}");
      return new ShellWord.Parameter(isPlain ? name : "");
    }
    at = Math.max(at, endOfName(start));
    return new ShellWord.Parameter(text.substring(start, at));
  }
}
