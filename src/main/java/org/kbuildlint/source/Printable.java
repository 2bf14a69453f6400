package org.kbuildlint.source;

import java.util.List;

/** Makes text from a scanned tree safe to print. */
public final class Printable {
  /** GitHub, Azure Pipelines and TeamCity take these for a command anywhere in a line. */
  private static final List<String> COMMAND_MARKS = List.of("##", "##vso", "##teamcity");

  private static final char NEXT_LINE = 0x85;

  private Printable() {}

  /**
   * The text on one line, with what could steer a terminal or reorder the line spelt as an escape.
   * So is the bracket of a CI runner's command, as in {@code ##[}.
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
    return withoutBracketCommands(safe.toString());
  }

  /**
   * A whole line of output, made so that no CI runner obeys it. GitHub's takes {@code ::} at the
   * start for a command; {@code ./} before it leaves a path the same. JSON keeps its meaning too.
   */
  public static String logLine(String line) {
    int start = 0;
    while (start < line.length() && isBlank(line.charAt(start))) {
      start++;
    }
    return withoutBracketCommands(
        line.startsWith("::", start)
            ? line.substring(0, start) + "./" + line.substring(start)
            : line);
  }

  private static boolean isBlank(char c) {
    return Character.isWhitespace(c) || Character.isSpaceChar(c) || c == NEXT_LINE;
  }

  private static String withoutBracketCommands(String text) {
    String safe = text;
    if (text.contains("##")) {
      for (String mark : COMMAND_MARKS) {
        safe = safe.replace(mark + "[", mark + "\\u005b");
      }
    }
    return safe;
  }

  public static String messageOf(Throwable error) {
    return of(String.valueOf(error.getMessage()));
  }
}
