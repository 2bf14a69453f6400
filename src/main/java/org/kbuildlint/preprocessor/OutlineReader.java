package org.kbuildlint.preprocessor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.Branch.Content;

/** Goes through a file once, line by line, and notes its directives. */
final class OutlineReader {

  private static final Set<String> ASSEMBLER_COMPLAINTS =
      Set.of("err", "error", "warning", "abort");

  /** The macros by which {@code asm-offsets.c} has the build write a {@code #define}. */
  private static final Set<String> GENERATORS = Set.of("DEFINE", "OFFSET");

  /** Those of the macros whose calls matter. */
  private static final boolean[] LAST_LETTERS = CLexer.tableOf(c -> "DEGLNT".indexOf(c) >= 0);

  private static final byte[] DEFINE = "define".getBytes(ISO_8859_1);

  private final CLexer cursor;
  private final Nesting nesting = new Nesting();
  private final List<Outline.TestInCode> inCode = new ArrayList<>();
  private final List<Include> includes = new ArrayList<>();
  private final IntStream.Builder changed = IntStream.builder();
  private final IntStream.Builder offered = IntStream.builder();

  /** A test whose line has ended before its argument. */
  private Optional<MacroQuery.Kind> awaited = Optional.empty();

  private OutlineReader(byte[] text, int length) {
    cursor = new CLexer(text, length, name -> offered.add(name.hashCode()));
  }

  static Outline read(byte[] text, int length) {
    return new OutlineReader(text, length).outline();
  }

  private Outline outline() {
    for (; !cursor.isAtEnd(); cursor.nextLine()) {
      int first = cursor.skipSpace();
      int line = cursor.line();
      if (cursor.acceptDirective()) {
        directive(line);
      } else if (first != CLexer.END) {
        boolean complains =
            first == '.' && cursor.accept('.') && ASSEMBLER_COMPLAINTS.contains(cursor.name());
        nesting.holds(complains ? Content.COMPLAINT : Content.CODE);
        awaited.ifPresent(kind -> probe(kind, ""));
        code("");
      }
    }
    if (cursor.unclosedComment() > 0) {
      nesting.fail(cursor.unclosedComment(), "this comment has no end");
    }
    List<List<Branch>> conditionals = nesting.finish();
    return new Outline(
        conditionals,
        nesting.flaw().isPresent() ? List.of() : List.copyOf(inCode),
        List.copyOf(includes),
        changed.build().toArray(),
        offered.build().toArray(),
        nesting.flaw());
  }

  private void directive(int line) {
    awaited = Optional.empty();
    cursor.skipSpace();
    String keyword = cursor.acceptWord(DEFINE) ? "define" : cursor.name();
    cursor.skipSpace();
    switch (keyword) {
      case "define", "undef" -> definition();
      case "if", "ifdef", "ifndef", "elif", "elifdef", "elifndef" -> test(keyword, line);
      case "else" -> {
        cursor.operand();
        nesting.turn("#else", Expr.Literal.ONE, line, cursor.line() + 1);
      }
      case "endif" -> {
        cursor.operand();
        nesting.end(line);
      }
      case "include", "include_next", "import", "embed" -> include(keyword, line);
      default -> {
        String operand = cursor.operand();
        boolean complains =
            keyword.equals("error")
                || keyword.equals("warning")
                || keyword.equals("pragma")
                    && Stream.of("message", "GCC error", "GCC warning")
                        .anyMatch(operand::startsWith);
        nesting.holds(complains ? Content.COMPLAINT : Content.CODE);
      }
    }
  }

  private void test(String keyword, int line) {
    String operand = cursor.operand();
    Expr test;
    if (keyword.endsWith("def")) {
      Expr defined = new MacroQuery(MacroQuery.Kind.DEFINED, nameAtStartOf(operand));
      test = keyword.endsWith("ndef") ? Expr.not(defined) : defined;
    } else {
      test = ExprParser.parse(operand);
    }
    String directive = "#" + keyword + " " + operand;
    if (keyword.startsWith("if")) {
      nesting.begin(directive, test, line, cursor.line() + 1);
    } else {
      nesting.turn(directive, test, line, cursor.line() + 1);
    }
  }

  /** The compiler only warns of what follows the name. */
  private static String nameAtStartOf(String operand) {
    int end = 0;
    while (end < operand.length() && Character.isJavaIdentifierPart(operand.charAt(end))) {
      end++;
    }
    return operand.substring(0, end);
  }

  private void definition() {
    nesting.holds(Content.DEFINITIONS);
    changed.add(cursor.hashOfName());
    code(cursor.accept('(') ? cursor.upTo(')') : "");
  }

  private void include(String keyword, int line) {
    nesting.holds(Content.CODE);
    boolean isQuoted = cursor.accept('"');
    if (isQuoted || cursor.accept('<')) {
      includes.add(
          new Include(
              isQuoted && !keyword.equals("include_next")
                  ? Include.Form.QUOTED
                  : Include.Form.SEARCHED,
              Include.decoded(cursor.upTo(isQuoted ? '"' : '>')),
              line));
    } else if (Character.isJavaIdentifierStart(cursor.peek())) {
      // In assembly, a line of prose may start with a hash sign and the word "include".
      String operand = cursor.operand();
      List<String> tokens = CLexer.tokensOf(operand);
      if (tokens.size() == 1 || tokens.get(1).equals("(") && operand.endsWith(")")) {
        includes.add(new Include(Include.Form.COMPUTED, operand, line));
      }
    }
    code("");
  }

  /** Reads the rest of a line, which may be the body of a macro with these parameters. */
  private void code(String parameters) {
    while (cursor.skipToCall(LAST_LETTERS)) {
      String callee = cursor.callee();
      Optional<MacroQuery.Kind> kind = MacroQuery.Kind.askedBy(callee);
      if (kind.isPresent()) {
        probe(kind.get(), parameters);
      } else if (GENERATORS.contains(callee)) {
        cursor.skipSpace();
        offered.add(cursor.hashOfName());
      } else if (callee.startsWith("BUILD_BUG") && isUnconditional()) {
        nesting.holds(Content.COMPLAINT);
      }
    }
  }

  private boolean isUnconditional() {
    return cursor.skipSpace() == ')' || Set.of("1", "true").contains(cursor.name());
  }

  private void probe(MacroQuery.Kind kind, String parameters) {
    awaited = cursor.skipSpace() == CLexer.END ? Optional.of(kind) : Optional.empty();
    int line = cursor.line();
    String name = cursor.name();
    int next = cursor.skipSpace();
    if (!name.isEmpty()
        && (next == ')' || next == ',')
        && !CLexer.tokensOf(parameters).contains(name)) {
      inCode.add(new Outline.TestInCode(new MacroQuery(kind, name), line));
    }
  }
}
