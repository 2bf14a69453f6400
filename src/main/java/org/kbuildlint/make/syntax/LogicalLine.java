package org.kbuildlint.make.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.value.Span;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.PathWord;

/** The lines of a Makefile that backslashes join to one, and the statement that they make. */
final class LogicalLine implements Span {
  private final String path;
  private final int line;
  private final String source;
  private final int start;
  private final int end;

  /** The parser sets it. Of a rule with a recipe on the same line, it is the rule. */
  @Nullable Statement statement;

  /** For a {@code define}, the parser sets it to the line of the {@code endef}. */
  int endOfDefinition;

  LogicalLine(String path, int line, String source, int start, int end) {
    this.path = path;
    this.line = line;
    this.source = source;
    this.start = start;
    this.end = end;
  }

  @Override
  public String path() {
    return path;
  }

  @Override
  public Location location() {
    return Location.ofLine(path, line);
  }

  @Override
  public String text() {
    return source.substring(start, end);
  }

  @Override
  public List<PathWord> words() {
    String text = text();
    return PathWord.in(text.substring(0, LogicalLines.commentStart(text)));
  }

  @Override
  public String toString() {
    return location().toString();
  }
}
