package org.kbuildlint.preprocessor;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.kbuildlint.source.SourceTree;

/** Reads off a source's tokens the symbols that it defines for the linker. */
public final class GlobalSymbols {
  private static final Set<String> ASSEMBLY_MACROS =
      Set.of(
          "ENTRY",
          "GLOBAL",
          "_GLOBAL",
          "LEAF",
          "NESTED",
          "SYM_FUNC_START",
          "SYM_CODE_START",
          "SYM_DATA_START",
          "SYM_FUNC",
          "SYM_CODE",
          "SYM_DATA");
  private static final Set<String> LOCAL = Set.of("static", "typedef", "inline");
  private static final Set<String> TAGS = Set.of("struct", "union", "enum");

  /** Annotations with brackets, which could be taken for the name of a function. */
  private static final Set<String> ATTRIBUTES =
      Set.of("__attribute__", "__printf", "__section", "__aligned", "__acquires", "__releases");

  /** Annotations that may follow the name of a variable, besides those that end in "data". */
  private static final Set<String> SECTIONS =
      Set.of("__init", "__read_mostly", "__ro_after_init", "__initconst");

  private static final SourceTree.Reader<Boolean> SAYS_MAIN = GlobalSymbols::saysMain;

  private final Set<String> symbols = new HashSet<>();

  /** What has come since the last declaration, outside all braces. */
  private final List<String> head = new ArrayList<>();

  private int depth;

  private GlobalSymbols() {}

  public static Set<String> definedIn(SourceTree tree, String source) {
    GlobalSymbols reader = new GlobalSymbols();
    for (CodeLine line : CodeLine.in(tree, source)) {
      List<String> tokens = line.tokens();
      reader.readMacros(tokens);
      if (source.endsWith(".c") && !line.isDirective()) {
        // The branches of an #if may each open a brace; one in the first column closes them all.
        reader.depth = !line.isIndented() && line.text().startsWith("}") ? 0 : reader.depth;
        tokens.forEach(reader::readDeclaration);
      }
    }
    return reader.symbols;
  }

  /**
   * Whether a line that is not indented starts the function {@code main}, under whatever
   * conditionals.
   */
  public static boolean hasMain(SourceTree tree, String source) {
    return tree.digestIfReadable(SAYS_MAIN, source).orElse(false)
        && CodeLine.in(tree, source).stream()
            .filter(line -> !line.isIndented() && line.text().contains("main"))
            .anyMatch(
                line ->
                    Collections.indexOfSubList(line.tokens(), List.of("main", "("))
                            == line.tokens().stream().takeWhile(GlobalSymbols::isName).count() - 1
                        && isName(line.text()));
  }

  /** Few files have the word before a bracket or a comment, which spares lexing the others. */
  private static boolean saysMain(byte[] content, int length) {
    String text = new String(content, 0, length, StandardCharsets.ISO_8859_1);
    for (int at = text.indexOf("main"); at >= 0; at = text.indexOf("main", at + 1)) {
      int next = at + "main".length();
      while (next < length && (content[next] == ' ' || content[next] == '\t')) {
        next++;
      }
      if (next < length
          && "(/\\".indexOf(content[next]) >= 0
          && (at == 0 || !Character.isJavaIdentifierPart(text.charAt(at - 1)))) {
        return true;
      }
    }
    return false;
  }

  private void readMacros(List<String> tokens) {
    for (int i = 0; i + 2 < tokens.size(); i++) {
      String first = tokens.get(i);
      String second = tokens.get(i + 1);
      if (first.equals(".")
          ? second.equals("globl") || second.equals("global")
          : second.equals("(")
              && (ASSEMBLY_MACROS.contains(first) || first.startsWith("EXPORT_SYMBOL"))) {
        symbols.add(tokens.get(i + 2));
      }
    }
  }

  private void readDeclaration(String token) {
    boolean opensBrace = token.equals("{");
    if (opensBrace || token.equals(";") || token.equals("}")) {
      if (depth == 0 && !token.equals("}") && Collections.disjoint(head, LOCAL)) {
        List<String> plain = withoutAnnotations();
        variableIn(plain)
            .or(() -> functionIn(plain).filter(name -> opensBrace))
            .ifPresent(symbols::add);
      }
      depth = Math.max(0, depth + (opensBrace ? 1 : token.equals("}") ? -1 : 0));
      head.clear();
    } else if (depth == 0) {
      head.add(token);
    }
  }

  private List<String> withoutAnnotations() {
    List<String> plain = new ArrayList<>();
    int open = 0;
    String before = "";
    for (String token : head) {
      if (open > 0 || token.equals("(") && ATTRIBUTES.contains(before)) {
        open += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
      } else if (!ATTRIBUTES.contains(token)
          && !SECTIONS.contains(token)
          && !(token.startsWith("__")
              && (token.endsWith("data") || token.startsWith("__cacheline")))) {
        plain.add(token);
      }
      before = token;
    }
    return plain;
  }

  private static Optional<String> variableIn(List<String> head) {
    List<String> declarator =
        head.stream().takeWhile(token -> !token.equals("=") && !token.equals("[")).toList();
    boolean isVariable =
        declarator.size() > (head.isEmpty() || !TAGS.contains(head.get(0)) ? 1 : 2)
            && !head.contains("extern")
            && declarator.stream().allMatch(token -> isName(token) || token.equals("*"));
    return isVariable ? Optional.of(declarator.get(declarator.size() - 1)) : Optional.empty();
  }

  /** A macro that defines a function, as for a system call, is told apart by its first argument. */
  private static Optional<String> functionIn(List<String> head) {
    int bracket = head.indexOf("(");
    if (bracket < 1 || !head.get(head.size() - 1).equals(")")) {
      return Optional.empty();
    }
    String name = head.get(bracket - 1);
    return Optional.of(
        name.equals(name.toUpperCase(Locale.ROOT)) ? name + "(" + head.get(bracket + 1) : name);
  }

  private static boolean isName(String token) {
    return Character.isJavaIdentifierStart(token.charAt(0));
  }
}
