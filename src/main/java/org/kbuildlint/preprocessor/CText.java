package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.Arrays;
import org.kbuildlint.source.SourceTree;

/** Just enough of C's lexical rules to tell code from comments. */
final class CText {
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private CText() {}

  /** A file as {@link #codeIn} gives it, one character for each byte; empty if it is unreadable. */
  static String codeOf(SourceTree tree, String path) {
    try {
      byte[] bytes = tree.bytes(path);
      return codeIn(bytes, bytes.length);
    } catch (IOException unreadable) {
      return "";
    }
  }

  /** The text with continued lines joined, and a space for each comment. */
  static String codeIn(byte[] source, int sourceLength) {
    byte[] text = new byte[sourceLength];
    int length = join(source, sourceLength, text);
    int marked = BYTE_ORDER_MARK.length;
    int copied =
        length >= marked && Arrays.equals(text, 0, marked, BYTE_ORDER_MARK, 0, marked) ? marked : 0;
    int size = 0;
    for (int at = copied; at < length - 1; at++) {
      byte c = text[at];
      if (c == '/' && (text[at + 1] == '*' || text[at + 1] == '/')) {
        int end = endOfComment(text, at, length);
        System.arraycopy(text, copied, text, size, at - copied);
        size += at - copied;
        text[size++] = ' ';
        copied = end;
        at = end - 1;
      } else if (c == '"') {
        at = endOfString(text, at + 1, length);
      } else if (c == '\'' && at + 2 < length && text[at + 1] == '"' && text[at + 2] == '\'') {
        at += 2;
      }
    }
    System.arraycopy(text, copied, text, size, length - copied);
    return new String(text, 0, size + length - copied, ISO_8859_1);
  }

  /** Ends each line with a line feed, unless a backslash continues it. Returns the new length. */
  private static int join(byte[] source, int length, byte[] joined) {
    int size = 0;
    for (int at = 0; at < length; at++) {
      byte c = source[at];
      if (c != '\n' && c != '\r') {
        joined[size++] = c;
        continue;
      }
      if (at > 0 && source[at - 1] == '\\') {
        size--;
      } else {
        joined[size++] = '\n';
      }
      at += c == '\r' && at + 1 < length && source[at + 1] == '\n' ? 1 : 0;
    }
    return size;
  }

  private static int endOfComment(byte[] text, int slash, int length) {
    boolean isBlock = text[slash + 1] == '*';
    for (int at = slash + (isBlock ? 3 : 2); at < length; at++) {
      if (isBlock ? text[at] == '/' && text[at - 1] == '*' : text[at] == '\n') {
        return isBlock ? at + 1 : at;
      }
    }
    return length;
  }

  /** The place of its closing quote, or of the line's end where there is none. */
  private static int endOfString(byte[] text, int from, int length) {
    int at = from;
    while (at < length && text[at] != '"' && text[at] != '\n') {
      at += text[at] == '\\' ? 2 : 1;
    }
    return at;
  }
}
