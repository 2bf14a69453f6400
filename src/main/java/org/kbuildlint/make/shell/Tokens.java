package org.kbuildlint.make.shell;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Splits a command line into words and operators. */
final class Tokens {
  /**
   * A word without its quotes, or an operator. Only a bare one can be a keyword.
   *
   * @param isPattern whether it has a pair of square brackets outside quotes
   */
  record Token(String text, boolean isBare, boolean isPattern) {
    boolean is(String keyword) {
      return isBare && text.equals(keyword);
    }
  }

  private static final Pattern OPERATOR =
      Pattern.compile("&&|\\|\\||[;|()]|2>&1|[12]?>[ \\t]*+/dev/null");

  /** The made-up name of a folder at the root, such as the tree's, is no redirection. */
  private static final Pattern PLACE = Pattern.compile("<\\w++>");

  /** Make hands no line break to the shell. It drops one, or makes a blank of it. */
  private static final Pattern BREAK_BETWEEN_WORDS = Pattern.compile("[^\\s;]\\n++\\S");

  private final String line;
  private int at;

  private Tokens(String line) {
    this.line = line;
  }

  static List<Token> of(String line) {
    Unsupported.unless(!BREAK_BETWEEN_WORDS.matcher(line).find());
    return new Tokens(line.replace("\n", "")).all();
  }

  private List<Token> all() {
    List<Token> tokens = new ArrayList<>();
    Matcher operator = OPERATOR.matcher(line);
    while (at < line.length() && line.charAt(at) != '#') {
      if (operator.region(at, line.length()).lookingAt()) {
        tokens.add(new Token(operator.group().replaceAll("^1|\\s", ""), true, false));
        at = operator.end();
      } else if (line.charAt(at) <= ' ') {
        at++;
      } else {
        tokens.add(word());
      }
    }
    return tokens;
  }

  private Token word() {
    int start = at;
    Matcher place = PLACE.matcher(line);
    StringBuilder text = new StringBuilder();
    boolean hasBracket = false;
    boolean isPattern = false;
    while (at < line.length() && line.charAt(at) > ' ' && ";|&()<>".indexOf(line.charAt(at)) < 0) {
      char c = line.charAt(at++);
      if (c == '/' && place.region(at, line.length()).lookingAt()) {
        text.append(c).append(place.group());
        at = place.end();
      } else if (c == '\'' || c == '"') {
        quoted(c, text);
      } else {
        // Variables, substitutions and file name patterns all lead beyond the text.
        Unsupported.unless("$`*?~{".indexOf(c) < 0 && !(c == '\\' && at == line.length()));
        isPattern |= hasBracket && c == ']';
        hasBracket |= c == '[';
        text.append(c == '\\' ? line.charAt(at++) : c);
      }
    }
    Unsupported.unless(at > start);
    return new Token(text.toString(), at - start == text.length(), isPattern);
  }

  private void quoted(char quote, StringBuilder text) {
    while (at + 1 < line.length() && line.charAt(at) != quote) {
      char c = line.charAt(at++);
      char next = line.charAt(at);
      if (quote == '"' && c == '\\' && "$`\"\\".indexOf(next) >= 0) {
        text.append(line.charAt(at++));
      } else {
        Unsupported.unless(quote == '\'' || c != '`' && (c != '$' || "/\"".indexOf(next) >= 0));
        text.append(c);
      }
    }
    Unsupported.unless(at < line.length() && line.charAt(at++) == quote);
  }
}
