package org.kbuildlint.source;

/** Makes text from a scanned tree safe to print. */
public final class Printable {
  private Printable() {}

  /**
   * The text on one line, with what could steer a terminal or reorder the line spelt as an escape.
   * So is the bracket of {@code ##[}, which GitHub's runner takes for a command anywhere in a line.
   */
  public static String of(String text) {
    StringBuilder safe = new StringBuilder(text.length());
    for (int c : text.codePoints().toArray()) {
      int type = Character.getType(c);
      boolean steers =
          type == Character.CONTROL
              || type == Character.FORMAT
              || type == Character.SURROGATE
              || type == Character.LINE_SEPARATOR
              || type == Character.PARAGRAPH_SEPARATOR;
      if (c == '\t') {
        safe.append(' ');
      } else if (steers) {
        for (char half : Character.toChars(c)) {
          safe.append(String.format("\\u%04x", (int) half));
        }
      } else {
        safe.appendCodePoint(c);
      }
    }
    return safe.toString().replace("##[", "##\\u005b");
  }

  public static String messageOf(Throwable error) {
    return of(String.valueOf(error.getMessage()));
  }
}
