package org.kbuildlint.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.preprocessor.CodeLine;
import org.kbuildlint.source.FileKind;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;

/**
 * A comment of the form {@code kbuildlint: ignore RULE, RULE}.
 *
 * @param words the rules that it names, and any prose that follows them
 */
record IgnoreComment(Location location, List<String> words) {
  private static final String MARK = "kbuildlint:";
  private static final byte[] MARK_BYTES = MARK.getBytes(ISO_8859_1);
  private static final Pattern DIRECTIVE =
      Pattern.compile(MARK + "\\s*+ignore(?:\\s++([a-z][a-z,\\s-]*+)|\\b)");

  /** Whether a file may hold such a comment. Hardly any does, so this is all that most need. */
  public static final SourceTree.Reader<Boolean> IS_MARKED = IgnoreComment::isMarked;

  /** By the low bits of two bytes in a row: one more than where the mark has them, or 0. */
  private static final byte[] PAIRS = new byte[1 << 14];

  static {
    for (byte i = 0; i < MARK_BYTES.length - 1; i++) {
      PAIRS[pairAt(MARK_BYTES, i)] = (byte) (i + 1);
    }
  }

  private static int pairAt(byte[] text, int at) {
    return (text[at] & Byte.MAX_VALUE) << 7 | text[at + 1] & Byte.MAX_VALUE;
  }

  /** The mark's ten pairs all differ, so a look at every tenth pair of the text finds one. */
  private static boolean isMarked(byte[] text, int length) {
    int size = MARK_BYTES.length;
    byte[] pairs = PAIRS;
    for (int at = size - 2; at < length - 1; at += size - 1) {
      int place = pairs[pairAt(text, at)];
      if (place != 0) {
        int start = at + 1 - place;
        if (text[start] == 'k'
            && Arrays.equals(text, start, Math.min(start + size, length), MARK_BYTES, 0, size)) {
          return true;
        }
      }
    }
    return false;
  }

  static List<IgnoreComment> in(String path, List<String> lines) {
    List<IgnoreComment> comments = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      Matcher directive = DIRECTIVE.matcher(line.contains(MARK) ? line : "");
      while (directive.find()) {
        if (isComment(path, line.substring(0, directive.start()))) {
          String words = Objects.requireNonNullElse(directive.group(1), "");
          comments.add(
              new IgnoreComment(Location.ofLine(path, i + 1), List.of(words.split("[,\\s]+"))));
        }
      }
    }
    return comments;
  }

  /** In a source that compiles, these words can only stand in a comment or in a string. */
  private static boolean isComment(String path, String before) {
    return FileKind.CLASSED.contains(FileKind.of(path))
        ? !CodeLine.endsInString(before)
        : before.contains("#");
  }
}
