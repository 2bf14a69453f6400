package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.BitSet;
import java.util.Collection;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.SourceTree;

/**
 * Reads the names with capitals in a C file, outside its comments. A tree has a hundred million of
 * them, so it makes text only of those that may be wanted.
 */
public final class CapitalNames implements SourceTree.Reader<Set<String>> {
  private static final int HASH_MASK = (1 << 24) - 1;

  private final BitSet hashes = new BitSet(HASH_MASK + 1);
  private final String prefix;

  /** It gives the wanted names, all that start with the prefix, and a few others. */
  public CapitalNames(Collection<String> wanted, String prefix) {
    this.prefix = prefix;
    wanted.forEach(name -> hashes.set(name.hashCode() & HASH_MASK));
  }

  /**
   * A name that {@code ##} pastes together has a star for each piece that may be a parameter. One
   * that a comma follows comes with that too, since a macro may paste the next argument to it. A
   * string comes whole, without its quotes.
   */
  @Override
  public Set<String> read(byte[] content, int length) {
    Set<String> names = new HashSet<>();
    for (CLexer lexer = new CLexer(content, length); !lexer.isAtEnd(); lexer.nextLine()) {
      for (int c = lexer.skipToCapitals(); c != CLexer.END; c = lexer.skipToCapitals()) {
        if (c == '"' || c == '\'') {
          String text = StringUtils.strip(lexer.token(), "\"'");
          if (text.contains(prefix) || hashes.get(text.hashCode() & HASH_MASK)) {
            names.add(text);
          }
          continue;
        }
        int start = lexer.offset();
        if (hashes.get(lexer.hashOfName() & HASH_MASK) || hasPrefix(content, start, length)) {
          String name = new String(content, start, lexer.offset() - start, ISO_8859_1);
          int next = lexer.skipSpace();
          names.add(next == '#' ? pasted(name, lexer) : name);
          if (next == ',') {
            names.add(name + ",");
          }
        }
      }
    }
    return Set.copyOf(names);
  }

  private boolean hasPrefix(byte[] content, int start, int length) {
    int same = 0;
    while (same < prefix.length()
        && start + same < length
        && content[start + same] == prefix.charAt(same)) {
      same++;
    }
    return same > 0 && same == prefix.length();
  }

  /** Any piece may be a macro's parameter, but one that starts with an underscore hardly is. */
  private static String pasted(String first, CLexer lexer) {
    StringBuilder name = new StringBuilder(first);
    while (lexer.skipSpace() == '#' && lexer.accept('#') && lexer.accept('#')) {
      lexer.skipSpace();
      String piece = lexer.name();
      boolean isLiteral =
          piece.startsWith("_")
              && !piece.startsWith("__")
              && piece.equals(piece.toUpperCase(Locale.ROOT));
      name.append(isLiteral ? piece : "*");
    }
    return name.toString();
  }
}
