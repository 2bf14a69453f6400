package org.kbuildlint.preprocessor;

import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kbuildlint.source.SourceTree;

/** Reads off a source's text the symbols that it defines for the linker. */
public final class GlobalSymbols {
  private static final Pattern IN_ASSEMBLY =
      Pattern.compile(
          "(?:\\.globa?l\\s++|\\b(?:ENTRY|_?GLOBAL|LEAF|NESTED|SYM_(?:FUNC|CODE|DATA)(?:_START)?)\\()(\\w++)");
  private static final Pattern NO_DECLARATION =
      Pattern.compile("(?m)^[ \\t]*+#.*+|\"(?:[^\"\\\\\\n]++|\\\\.)*+\"|'\\\\?.'");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "\\b__(attribute__|printf|section|aligned|acquires|releases)\\s*+\\((?:[^()]++|\\([^()]*+\\))*+\\)"
              + "|\\b__(init|read_mostly|ro_after_init|\\w*data|initconst|cacheline\\w*+)\\b");
  private static final Pattern LOCAL = Pattern.compile("\\b(static|typedef|inline)\\b");

  /** A macro that defines a function, as for a system call, is told apart by its first argument. */
  private static final Pattern FUNCTION =
      Pattern.compile("\\b([A-Z][A-Z\\d_]++\\(\\w++)|\\b(\\w++)\\s*+\\(");

  private static final Pattern VARIABLE =
      Pattern.compile(
          "(?!extern\\b|(?:struct|union|enum)\\s++\\w++$)\\w[\\w\\s*]*[\\s*](\\w++)\\s*+(\\[[^]]*+]\\s*+)*+(=[\\s\\S]*+)?");
  private static final Pattern EXPORT = Pattern.compile("EXPORT_SYMBOL\\w*+\\((\\w++)");

  private GlobalSymbols() {}

  public static Set<String> definedIn(SourceTree tree, String source) {
    String code = CText.codeOf(tree, source);
    Set<String> symbols = new HashSet<>();
    (source.endsWith(".S") ? IN_ASSEMBLY : EXPORT)
        .matcher(code)
        .results()
        .forEach(match -> symbols.add(match.group(1)));
    if (source.endsWith(".c")) {
      addDefinitions(NO_DECLARATION.matcher(code).replaceAll(" "), symbols);
    }
    return symbols;
  }

  private static void addDefinitions(String code, Set<String> symbols) {
    for (int at = 0, start = 0, depth = 0; at < code.length(); at++) {
      char c = code.charAt(at);
      if (depth == 0 && (c == '{' || c == ';')) {
        definedBy(code.substring(start, at), c == '{').ifPresent(symbols::add);
      }
      if (c == '{') {
        depth++;
      } else if (c == '}') {
        // The branches of an #if may each open a brace; one in the first column closes them all.
        depth = depth == 0 || code.charAt(at - 1) == '\n' ? 0 : depth - 1;
      }
      start = c == '}' || c == ';' ? at + 1 : start;
    }
  }

  /** The head is what stands before a brace or a semicolon, outside all braces. */
  private static Optional<String> definedBy(String head, boolean opensBrace) {
    if (LOCAL.matcher(head).find()) {
      return Optional.empty();
    }
    String plain = ATTRIBUTE.matcher(head).replaceAll(" ").strip();
    Matcher variable = VARIABLE.matcher(plain);
    if (variable.matches()) {
      return Optional.of(variable.group(1));
    }
    Matcher function = FUNCTION.matcher(plain);
    return opensBrace && plain.endsWith(")") && function.find()
        ? Optional.of(function.group(function.group(1) != null ? 1 : 2))
        : Optional.empty();
  }
}
