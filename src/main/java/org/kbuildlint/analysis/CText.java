package org.kbuildlint.analysis;

/** Just enough of C's lexical rules to tell the preprocessor's lines from code and comments. */
final class CText {
  private static final String BYTE_ORDER_MARK = "\u00EF\u00BB\u00BF";

  private CText() {}

  /**
   * The lines that start with {@code #}, or with a dot as the assembler's do. Continued lines are
   * joined, and each comment is a space.
   */
  static String directivesIn(String source) {
    String joined =
        (source.indexOf('\r') < 0 ? source : source.replace("\r\n", "\n").replace('\r', '\n'))
            .replace("\\\n", "");
    char[] text = joined.toCharArray();
    StringBuilder lines = new StringBuilder();
    boolean isBlank = true;
    boolean isKept = false;
    for (int at = joined.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length() : 0;
        at < text.length; ) {
      char c = text[at];
      int end =
          c == '/'
              ? endOfComment(joined, at)
              : c == '"'
                  ? endOfString(text, at + 1)
                  : c == '\'' && joined.startsWith("'\"'", at) ? at + 3 : at + 1;
      boolean isComment = c == '/' && end > at + 1;
      if (isBlank && c > ' ' && !isComment) {
        isBlank = false;
        isKept = c == '#' || c == '.';
      }
      if (isKept) {
        lines.append(isComment ? " " : joined.substring(at, end));
      }
      if (c == '\n') {
        isBlank = true;
        isKept = false;
      }
      at = end;
    }
    return lines.toString();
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
