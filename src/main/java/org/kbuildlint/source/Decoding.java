package org.kbuildlint.source;

import java.nio.charset.StandardCharsets;

/** The one place where a file's bytes become text. */
public final class Decoding {
  private static final char BYTE_ORDER_MARK = '\uFEFF';
  private static final char REPLACEMENT = '\uFFFD';

  private Decoding() {}

  /** Reads UTF-8, else Latin-1, drops a byte-order mark, and ends every line with a line feed. */
  public static String text(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.UTF_8);
    if (text.indexOf(REPLACEMENT) >= 0) {
      text = new String(bytes, StandardCharsets.ISO_8859_1);
    } else if (!text.isEmpty() && text.charAt(0) == BYTE_ORDER_MARK) {
      text = text.substring(1);
    }
    return text.indexOf('\r') < 0 ? text : text.replace("\r\n", "\n");
  }
}
