package org.kbuildlint.preprocessor;

import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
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
  private static final SourceTree.Reader<Boolean> SAYS_MAIN = GlobalSymbols::saysMain;

  private GlobalSymbols() {}

  public static Set<String> definedIn(SourceTree tree, String source) {
    CFile file = CFile.at(tree, source);
    CTokens code = file.code();
    Set<String> symbols = file.exportedNames().collect(Collectors.toCollection(HashSet::new));
    for (int at = 0; at < code.size(); at++) {
      boolean isDirective = code.is(at, ".") && code.isAny(at + 1, List.of("globl", "global"));
      if (isDirective || code.isCall(at) && ASSEMBLY_MACROS.contains(code.text(at))) {
        symbols.add(code.text(at + 2));
      }
    }
    for (Declaration one : source.endsWith(".c") ? file.declarations() : List.<Declaration>of()) {
      if (one.isGlobal()) {
        symbols.add(one.name());
      } else if (!one.isLocal() && code.isCall(one.nameAt()) && code.is(one.head().to(), "{")) {
        // A macro that defines a function, as for a system call, is told apart by its first
        // argument.
        symbols.add(one.name() + "(" + code.text(one.nameAt() + 2));
      }
    }
    // Where each branch of a conditional opens a brace, the later definitions seem to be nested.
    if (source.endsWith(".c") && !file.isBalanced()) {
      code.functionsIn(new CTokens.Range(0, code.size())).forEach(symbols::add);
    }
    return symbols;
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

  private static boolean isName(String token) {
    return Character.isJavaIdentifierStart(token.charAt(0));
  }
}
