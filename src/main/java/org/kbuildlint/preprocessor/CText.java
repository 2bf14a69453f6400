package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import org.kbuildlint.source.SourceTree;

/** Just enough of C's lexical rules to tell code from comments. */
final class CText {
  private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";

  private CText() {}

  /** A file as {@link #codeIn} gives it, one character for each byte; empty if it is unreadable. */
  static String codeOf(SourceTree tree, String path) {
    try {
      return codeIn(new String(tree.bytes(path), ISO_8859_1));
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** The text with continued lines joined, and a space for each comment. */
  static String codeIn(String source) {
    String joined =
        (source.indexOf('\r') < 0 ? source : source.replace("\r\n", "\n").replace('\r', '\n'))
            .replace("\\\n", "");
    char[] text = joined.toCharArray();
    StringBuilder code = new StringBuilder(text.length);
    int copied = joined.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
    for (int at = copied; at < text.length; ) {
      char c = text[at];
      int end =
          c == '/'
              ? endOfComment(joined, at)
              : c == '"'
                  ? endOfString(text, at + 1)
                  : c == '\'' && joined.startsWith("'\"'", at) ? at + 3 : at + 1;
      if (c == '/' && end > at + 1) {
        code.append(text, copied, at - copied).append(' ');
        copied = end;
      }
      at = end;
    }
    return code.append(text, copied, text.length - copied).toString();
  }

  /** Just past the slash, if it starts none. */
  private static int endOfComment(String text, int slash) {
    boolean isBlock = text.startsWith("/*", slash);
    if (!isBlock && !text.startsWith("//", slash)) {
      return slash + 1;
    }
    int close = text.indexOf(isBlock ? "*/" : "\n", slash + 2);
    return close < 0 ? text.length() : isBlock ? close + 2 : close;
  }

  /** The end of the line closes a string that nothing else does. */
  private static int endOfString(char[] text, int from) {
    int at = from;
    while (at < text.length && text[at] != '"' && text[at] != '\n') {
      at += text[at] == '\\' ? 2 : 1;
    }
    return at < text.length && text[at] == '"' ? at + 1 : Math.min(at, text.length);
  }
}
