package org.kbuildlint.make.value;

import java.util.Optional;
import org.kbuildlint.source.Location;

/** The place of one statement, which may run over several lines. */
public final class Span {
  private final String path;
  private final int line;
  private final String source;
  private final int start;
  private final int end;

  public Span(String path, int line, String source, int start, int end) {
    this.path = path;
    this.line = line;
    this.source = source;
    this.start = start;
    this.end = end;
  }

  public static Span ofFile(String path) {
    return new Span(path, 0, "", 0, 0);
  }

  public String path() {
    return path;
  }

  public Location location() {
    return Location.ofLine(path, line);
  }

  /** The statement as it is written. */
  public String text() {
    return source.substring(start, end);
  }

  /** The same without its comment. */
  public String code() {
    String text = text();
    int mark = text.indexOf('#');
    while (mark > 0 && text.charAt(mark - 1) == '\\') {
      mark = text.indexOf('#', mark + 1);
    }
    return mark < 0 ? text : text.substring(0, mark);
  }

  /** Where the statement spells out a word, if it does. */
  public Optional<Location> find(String word) {
    String text = text();
    for (int at = text.indexOf(word); at >= 0 && !word.isEmpty(); at = text.indexOf(word, at + 1)) {
      if (!continuesWord(text, at - 1) && !continuesWord(text, at + word.length())) {
        int lines = (int) text.substring(0, at).chars().filter(c -> c == '\n').count();
        return Optional.of(
            new Location(path, line + lines, at - text.lastIndexOf('\n', at) - 1, word.length()));
      }
    }
    return Optional.empty();
  }

  private static boolean continuesWord(String text, int at) {
    return at >= 0
        && at < text.length()
        && (Character.isLetterOrDigit(text.charAt(at)) || "_-.".indexOf(text.charAt(at)) >= 0);
  }

  @Override
  public String toString() {
    return location().toString();
  }
}
