package org.kbuildlint.make.syntax;

import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.value.Span;

/** Reads a Makefile a line at a time, with the lines that backslashes continue as one. */
public final class LogicalLines {
  private final String path;
  private final String source;
  private final @Nullable Span fixedSpan;
  private int at;
  private int lineNumber = 1;
  private Span span;

  /** If {@code fixedSpan} is not null, every line is placed there, as text given to eval is. */
  public LogicalLines(String path, String source, @Nullable Span fixedSpan) {
    this.path = path;
    this.source = source;
    this.fixedSpan = fixedSpan;
    span = Span.ofFile(path);
  }

  boolean hasNext() {
    return at < source.length();
  }

  /** The place of the line that was read last. */
  Span span() {
    return span;
  }

  /** A continuation and the blanks around it become one space. */
  String next() {
    int start = at;
    int firstLine = lineNumber;
    StringBuilder joined = new StringBuilder();
    while (true) {
      int newline = source.indexOf('\n', at);
      int end = newline < 0 ? source.length() : newline;
      String line = source.substring(at, end);
      line = at == start ? line : line.stripLeading();
      at = Math.min(end + 1, source.length());
      lineNumber++;
      if (backslashesBefore(line, line.length()) % 2 == 0) {
        span = fixedSpan != null ? fixedSpan : new LogicalLine(path, firstLine, source, start, end);
        return joined.isEmpty() ? line : joined.append(line).toString();
      }
      String kept = line.substring(0, line.length() - 1).stripTrailing();
      joined
          .append(kept)
          .append(
              kept.isEmpty() && !joined.isEmpty()
                  ? ""
                  : kept.isEmpty() && line.startsWith("\t") ? "\t" : " ");
    }
  }

  private static int backslashesBefore(String text, int end) {
    int count = 0;
    while (count < end && text.charAt(end - count - 1) == '\\') {
      count++;
    }
    return count;
  }

  /**
   * The offset of a line's comment, or else the line's length. Inside a reference, {@code #} starts
   * no comment, as from GNU make 4.3.
   */
  static int commentStart(String line) {
    int hash = line.indexOf('#') < 0 ? -1 : MakeText.indexOf(line, "#", 0);
    while (hash >= 0 && backslashesBefore(line, hash) % 2 == 1) {
      hash = MakeText.indexOf(line, "#", hash + 1);
    }
    return hash < 0 ? line.length() : hash;
  }

  /** The line up to its comment, less the backslashes that escape a {@code #}. */
  static String withoutComment(String line) {
    if (line.indexOf('#') < 0) {
      return line;
    }
    StringBuilder kept = new StringBuilder();
    int done = 0;
    for (int hash = MakeText.indexOf(line, "#", 0);
        hash >= 0;
        hash = MakeText.indexOf(line, "#", done)) {
      int backslashes = backslashesBefore(line, hash);
      kept.append(line, done, hash - (backslashes + 1) / 2);
      if (backslashes % 2 == 0) {
        return kept.toString();
      }
      kept.append('#');
      done = hash + 1;
    }
    return kept.append(line, done, line.length()).toString();
  }
}
