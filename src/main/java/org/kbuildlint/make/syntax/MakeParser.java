package org.kbuildlint.make.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.syntax.Statement.Operator;
import org.kbuildlint.make.value.Span;

/** Parses the statements of a Makefile. */
public final class MakeParser {
  private static final int MAX_LINES = 200_000;
  private static final int MAX_DEPTH = 1_000;
  private static final Set<String> CONDITIONALS = Set.of("ifdef", "ifndef", "ifeq", "ifneq");
  private static final Set<String> MODIFIERS = Set.of("export", "override", "private");

  /** Whether a line that starts with a tab is a recipe. After a conditional, that may vary. */
  private enum InRule {
    NO,
    PERHAPS,
    YES
  }

  /** A conditional that is still open. A chained one ends with the one whose else it is. */
  private record Open(
      Statement.Conditional conditional,
      List<Statement> outer,
      InRule before,
      @Nullable InRule afterThen,
      boolean chained) {}

  private final LogicalLines lines;
  private final Deque<Open> open = new ArrayDeque<>();
  private final List<Statement> top = new ArrayList<>();
  private List<Statement> block = top;
  private InRule inRule = InRule.NO;
  private boolean isStrayRecipe;
  private String recipePrefix = "\t";

  public MakeParser(LogicalLines lines) {
    this.lines = lines;
  }

  public List<Statement> parse() {
    int count = 0;
    while (lines.hasNext()) {
      if (open.size() > MAX_DEPTH) {
        return List.of(
            new Statement.Excess(
                lines.span(), "conditionals nest more than " + MAX_DEPTH + " deep"));
      }
      if (++count > MAX_LINES) {
        return List.of(
            new Statement.Excess(lines.span(), "the file has more than " + MAX_LINES + " lines"));
      }
      String raw = lines.next();
      boolean tabbed = raw.startsWith(recipePrefix);
      if (tabbed
          && (inRule == InRule.YES || inRule == InRule.PERHAPS && !looksLikeMake(raw.strip()))) {
        block.add(new Statement.RecipeLine(lines.span(), new MakeText(raw.substring(1))));
      } else {
        String line = LogicalLines.withoutComment(raw).stripLeading();
        if (!line.isEmpty()) {
          isStrayRecipe = tabbed && inRule == InRule.NO;
          statement(line);
        }
      }
    }
    open.forEach(
        unclosed ->
            top.add(
                new Statement.Invalid(
                    unclosed.conditional.span(), "the conditional lacks its 'endif'")));
    return top;
  }

  /** Whether a word could change how a line that holds it is parsed. */
  public static boolean mayBeSyntax(String word) {
    return StringUtils.containsAny(word, "$#:=;,(){}\\\"'\n")
        || Stream.of("if", "else", "endif", "define", "endef", "include", "export")
            .anyMatch(word::startsWith);
  }

  private static boolean looksLikeMake(String line) {
    return operatorAt(line) >= 0
        || CONDITIONALS.contains(firstWord(line))
        || line.equals("else")
        || line.equals("endif");
  }

  private static String firstWord(String line) {
    int end = 0;
    while (end < line.length() && line.charAt(end) > ' ') {
      end++;
    }
    return line.substring(0, end);
  }

  private static String afterFirstWord(String line) {
    return line.substring(firstWord(line).length()).stripLeading();
  }

  private void statement(String line) {
    String keyword = operatorAt(line) >= 0 ? "" : firstWord(line);
    if (CONDITIONALS.contains(keyword)) {
      begin(line, false);
    } else if (keyword.equals("else")) {
      otherwise(afterFirstWord(line));
    } else if (keyword.equals("endif")) {
      end();
    } else {
      inRule = InRule.NO;
      assignment(line).ifPresentOrElse(this::add, () -> directiveOrRule(keyword, line));
    }
  }

  private void add(Statement.Assign assign) {
    if (assign.name().text().equals(".RECIPEPREFIX")) {
      recipePrefix = (assign.value().text() + "\t").substring(0, 1);
    }
    block.add(assign);
  }

  private void invalid(String reason) {
    block.add(new Statement.Invalid(lines.span(), reason));
  }

  private void begin(String line, boolean chained) {
    String keyword = firstWord(line);
    String rest = afterFirstWord(line).stripTrailing();
    List<String> operands = keyword.endsWith("def") ? List.of(rest) : operandsOf(rest);
    if (operands.isEmpty()) {
      invalid("'" + keyword + "' needs two values, as in " + keyword + " (a,b)");
      operands = List.of("$(shell )", "");
    }
    Statement.Conditional conditional =
        new Statement.Conditional(
            lines.span(),
            new MakeText(operands.get(0)),
            operands.size() > 1 ? new MakeText(operands.get(1)) : null,
            keyword.startsWith("ifn"),
            new ArrayList<>(),
            new ArrayList<>());
    block.add(conditional);
    open.push(new Open(conditional, block, inRule, null, chained));
    block = conditional.then();
  }

  /** Make drops the blanks around the comma, but not those beside the brackets. */
  private static List<String> operandsOf(String text) {
    if (!text.startsWith("(")) {

      int first = endOfQuoted(text);
      String rest = text.substring(first + 1).stripLeading();
      int second = first < 0 ? -1 : endOfQuoted(rest);
      return second < 0 ? List.of() : List.of(text.substring(1, first), rest.substring(1, second));
    }
    int comma = endOfOperand(text, 1, ',');
    int end = comma < 0 ? -1 : endOfOperand(text, comma + 1, ')');
    return end < 0
        ? List.of()
        : List.of(
            text.substring(1, comma).stripTrailing(),
            text.substring(comma + 1, end).stripLeading());
  }

  private static int endOfQuoted(String text) {
    return text.startsWith("\"") || text.startsWith("'") ? text.indexOf(text.charAt(0), 1) : -1;
  }

  /** Like make, it lets a bracket too many pass in the first operand. */
  private static int endOfOperand(String text, int start, char end) {
    int depth = 0;
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) == end && depth <= 0) {
        return i;
      }
      depth += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
    }
    return -1;
  }

  private void otherwise(String rest) {
    if (open.isEmpty() || open.peek().afterThen != null) {
      invalid("'else' has no conditional to continue");
      return;
    }
    Open current = open.pop();
    open.push(
        new Open(current.conditional, current.outer, current.before, inRule, current.chained));
    block = current.conditional.otherwise();
    inRule = current.before;
    if (CONDITIONALS.contains(firstWord(rest))) {
      begin(rest, true);
    }
  }

  private void end() {
    if (open.isEmpty()) {
      invalid("'endif' has no conditional to close");
      return;
    }
    Open closed;
    do {
      closed = open.pop();
      block = closed.outer;
      inRule =
          inRule == (closed.afterThen != null ? closed.afterThen : closed.before)
              ? inRule
              : InRule.PERHAPS;
    } while (closed.chained);
  }

  /** Where the operator of an assignment starts, or -1. A name holds no blank and no colon. */
  private static int operatorAt(String line) {
    int equals = MakeText.indexOf(line, "=", 0);
    int start = equals;
    if (start > 0 && "+?!".indexOf(line.charAt(start - 1)) >= 0) {
      start--;
    } else {
      while (start > 0 && line.charAt(start - 1) == ':') {
        start--;
      }
    }
    return start <= 0 || MakeText.indexOf(line.substring(0, start).stripTrailing(), ": \t", 0) >= 0
        ? -1
        : start;
  }

  private Optional<Statement.Assign> assignment(String line) {
    Set<String> modifiers = new HashSet<>();
    String rest = line;
    while (operatorAt(rest) < 0 && MODIFIERS.contains(firstWord(rest))) {
      modifiers.add(firstWord(rest));
      rest = afterFirstWord(rest);
    }
    Span span = lines.span();
    String keyword = operatorAt(rest) < 0 ? firstWord(rest) : "";
    boolean isBlock = keyword.equals("define");
    if (!keyword.isEmpty() && !isBlock && !keyword.equals("undefine") || rest.isEmpty()) {
      return Optional.empty();
    }
    rest = keyword.isEmpty() ? rest : afterFirstWord(rest);
    int at = operatorAt(rest);
    int valueAt = at < 0 ? rest.length() : rest.indexOf('=', at) + 1;
    String sign = at < 0 ? "=" : rest.substring(at, valueAt);
    String value = isBlock ? definition() : rest.substring(valueAt).stripLeading();
    Operator operator =
        switch (sign) {
          case "=" -> keyword.equals("undefine") ? Operator.UNDEFINE : Operator.RECURSIVE;
          case "+=" -> Operator.APPEND;
          case ":::=" -> Operator.IMMEDIATE;
          case "!=" -> Operator.SHELL;
          case "?=" -> Operator.IF_UNDEFINED;
          default -> Operator.SIMPLE;
        };
    return Optional.of(
        new Statement.Assign(
            span,
            new MakeText((at < 0 ? rest : rest.substring(0, at)).strip()),
            operator,
            new MakeText(sign.equals("!=") ? asShellCall(value) : value),
            modifiers.contains("override"),
            modifiers.contains("export")));
  }

  private static String asShellCall(String command) {
    String call = "$(shell " + command + ")";
    return MakeText.endOfReference(call, 0) == call.length() ? call : "$(shell )";
  }

  private String definition() {
    Span start = lines.span();
    StringJoiner body = new StringJoiner("\n");
    int depth = 1;
    while (lines.hasNext()) {
      String line = lines.next();
      String keyword =
          line.startsWith("\t") ? "" : firstWord(LogicalLines.withoutComment(line).stripLeading());
      depth += keyword.equals("define") ? 1 : keyword.equals("endef") ? -1 : 0;
      if (start instanceof LogicalLine first) {
        first.endOfDefinition = lines.span().location().line();
      }
      if (depth == 0) {
        return body.toString();
      }
      body.add(line);
    }
    block.add(new Statement.Invalid(start, "'define' lacks its 'endef'"));
    return body.toString();
  }

  private void directiveOrRule(String keyword, String line) {
    MakeText rest = new MakeText(afterFirstWord(line));
    switch (keyword) {
      case "include", "-include", "sinclude" ->
          block.add(new Statement.Include(lines.span(), rest, !keyword.equals("include")));
      case "export", "unexport" ->
          block.add(new Statement.Export(lines.span(), rest, keyword.equals("export")));
      case "vpath" -> block.add(new Statement.SearchPath(lines.span(), rest));
      case "load", "-load" -> inRule = InRule.NO;
      default -> rule(line);
    }
  }

  private void rule(String line) {
    // A line that is meant to stop make does so either way.
    if (isStrayRecipe && !line.startsWith("$(error")) {
      invalid("the line starts with a tab, and no rule comes before it");
      return;
    }
    int colon = MakeText.indexOf(line, ":", 0);
    if (colon < 0) {
      block.add(new Statement.Expansion(lines.span(), new MakeText(line)));
      // A reference may expand to a rule, whose recipe follows.
      inRule = line.contains("$") ? InRule.PERHAPS : InRule.NO;
      return;
    }
    String rest = line.substring(line.startsWith("::", colon) ? colon + 2 : colon + 1);
    int semicolon = MakeText.indexOf(rest, ";", 0);
    String head = semicolon < 0 ? rest : rest.substring(0, semicolon);
    if (MakeText.indexOf(head, "=", 0) >= 0) {
      assignment(rest.stripLeading())
          .ifPresent(
              assign ->
                  block.add(
                      new Statement.TargetVariable(
                          lines.span(), new MakeText(line.substring(0, colon)), assign)));
      return;
    }
    int second = MakeText.indexOf(head, ":", 0);
    String targets =
        line.substring(0, colon > 0 && line.charAt(colon - 1) == '&' ? colon - 1 : colon);
    block.add(
        new Statement.RuleHead(
            lines.span(),
            new MakeText(targets),
            second < 0 ? null : new MakeText(head.substring(0, second)),
            new MakeText(head.substring(second + 1))));
    if (semicolon >= 0) {
      block.add(
          new Statement.RecipeLine(lines.span(), new MakeText(rest.substring(semicolon + 1))));
    }
    inRule = InRule.YES;
  }
}
