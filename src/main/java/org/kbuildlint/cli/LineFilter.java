package org.kbuildlint.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.function.UnaryOperator;

/** Passes each line through a function on its way to another writer. */
final class LineFilter extends Writer {
  private final PrintWriter target;
  private final UnaryOperator<String> filter;
  private final StringBuilder line = new StringBuilder();

  private LineFilter(PrintWriter target, UnaryOperator<String> filter) {
    this.target = target;
    this.filter = filter;
  }

  /** With {@code flushesLines}, each {@code println} reaches the reader at once. */
  static PrintWriter over(PrintWriter target, boolean flushesLines, UnaryOperator<String> filter) {
    return new PrintWriter(new LineFilter(target, filter), flushesLines);
  }

  @Override
  public void write(char[] text, int start, int length) {
    for (int at = start; at < start + length; at++) {
      line.append(text[at]);
      if (text[at] == '\n' || text[at] == '\r') {
        passOn();
      }
    }
  }

  private void passOn() {
    target.write(filter.apply(line.toString()));
    line.setLength(0);
  }

  @Override
  public void flush() {
    passOn();
    target.flush();
  }

  @Override
  public void close() {
    flush();
  }
}
