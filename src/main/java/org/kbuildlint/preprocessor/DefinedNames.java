package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.kbuildlint.source.SourceTree;

/** A glance at the macros that a file defines, which spares taking its comments out. */
final class DefinedNames {
  static final SourceTree.Reader<DefinedNames> READER = DefinedNames::read;

  private static final byte[] DEFINE = "define".getBytes(ISO_8859_1);

  /** For a file in which a comment or a continued line may hide a name. */
  private static final DefinedNames ANY = new DefinedNames(new int[0]);

  /** Those that {@link String#hashCode} gives the names, sorted. */
  private final int[] hashes;

  private DefinedNames(int[] hashes) {
    this.hashes = hashes;
  }

  boolean mayInclude(String macro) {
    return this == ANY || Arrays.binarySearch(hashes, macro.hashCode()) >= 0;
  }

  private static DefinedNames read(byte[] text, int length) {
    IntStream.Builder hashes = IntStream.builder();
    for (int at = 1; at < length - 1; at++) {
      if (text[at] == '\\' && splitsWord(text, at, length)) {
        return ANY;
      }
      // Of the keyword's letters, f is the rarest.
      if (text[at] == 'f' && at > 1 && endsDefine(text, at + "fine".length(), length)) {
        int name = at + "fine".length();
        while (name < length && (text[name] == ' ' || text[name] == '\t')) {
          name++;
        }
        if (name < length && (text[name] == '/' || text[name] == '\\')) {
          return ANY;
        }
        hashes.add(hashOfWord(text, name, length));
        at = name - 1;
      }
    }
    return new DefinedNames(hashes.build().sorted().toArray());
  }

  private static boolean endsDefine(byte[] text, int end, int length) {
    return end < length
        && text[end - 1] == 'e'
        && Arrays.equals(text, end - DEFINE.length, end, DEFINE, 0, DEFINE.length);
  }

  private static int hashOfWord(byte[] text, int start, int length) {
    int hash = 0;
    for (int at = start; at < length && isInWord(text[at]); at++) {
      hash = 31 * hash + text[at];
    }
    return hash;
  }

  /** Whether the backslash continues a line in the middle of a word. */
  private static boolean splitsWord(byte[] text, int backslash, int length) {
    int next = backslash + 1;
    while (next < length && (text[next] == '\r' || text[next] == '\n')) {
      next++;
    }
    return next > backslash + 1
        && next < length
        && isInWord(text[backslash - 1])
        && (isInWord(text[next]) || text[next] == '\\');
  }

  private static boolean isInWord(byte c) {
    return c == '_' || c > 0 && Character.isLetterOrDigit(c);
  }
}
