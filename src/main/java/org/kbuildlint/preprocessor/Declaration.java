package org.kbuildlint.preprocessor;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kbuildlint.preprocessor.CTokens.Range;

/**
 * One thing at the top level of a C file.
 *
 * @param nameAt the token of its name; for an invocation, the macro's
 * @param head all before the body
 * @param body that of a function or a macro, the initializer of a variable, or the arguments of an
 *     invocation
 */
public record Declaration(Kind kind, CTokens tokens, int nameAt, Range head, Range body) {
  /** What it is. */
  public enum Kind {
    FUNCTION,
    VARIABLE,
    MACRO,
    /** A call of a macro, which may define anything. */
    INVOCATION,
    /** A prototype, a type, or a variable that is defined elsewhere. */
    OTHER
  }

  private static final List<String> LOCAL =
      List.of("static", "inline", "__always_inline", "__inline__", "__inline");

  private static final List<String> PURE =
      List.of("__pure", "pure", "__pure__", "__attribute_const__");

  private static final List<String> NO_RETURN_ATTRIBUTES =
      List.of("__noreturn", "noreturn", "__noreturn__", "_Noreturn", "NORET_TYPE", "ATTRIB_NORET");

  public String name() {
    return tokens.text(nameAt);
  }

  public int line() {
    return tokens.line(nameAt);
  }

  /** Whether other files cannot see it. */
  public boolean isLocal() {
    return kind == Kind.MACRO || says(LOCAL);
  }

  /** Whether one of the words stands before its body, outside all brackets. */
  public boolean says(List<String> words) {
    for (int at = head.from(); at < head.to(); at = tokens.next(at)) {
      if (tokens.isAny(at, words)) {
        return true;
      }
    }
    return false;
  }

  /** Whether it says that a call has no effect but its result. */
  public boolean isPure() {
    return tokens.holdsAny(head, PURE);
  }

  /** Whether it says that a call does not return. */
  public boolean isNoReturn() {
    return kind != Kind.MACRO && tokens.holdsAny(head, NO_RETURN_ATTRIBUTES);
  }

  /**
   * Whether it is an enumerator that counts those before it, some of which stand under an {@code
   * #if}. They are its head.
   */
  public boolean isCounter() {
    return kind == Kind.MACRO && head.from() < nameAt;
  }

  /** A header says {@code #define f f} to show that there is such a function. */
  public boolean isOwnName() {
    return kind == Kind.MACRO && body.to() == body.from() + 1 && tokens.is(body.from(), name());
  }

  /** The macros that it calls where a type or its name should stand. */
  public IntStream macroCalls() {
    return IntStream.of(head.from(), nameAt)
        .distinct()
        .filter(
            at -> tokens.isCall(at) && (at == head.from() || tokens.is(tokens.next(at + 1), "(")));
  }

  /** For a macro that defines functions, the body of the one around a token. */
  public Optional<Range> functionAround(int token) {
    int outermost = token;
    while (tokens.enclosing(outermost, body.from()) >= 0) {
      outermost = tokens.enclosing(outermost, body.from());
    }
    boolean isFunction =
        kind == Kind.MACRO
            && tokens.is(body.from(), "static")
            && tokens.is(outermost, "{")
            && tokens.is(outermost - 1, ")");
    return isFunction ? Optional.of(tokens.inside(outermost)) : Optional.empty();
  }

  /** The statements of a macro that has the form {@code ({ … })}. */
  public Optional<Range> statementExpression() {
    return Optional.of(tokens.inside(body.from() + 1))
        .filter(any -> tokens.is(body.from(), "(") && tokens.is(body.from() + 1, "{"));
  }

  /** The control flow of its body. */
  public ControlFlow controlFlow() {
    return new ControlFlow(tokens, body);
  }

  public boolean takesArguments() {
    return kind == Kind.FUNCTION || kind == Kind.MACRO && head.to() > nameAt + 1;
  }

  /** Their names, in order. */
  public List<String> parameters() {
    return takesArguments()
        ? tokens.argumentsOf(nameAt).stream().map(this::nameOfParameter).toList()
        : List.of();
  }

  /** Whether its last parameter takes all the arguments that are left. */
  public boolean isVariadic() {
    return takesArguments() && tokens.holdsAny(tokens.inside(nameAt + 1), List.of("."));
  }

  /** The position of the parameter that takes an argument. */
  public int parameterFor(int argument) {
    return Math.min(argument, tokens.argumentsOf(nameAt).size() - 1);
  }

  /** It is the last name, but for an annotation. That of a pointer to a function is in brackets. */
  private String nameOfParameter(Range parameter) {
    String name = "__VA_ARGS__";
    for (int at = parameter.from(); at < parameter.to(); at = tokens.next(at)) {
      if (tokens.is(at, "(") && tokens.is(at + 1, "*")) {
        return tokens.text(tokens.partner(at) - 1);
      }
      name = tokens.isName(at) && !tokens.text(at).endsWith("_unused") ? tokens.text(at) : name;
    }
    return name;
  }

  /** Whether it defines a name for the linker. */
  public boolean isGlobal() {
    return isDefinition() && !isLocal();
  }

  /** Whether it gives its name a meaning that the compiler can look into. */
  public boolean isDefinition() {
    return kind != Kind.INVOCATION && kind != Kind.OTHER;
  }
}
