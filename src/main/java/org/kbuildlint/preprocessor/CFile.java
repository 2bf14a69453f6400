package org.kbuildlint.preprocessor;

import java.io.IOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.CTokens.Range;
import org.kbuildlint.preprocessor.Declaration.Kind;
import org.kbuildlint.source.SourceTree;

/**
 * The top level of a C file or a header, read without expanding a macro or deciding an {@code #if}.
 * The branches of a conditional are read one after the other.
 */
public final class CFile {
  /** Annotations with brackets, which could be taken for the name of a function. */
  private static final List<String> ATTRIBUTES =
      List.of(
          "__attribute__",
          "__printf",
          "__scanf",
          "__section",
          "__aligned",
          "__alloc_size",
          "__realloc_size",
          "__acquires",
          "__releases",
          "__must_hold");

  /** Annotations that may follow the name of a variable, besides those that end in "data". */
  private static final List<String> SECTIONS =
      List.of(
          "__init",
          "__read_mostly",
          "__ro_after_init",
          "__initconst",
          "__maybe_unused",
          "__used",
          "__weak",
          "__packed");

  /** Where one of these stands at the top level, a function seems to have ended too soon. */
  private static final List<String> STATEMENTS =
      List.of("return", "if", "else", "for", "while", "goto", "case", "break");

  private static final List<String> TAGS = List.of("struct", "union", "enum");
  private static final List<String> ENDS_DECLARATOR = List.of("=", "[", ";", ",");

  private final CTokens code;
  private final CTokens macros;
  private final List<Declaration> declarations = new ArrayList<>();
  private final List<String> weakNames = new ArrayList<>();
  private final BitSet conditionalLines = new BitSet();
  private final BitSet ifLines = new BitSet();
  private final boolean isBalanced;

  private CFile(byte[] content, int length) {
    code = new CTokens(content);
    macros = new CTokens(content);
    int conditionals = 0;
    for (CLexer lexer = new CLexer(content, length); !lexer.isAtEnd(); lexer.nextLine()) {
      int line = lexer.line();
      if (lexer.acceptDirective()) {
        lexer.skipSpace();
        String keyword = lexer.name();
        conditionals += keyword.startsWith("if") ? 1 : keyword.equals("endif") ? -1 : 0;
        ifLines.set(line, keyword.startsWith("if"));
        if (keyword.equals("define")) {
          readMacro(lexer, macros);
        } else if (keyword.equals("pragma")) {
          readPragma(lexer);
        }
        lexer.skipLine();
      } else {
        code.addLine(lexer);
      }
      conditionalLines.set(line, lexer.line() + 1, conditionals != 0);
    }
    boolean hasMatches = code.closeBrackets();
    for (int at = 0; at < code.size(); at = readDeclaration(at)) {
      hasMatches &= !code.isAny(at, STATEMENTS);
    }
    isBalanced = hasMatches;
  }

  /** The content must not change while the result is in use. */
  public static CFile parse(byte[] content, int length) {
    return new CFile(content, length);
  }

  /** An empty one for a file that cannot be read. It is not kept. */
  public static CFile at(SourceTree tree, String path) {
    try {
      byte[] content = tree.bytes(path);
      CFile file = parse(content, content.length);
      file.code.trim();
      file.macros.trim();
      return file;
    } catch (IOException reportedByTheScan) {
      return parse(new byte[0], 0);
    }
  }

  /** The macros, and then the rest in the order of the file. */
  public List<Declaration> declarations() {
    return Collections.unmodifiableList(declarations);
  }

  /** All but its directives. */
  public CTokens code() {
    return code;
  }

  /** False if brackets do not match, as where each branch of an {@code #if} opens one. */
  public boolean isBalanced() {
    return isBalanced;
  }

  public boolean isInConditional(int line) {
    return conditionalLines.get(line);
  }

  /**
   * The names in {@code EXPORT_SYMBOL} and its kin, which show even where brackets do not match.
   */
  Stream<String> exportedNames() {
    return IntStream.range(0, code.size())
        .filter(
            at ->
                code.isCall(at) && code.isName(at + 2) && code.text(at).startsWith("EXPORT_SYMBOL"))
        .mapToObj(at -> code.text(at + 2))
        .distinct();
  }

  /** Those of {@code #pragma weak}. */
  List<String> weakNames() {
    return weakNames;
  }

  private void readPragma(CLexer lexer) {
    lexer.skipSpace();
    if (lexer.name().equals("weak")) {
      lexer.skipSpace();
      weakNames.add(lexer.name());
    }
  }

  /**
   * An enumerator whose value may hang on an option can keep code out, and so is read as a macro.
   */
  private void readEnumerators(Range head) {
    boolean isEnum = false;
    for (int at = head.from(); at < head.to(); at++) {
      if (isEnum && code.is(at, "{")) {
        List<Range> entries = code.split(code.inside(at), List.of(","));
        entries.forEach(this::readEnumerator);
        readCounters(at, entries);
      }
      isEnum = code.is(at, "enum") || isEnum && !code.is(at, "{") && !code.is(at, ";");
    }
  }

  /** One without a value counts those before it, and an option may take some of those out. */
  private void readCounters(int brace, List<Range> entries) {
    int firstIf = ifLines.nextSetBit(code.line(brace));
    for (Range entry : entries) {
      int name = entry.from();
      if (entry.to() == name + 1 && firstIf >= 0 && firstIf < code.line(name)) {
        add(Kind.MACRO, name, new Range(brace + 1, name + 1), new Range(name + 1, name + 1));
      }
    }
  }

  /** The last one needs no comma, so the branches of a conditional may run together. */
  private void readEnumerator(Range entry) {
    List<Range> pieces = code.split(entry, List.of("="));
    for (int i = 1; i < pieces.size(); i++) {
      Range value = pieces.get(i);
      int name = value.from() - 2;
      int end = i + 1 < pieces.size() ? Math.max(value.from(), value.to() - 1) : value.to();
      if (code.isName(name)) {
        add(Kind.MACRO, name, new Range(name, name + 1), new Range(value.from(), end));
      }
    }
  }

  private void readMacro(CLexer lexer, CTokens tokens) {
    int name = tokens.size();
    tokens.addLine(lexer);
    tokens.closeBrackets();
    if (tokens.isName(name)) {
      int body = tokens.isCall(name) && tokens.isGlued(name + 1) ? tokens.next(name + 1) : name + 1;
      declarations.add(
          new Declaration(
              Kind.MACRO, tokens, name, new Range(name, body), new Range(body, tokens.size())));
    }
  }

  /** Returns where the next one starts. */
  private int readDeclaration(int start) {
    // A header for C++ too has all its declarations inside extern "C" { and }.
    if (code.is(start, "extern") && code.is(start + 1, "\"C\"")) {
      return start + 2;
    } else if (code.is(start, "}") || code.is(start, "{") && code.is(start - 1, "\"C\"")) {
      return start + 1;
    }
    int callee = -1;
    int at = start;
    for (; at < code.size() && !code.is(at, ";") && !code.is(at, "="); at = code.next(at)) {
      if (callee < 0
          && code.isCall(at)
          && !code.isAny(at, ATTRIBUTES)
          && !code.isTypeof(at)
          && !code.is(at + 2, "*")) {
        callee = at;
        int after = code.next(at + 1);
        if (isMacroCall(start, at)
            && code.isName(after)
            && code.line(after) > code.line(after - 1)) {
          add(Kind.INVOCATION, at, new Range(start, at + 1), code.inside(at + 1));
          return after;
        }
      } else if (code.is(at, "{")
          && (callee >= 0 || code.is(at - 1, ")") && !code.holdsAny(new Range(start, at), TAGS))) {
        add(
            callee < 0 || isMacroCall(start, callee) ? Kind.OTHER : Kind.FUNCTION,
            Math.max(start, callee),
            new Range(start, at),
            code.inside(at));
        return code.next(at);
      }
    }
    int end = at;
    while (end < code.size() && !code.is(end, ";")) {
      end = code.next(end);
    }
    Range head = new Range(start, at);
    readEnumerators(head);
    int variable = callee < 0 ? variableIn(head) : -1;
    if (callee >= 0 && isMacroCall(start, callee)) {
      add(Kind.INVOCATION, callee, new Range(start, callee + 1), code.inside(callee + 1));
    } else if (variable >= 0) {
      add(
          code.holdsAny(new Range(start, variable), List.of("extern")) ? Kind.OTHER : Kind.VARIABLE,
          variable,
          head,
          new Range(Math.min(at + 1, end), end));
    } else if (at > start) {
      add(Kind.OTHER, Math.max(start, callee), head, new Range(Math.min(at + 1, end), end));
    }
    return end + 1;
  }

  /** A function has a type before its name. */
  private boolean isMacroCall(int start, int callee) {
    return callee == start || callee == start + 1 && code.is(start, "static");
  }

  /** The token of the name that a head declares, or -1. */
  private int variableIn(Range head) {
    int name = -1;
    int words = 0;
    for (int at = head.from();
        at < head.to() && !code.isAny(at, ENDS_DECLARATOR);
        at = code.next(at)) {
      if (code.is(at, "typedef")) {
        return -1;
      } else if (code.is(at, "(") && code.is(at + 1, "*")) {
        return code.partner(at) - 1;
      } else if (code.isName(at) && !code.isAny(at, TAGS) && !isAnnotation(at)) {
        name = code.isAny(at - 1, TAGS) ? -1 : at;
        words++;
      }
    }
    return words > 1 ? name : -1;
  }

  private boolean isAnnotation(int token) {
    String word = code.text(token);
    return word.startsWith("__")
        && (ATTRIBUTES.contains(word)
            || code.isTypeof(token)
            || SECTIONS.contains(word)
            || word.endsWith("data")
            || word.contains("_aligned"));
  }

  private void add(Kind kind, int name, Range head, Range body) {
    declarations.add(new Declaration(kind, code, name, head, body));
  }
}
