package org.kbuildlint.source;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The one place where a file's bytes become text. */
public final class Decoding {
  private static final char REPLACEMENT = '\uFFFD';

  private Decoding() {}

  /**
   * Reads UTF-16 if a byte-order mark says so, else UTF-8, else Latin-1. Drops the mark, and ends
   * every line with a line feed.
   */
  public static String text(byte[] bytes) {
    String text;
    if (isUtf16(bytes)) {
      text = new String(bytes, StandardCharsets.UTF_16);
    } else {
      int start = startsWith(bytes, 0xEF, 0xBB, 0xBF) ? 3 : 0;
      text = characters(bytes, start, bytes.length - start);
    }
    if (text.indexOf('\r') < 0) {
      return text;
    }
    // A lone carriage return ends a line only in a file that has no other line end.
    return text.indexOf('\n') < 0 ? text.replace('\r', '\n') : text.replace("\r\n", "\n");
  }

  /** The content with ASCII as it is and line feeds between its lines, for those who scan bytes. */
  static ByteBuffer asciiCompatible(ByteBuffer bytes) {
    return bytes.limit() > 1 && isUtf16(bytes.array()) || hasOnlyCarriageReturns(bytes)
        ? ByteBuffer.wrap(
            text(Arrays.copyOf(bytes.array(), bytes.limit())).getBytes(StandardCharsets.UTF_8))
        : bytes;
  }

  private static boolean hasOnlyCarriageReturns(ByteBuffer content) {
    byte[] bytes = content.array();
    int length = content.limit();
    boolean hasOne = false;
    for (int at = 0; at < length; at++) {
      if (bytes[at] == '\n') {
        return false;
      }
      hasOne |= bytes[at] == '\r';
    }
    return hasOne;
  }

  /** Reads UTF-8, else Latin-1. */
  static String characters(byte[] bytes, int start, int length) {
    String text = new String(bytes, start, length, StandardCharsets.UTF_8);
    if (text.indexOf(REPLACEMENT) < 0) {
      return text;
    }
    try {
      return StandardCharsets.UTF_8
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, start, length))
          .toString();
    } catch (CharacterCodingException notUtf8) {
      return new String(bytes, start, length, StandardCharsets.ISO_8859_1);
    }
  }

  private static boolean isUtf16(byte[] bytes) {
    return startsWith(bytes, 0xFF, 0xFE) || startsWith(bytes, 0xFE, 0xFF);
  }

  private static boolean startsWith(byte[] bytes, int... mark) {
    for (int i = 0; i < mark.length; i++) {
      if (i == bytes.length || bytes[i] != (byte) mark[i]) {
        return false;
      }
    }
    return true;
  }
}
