package org.kbuildlint.analysis;

/** Just enough of C's lexical rules to tell code from comments. */
final class CText {
  private CText() {}

  /** Joins continued lines, and puts a space for each comment. */
  static String withoutComments(String source) {
    String text =
        source
            .replace("\r\n", "\n")
            .replace('\r', '\n')
            .replace("\\\n", "")
            .replace("\u00EF\u00BB\u00BF", "");
    StringBuilder code = new StringBuilder(text.length());
    for (int at = 0; at < text.length(); ) {
      int end = at + 1;
      if (text.startsWith("/*", at) || text.startsWith("//", at)) {
        boolean isBlock = text.charAt(at + 1) == '*';
        int close = text.indexOf(isBlock ? "*/" : "\n", at + 2);
        end = close < 0 ? text.length() : isBlock ? close + 2 : close;
        code.append(' ');
      } else {
        end =
            text.charAt(at) == '"'
                ? endOfString(text, end)
                : text.startsWith("'\"'", at) ? at + 3 : end;
        code.append(text, at, end);
      }
      at = end;
    }
    return code.toString();
  }

  private static int endOfString(String text, int from) {
    int at = from;
    while (at < text.length() && text.charAt(at) != '"' && text.charAt(at) != '\n') {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at + 1, text.length());
  }
}
