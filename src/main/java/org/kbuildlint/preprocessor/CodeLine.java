package org.kbuildlint.preprocessor;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.kbuildlint.source.SourceTree;

/**
 * A line as the compiler sees it: joined with those that continue it, and with one blank for each
 * run of blanks and comments.
 *
 * @param number of its first physical line
 * @param text with one character for each byte
 */
public record CodeLine(int number, boolean isIndented, String text) {
  /** Those of a file that are not blank; none if it cannot be read. They are not kept. */
  public static List<CodeLine> in(SourceTree tree, String path) {
    try {
      return in(tree.bytes(path));
    } catch (IOException reportedByTheScan) {
      return List.of();
    }
  }

  public static List<CodeLine> in(byte[] content) {
    return in(content, content.length);
  }

  static List<CodeLine> in(byte[] content, int length) {
    List<CodeLine> lines = new ArrayList<>();
    for (CLexer lexer = new CLexer(content, length); !lexer.isAtEnd(); lexer.nextLine()) {
      boolean isIndented = lexer.peek() <= ' ';
      if (lexer.skipSpace() != CLexer.END) {
        lines.add(new CodeLine(lexer.line(), isIndented, lexer.operand()));
      }
    }
    return lines;
  }

  /** The comments before a file's first token. */
  public static String openingCommentsOf(String text) {
    CLexer lexer = new CLexer(text.getBytes(StandardCharsets.ISO_8859_1), text.length());
    while (lexer.skipSpace() == CLexer.END && !lexer.isAtEnd()) {
      lexer.nextLine();
    }
    return text.substring(0, lexer.offset());
  }

  /** Whether the start of a line ends inside a string. */
  public static boolean endsInString(String start) {
    List<String> tokens = CLexer.tokensOf(start + " _");
    return !tokens.isEmpty() && tokens.get(tokens.size() - 1).startsWith("\"");
  }

  /** Whether a line starts, divides or ends a conditional block. */
  public static boolean isConditional(String line) {
    List<String> tokens = CLexer.tokensOf(line);
    return tokens.size() > 1
        && tokens.get(0).equals("#")
        && Stream.of("if", "el", "endif").anyMatch(tokens.get(1)::startsWith);
  }

  public boolean isDirective() {
    return text.startsWith("#");
  }

  public List<String> tokens() {
    return CLexer.tokensOf(text);
  }
}
