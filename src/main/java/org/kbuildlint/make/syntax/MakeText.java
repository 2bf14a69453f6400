package org.kbuildlint.make.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.make.value.Value;

/** Text that make expands. It is parsed when it is first needed; most flags never are. */
public final class MakeText {
  private static final int MAX_DEPTH = 200;

  private final String text;
  private volatile @Nullable Expr parsed;

  public MakeText(String text) {
    this.text = text;
  }

  public String text() {
    return text;
  }

  public Expr expr() {
    Expr known = parsed;
    return known != null ? known : parseOnce();
  }

  private synchronized Expr parseOnce() {
    if (parsed == null) {
      parsed = parse(text, 0);
    }
    return parsed;
  }

  /** Whether it holds no reference. */
  public boolean isLiteral() {
    return text.indexOf('$') < 0;
  }

  /** If it starts with a reference to the variable and a blank, the rest. */
  public Optional<Expr> after(String variable) {
    int end = variable.length() + "$() ".length();
    return text.startsWith(variable, 2)
            && (text.startsWith("$(" + variable + ") ") || text.startsWith("${" + variable + "} "))
        ? Optional.of(parse(text.substring(end), 0))
        : Optional.empty();
  }

  /** Its words as they are written. A blank inside a reference separates none. */
  public List<MakeText> words() {
    List<MakeText> words = new ArrayList<>();
    for (int start = 0; start < text.length(); ) {
      int blank = indexOf(text, " \t\n", start);
      int end = blank < 0 ? text.length() : blank;
      if (end > start) {
        words.add(new MakeText(text.substring(start, end)));
      }
      start = end + 1;
    }
    return words;
  }

  /** The offset of the last such character that is in no reference, or -1. */
  public int lastLiteral(char wanted) {
    int last = -1;
    for (int at = indexOf(text, String.valueOf(wanted), 0);
        at >= 0;
        at = indexOf(text, String.valueOf(wanted), at + 1)) {
      last = at;
    }
    return last;
  }

  /** Every expression in it; none in a literal text. */
  public Stream<Expr> nodes() {
    return isLiteral() ? Stream.empty() : expr().nodes();
  }

  /** The variables that it reads by their plain names. */
  public Stream<String> variables() {
    return nodes().flatMap(node -> node.variable().stream());
  }

  /** Its calls of a function, at any depth. */
  public Stream<Expr.Call> calls(Builtin function) {
    return (text.contains(function.toString()) ? nodes() : Stream.<Expr>empty())
        .flatMap(
            node ->
                node instanceof Expr.Call call && call.function() == function
                    ? Stream.of(call)
                    : Stream.empty());
  }

  /** See {@link Expr#outline}. */
  public String outline(Map<String, String> values) {
    return isLiteral() ? text : expr().outline(values);
  }

  /** Its own outline, and that of each argument of each call in it. */
  public Stream<String> outlines(Map<String, String> values) {
    return Stream.concat(
        Stream.of(outline(values)),
        nodes()
            .filter(node -> node instanceof Expr.Call || node instanceof Expr.Substitution)
            .flatMap(call -> call.children().stream())
            .map(argument -> argument.outline(values)));
  }

  /**
   * The position after the reference whose {@code $} is at {@code start}, or -1 if it never ends.
   */
  static int endOfReference(String text, int start) {
    char open = start + 1 < text.length() ? text.charAt(start + 1) : '$';
    if (open != '(' && open != '{') {
      return Math.min(start + 2, text.length());
    }
    char close = open == '(' ? ')' : '}';
    int depth = 0;
    for (int i = start + 1; i < text.length(); i++) {
      depth += text.charAt(i) == open ? 1 : text.charAt(i) == close ? -1 : 0;
      if (depth == 0) {
        return i + 1;
      }
    }
    return -1;
  }

  /** The first of these characters from {@code from} on that is in no reference, or -1. */
  static int indexOf(String text, String characters, int from) {
    for (int i = from; i >= 0 && i < text.length(); ) {
      if (characters.indexOf(text.charAt(i)) >= 0) {
        return i;
      }
      i = text.charAt(i) == '$' ? endOfReference(text, i) : i + 1;
    }
    return -1;
  }

  private static Expr parse(String text, int depth) {
    if (depth > MAX_DEPTH) {
      return new Expr.Broken("references nest more than " + MAX_DEPTH + " deep", true);
    }
    List<Expr> parts = new ArrayList<>();
    int done = 0;
    for (int start = text.indexOf('$'); start >= 0; start = text.indexOf('$', done)) {
      if (start > done) {
        parts.add(literal(text.substring(done, start)));
      }
      done = endOfReference(text, start);
      if (done < 0) {
        return new Expr.Broken("a reference lacks its closing bracket", false);
      }
      String inner = text.substring(start + 1, done);
      if (inner.length() > 1) {
        parts.add(reference(inner.substring(1, inner.length() - 1), inner.charAt(0), depth + 1));
      } else {
        parts.add(
            inner.isEmpty() || inner.equals("$")
                ? literal("$")
                : new Expr.Reference(literal(inner)));
      }
    }
    if (done < text.length() || parts.isEmpty()) {
      parts.add(literal(text.substring(done)));
    }
    return parts.size() == 1 ? parts.get(0) : new Expr.Sequence(parts);
  }

  private static Expr literal(String text) {
    return new Expr.Literal(text, Value.of(text));
  }

  private static Expr reference(String inner, char open, int depth) {
    int blank = 0;
    while (blank < inner.length() && inner.charAt(blank) > ' ') {
      blank++;
    }
    Builtin function = blank < inner.length() ? Builtin.named(inner.substring(0, blank)) : null;
    if (function != null) {
      return call(function, inner.substring(blank).stripLeading(), open, depth);
    }
    int colon = indexOf(inner, ":", 0);
    int equals = colon < 0 ? -1 : indexOf(inner, "=", colon);
    if (equals < 0) {
      return new Expr.Reference(parse(inner, depth));
    }
    return new Expr.Substitution(
        new Expr.Reference(parse(inner.substring(0, colon), depth)),
        parse(inner.substring(colon + 1, equals), depth),
        parse(inner.substring(equals + 1), depth));
  }

  /** As in make, only the kind of bracket that opened the call hides a comma. */
  private static Expr call(Builtin function, String text, char open, int depth) {
    List<Expr> arguments = new ArrayList<>();
    int nesting = 0;
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      char c = i < text.length() ? text.charAt(i) : ',';
      nesting += c == open ? 1 : c == (open == '(' ? ')' : '}') ? -1 : 0;
      if (i == text.length() || c == ',' && nesting == 0 && arguments.size() + 1 < function.most) {
        boolean isTest =
            function == Builtin.OR
                || function == Builtin.AND
                || function == Builtin.IF && arguments.isEmpty();
        arguments.add(
            parse(isTest ? text.substring(start, i).strip() : text.substring(start, i), depth));
        start = i + 1;
      }
    }
    return arguments.size() < function.least
        ? new Expr.Broken("$(" + function + ") has too few arguments", false)
        : new Expr.Call(function, arguments);
  }
}
