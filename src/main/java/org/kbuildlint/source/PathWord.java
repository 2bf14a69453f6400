package org.kbuildlint.source;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.apache.commons.lang3.StringUtils;

/**
 * A run of the characters that names and paths are made of, in a text of any language.
 *
 * @param offset of its first character in the text
 */
public record PathWord(String text, int offset) {
  /** No file has a longer name. */
  private static final int MAX_NAME = 255;

  /** All of them, in their order. */
  public static List<PathWord> in(String text) {
    return in(text, c -> false);
  }

  /** The same, where some more characters belong to a word. */
  public static List<PathWord> in(String text, IntPredicate alsoInWord) {
    List<PathWord> words = new ArrayList<>();
    int start = 0;
    for (int at = 0; at <= text.length(); at++) {
      if (!isInWord(text, at) && (at == text.length() || !alsoInWord.test(text.charAt(at)))) {
        if (at > start) {
          words.add(new PathWord(text.substring(start, at), start));
        }
        start = at + 1;
      }
    }
    return words;
  }

  /** The runs of letters, digits and underscores, as the names of symbols and macros are. */
  public static List<PathWord> identifiersIn(String text) {
    return identifiersIn(text, c -> false);
  }

  /** The same, where some more characters belong to a name. */
  public static List<PathWord> identifiersIn(String text, IntPredicate alsoInName) {
    return in(StringUtils.replaceChars(text, "-./+", "    "), alsoInName);
  }

  /** Those that end in a dot and one of the letters. It is far quicker than listing all. */
  public static List<PathWord> withSuffix(String text, String letters) {
    List<PathWord> words = new ArrayList<>();
    for (int dot = text.indexOf('.');
        dot >= 0 && dot + 1 < text.length();
        dot = text.indexOf('.', dot + 1)) {
      if (letters.indexOf(text.charAt(dot + 1)) >= 0 && !isInWord(text, dot + 2)) {
        words.add(before(dot + 2, text));
      }
    }
    return words;
  }

  /** The same for one ending of any length. */
  public static List<PathWord> endingIn(String text, String ending) {
    List<PathWord> words = new ArrayList<>();
    for (int at = text.indexOf(ending); at >= 0; at = text.indexOf(ending, at + 1)) {
      if (!isInWord(text, at + ending.length())) {
        words.add(before(at + ending.length(), text));
      }
    }
    return words;
  }

  /** This word with the vendor's prefix that a comma sets off, as in {@code acme,lamp.h}. */
  public PathWord withCommasIn(String whole) {
    int start = offset;
    while (whole.startsWith(",", start - 1) && offset - start < MAX_NAME) {
      start = before(start - 1, whole).offset;
    }
    return new PathWord(whole.substring(start, offset + text.length()), start);
  }

  private static PathWord before(int end, String text) {
    int start = end;
    while (isInWord(text, start - 1)) {
      start--;
    }
    return new PathWord(text.substring(start, end), start);
  }

  /** A plus sign belongs to a word such as {@code c++.o}, but not to the operator {@code +=}. */
  private static boolean isInWord(String text, int at) {
    char c = at >= 0 && at < text.length() ? text.charAt(at) : ' ';
    return Character.isLetterOrDigit(c)
        || c == '_'
        || c == '-'
        || c == '.'
        || c == '/'
        || c == '+' && !text.startsWith("+=", at);
  }

  /** Its place in the tree, given its text and the line at which that starts. */
  public Location locationIn(String path, String whole, int firstLine) {
    int line = firstLine;
    int lineStart = 0;
    for (int end = whole.indexOf('\n');
        end >= 0 && end < offset;
        end = whole.indexOf('\n', end + 1)) {
      line++;
      lineStart = end + 1;
    }
    return new Location(path, line, offset - lineStart, text.length());
  }
}
