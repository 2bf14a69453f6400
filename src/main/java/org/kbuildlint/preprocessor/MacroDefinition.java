package org.kbuildlint.preprocessor;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.kbuildlint.source.SourceTree;

/**
 * A {@code #define}.
 *
 * @param text what follows the name; it starts with a blank, or with the macro's parameters
 */
public record MacroDefinition(String name, String text) {
  /** Those of a file; none if it cannot be read. They are not kept, since Linux has millions. */
  public static List<MacroDefinition> in(SourceTree tree, String path) {
    try {
      byte[] content = tree.bytes(path);
      return read(new CLexer(content, content.length), name -> true);
    } catch (IOException reportedByTheScan) {
      return List.of();
    }
  }

  /** Gives the names with a prefix that a file defines, also in a comment, without that prefix. */
  public static SourceTree.Reader<List<String>> namesAfter(String prefix) {
    return (content, length) -> {
      List<String> names = new ArrayList<>();
      if (new String(content, 0, length, StandardCharsets.ISO_8859_1).contains(prefix)) {
        read(new CLexer(content, length, names::add), name -> name.startsWith(prefix))
            .forEach(found -> names.add(found.name));
      }
      return names.stream()
          .filter(name -> name.startsWith(prefix))
          .map(name -> name.substring(prefix.length()))
          .toList();
    };
  }

  private static List<MacroDefinition> read(CLexer lexer, Predicate<String> isWanted) {
    List<MacroDefinition> found = new ArrayList<>();
    for (; !lexer.isAtEnd(); lexer.nextLine()) {
      String name = lexer.acceptDirective() && lexer.token().equals("define") ? lexer.token() : "";
      if (!name.isEmpty() && isWanted.test(name)) {
        found.add(new MacroDefinition(name, (lexer.peek() == '(' ? "" : " ") + lexer.operand()));
      }
      lexer.skipLine();
    }
    return found;
  }

  /** Whether it only turns something on: it has no value, or 1. */
  public boolean isFlag() {
    return text.isBlank() || text.equals(" 1");
  }
}
