package org.kbuildlint.rules;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.SourceTree;
import org.kbuildlint.source.Sources;

/**
 * A comment of the form {@code kbuildlint: ignore RULE, RULE}.
 *
 * @param words the rules that it names, and any prose that follows them
 */
public record IgnoreComment(Location location, List<String> words) {
  private static final String MARK = "kbuildlint:";
  private static final byte[] MARK_BYTES = MARK.getBytes(ISO_8859_1);
  private static final Pattern DIRECTIVE =
      Pattern.compile(MARK + "\\s*+ignore(?:\\s++([a-z][a-z,\\s-]*+)|\\b)");
  private static final Pattern OPEN_STRING =
      Pattern.compile("(?:[^\"/]|/(?![/*])|\"(?:[^\"\\\\]|\\\\.)*+\")*+\"");

  /** Whether a file may hold such a comment. Hardly any does, so this is all that most need. */
  public static final SourceTree.Reader<Boolean> IS_MARKED = IgnoreComment::isMarked;

  /** For each byte under the mark's end, how far on the mark can end next (Horspool's search). */
  private static final byte[] SKIPS = new byte[256];

  static {
    Arrays.fill(SKIPS, (byte) MARK_BYTES.length);
    for (int i = 0; i < MARK_BYTES.length - 1; i++) {
      SKIPS[MARK_BYTES[i]] = (byte) (MARK_BYTES.length - 1 - i);
    }
  }

  private static boolean isMarked(byte[] text, int length) {
    int size = MARK_BYTES.length;
    for (int last = size - 1; last < length; last += SKIPS[text[last] & 0xFF]) {
      if (text[last] == ':'
          && Arrays.equals(text, last + 1 - size, last + 1, MARK_BYTES, 0, size)) {
        return true;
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

  static boolean hasCComments(String path) {
    return Sources.isSource(path) || path.endsWith(".h");
  }

  /** In a source that compiles, these words can only stand in a comment or in a string. */
  private static boolean isComment(String path, String before) {
    return hasCComments(path) ? !OPEN_STRING.matcher(before).lookingAt() : before.contains("#");
  }
}
