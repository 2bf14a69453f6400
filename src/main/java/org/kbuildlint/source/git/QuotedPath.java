package org.kbuildlint.source.git;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import org.kbuildlint.source.Decoding;

/** A path as git prints it: an unusual one is in double quotes, with the escapes of C. */
public final class QuotedPath {
  /** The letters of the control characters from {@link #BELL} on. */
  private static final String CONTROL_LETTERS = "abtnvfr";

  private static final int BELL = 7;

  private QuotedPath() {}

  /** A name that is not in quotes is returned as it is. */
  public static String unquote(String name) {
    if (name.length() < 2 || !name.startsWith("\"") || !name.endsWith("\"")) {
      return name;
    }
    byte[] quoted = name.substring(1, name.length() - 1).getBytes(StandardCharsets.UTF_8);
    ByteArrayOutputStream path = new ByteArrayOutputStream();
    for (int at = 0; at < quoted.length; at++) {
      if (quoted[at] != '\\' || at + 1 == quoted.length) {
        path.write(quoted[at]);
      } else if (isOctal(quoted, at + 1) && isOctal(quoted, at + 2) && isOctal(quoted, at + 3)) {
        path.write(Integer.parseInt(new String(quoted, at + 1, 3, StandardCharsets.US_ASCII), 8));
        at += 3;
      } else {
        int control = CONTROL_LETTERS.indexOf(quoted[++at]);
        path.write(control < 0 ? quoted[at] : BELL + control);
      }
    }
    return Decoding.text(path.toByteArray());
  }

  private static boolean isOctal(byte[] text, int at) {
    return at < text.length && Character.digit(text[at], 8) >= 0;
  }
}
