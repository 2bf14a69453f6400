package org.kbuildlint.preprocessor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.preprocessor.CTokens.Range;

/** The statements of a function's body, as far as they decide whether a token is reached. */
public final class ControlFlow {
  /**
   * The condition of an {@code if}, a loop or a {@code switch}.
   *
   * @param needed the value that it must be able to take; nothing if both may be needed
   */
  public record Guard(Range test, Optional<Boolean> needed) {}

  /** The macros and functions that do not return. */
  public static final List<String> NO_RETURN = List.of("BUG", "BUILD_BUG", "panic", "unreachable");

  private static final List<String> LEAVES_LOOP =
      Stream.concat(Stream.of("return", "goto"), NO_RETURN.stream()).toList();

  /** The words that start a jump, or a call that does not return. */
  public static final List<String> JUMPS =
      Stream.concat(Stream.of("break", "continue"), LEAVES_LOOP.stream()).toList();

  private static final List<String> BEFORE_STATEMENT = List.of(";", "{", "}", ":", "else", "do");
  private static final List<String> TESTS = List.of("if", "while", "for", "switch");

  /** The operators that may skip what follows them. */
  public static final List<String> SHORT_CIRCUITS = List.of("&&", "||", "?");

  private static final int MAX_NESTING = 200;

  private final CTokens tokens;
  private final Range body;

  public ControlFlow(CTokens tokens, Range body) {
    this.tokens = tokens;
    this.body = body;
  }

  /**
   * The conditions around a token, and those before it that lead to a jump. Nothing if the token
   * follows a jump that has no condition, so that only a {@code goto} could reach it.
   */
  public Optional<List<Guard>> guardsOf(int token) {
    List<Guard> guards = new ArrayList<>();
    return enter(body, token, guards, 0) ? Optional.of(guards) : Optional.empty();
  }

  /** Whether a name that a bracket follows is a keyword, and no function. */
  public static boolean isKeyword(CTokens tokens, int at) {
    return tokens.isAny(at, TESTS) || tokens.is(at, "return");
  }

  /** Whether a statement of a body may start at a token. */
  public static boolean startsStatement(CTokens tokens, int at, Range body) {
    return at == body.from()
        || tokens.isAny(at - 1, BEFORE_STATEMENT)
        || tokens.is(at - 1, ")") && tokens.isAny(tokens.partner(at - 1) - 1, TESTS);
  }

  /** The conditions of the statements that hold a token in their bodies. */
  public List<Guard> guardsAround(int token) {
    return IntStream.range(body.from(), token)
        .filter(at -> isControlled(at) && token >= bodyOf(at) && token < endOf(at, 0))
        .mapToObj(at -> new Guard(testOf(at), Optional.of(token < endOf(bodyOf(at), 0))))
        .toList();
  }

  /** The same, without those that are around a later token too. */
  public List<Guard> guardsAround(int token, int later) {
    List<Guard> shared = guardsAround(later);
    return guardsAround(token).stream().filter(guard -> !shared.contains(guard)).toList();
  }

  /** The conditions of all the statements that hold a jump. */
  public List<Guard> guardsOfJumps() {
    List<Guard> guards = new ArrayList<>();
    addGuardsOfJumps(body, JUMPS, guards);
    return guards;
  }

  /** Whether a loop such as {@code for (;;)} starts at a token, and holds no jump. */
  public boolean isEndlessLoop(int at) {
    if (!tokens.is(at, "for") && (!tokens.is(at, "while") || tokens.is(at - 1, "}"))) {
      return false;
    }
    return isAlwaysTrue(tokens, testOf(at)) && !tokens.holdsAny(new Range(at, endOf(at, 0)), JUMPS);
  }

  /** Whether a test is 1, or is left out. */
  public static boolean isAlwaysTrue(CTokens tokens, Range test) {
    return test.from() >= test.to()
        || test.to() == test.from() + 1 && tokens.isAny(test.from(), List.of("1", "true"));
  }

  /** The last statement of the body. */
  public Range lastStatement() {
    int start = body.from();
    for (int end = endOf(start, 0); end < body.to(); end = endOf(start, 0)) {
      start = end;
    }
    return new Range(start, body.to());
  }

  private boolean enter(Range block, int token, List<Guard> guards, int nesting) {
    boolean isReached = true;
    int outer = guards.size();
    for (int start = block.from(); start < block.to() && nesting < MAX_NESTING; ) {
      Range statement = new Range(start, endOf(start, 0));
      if (statement.holds(token)) {
        return isReached && descend(statement, token, guards, nesting + 1);
      } else if (tokens.is(start, "case") || tokens.is(start, "default")) {
        isReached = true;
        guards.subList(outer, guards.size()).clear();
      } else if (tokens.isAny(start, JUMPS)) {
        isReached = false;
      } else if (tokens.is(start, "if") && tokens.isAny(bodyOf(start), JUMPS)
          || endsInJump(statement)) {
        guards.add(new Guard(testOf(start), Optional.of(false)));
      } else {
        addGuardsOfJumps(
            statement,
            tokens.is(start, "if") || tokens.is(start, "{") ? JUMPS : LEAVES_LOOP,
            guards);
      }
      start = statement.to();
    }
    return false;
  }

  /** Whether it is an {@code if} without an {@code else}, whose block holds a jump. */
  private boolean endsInJump(Range statement) {
    int block = bodyOf(statement.from());
    return tokens.is(statement.from(), "if")
        && tokens.is(block, "{")
        && tokens.next(block) == statement.to()
        && tokens.isAny(
            new ControlFlow(tokens, tokens.inside(block)).lastStatement().from(), JUMPS);
  }

  private boolean descend(Range statement, int token, List<Guard> guards, int nesting) {
    int start = statement.from();
    if (tokens.is(start, "{")) {
      return enter(tokens.inside(start), token, guards, nesting);
    } else if (tokens.is(start, "do")) {
      return enter(new Range(start + 1, statement.to()), token, guards, nesting);
    } else if (!isControlled(start) || token < bodyOf(start)) {
      addShortCircuits(start, token, guards);
      return true;
    }
    int end = endOf(bodyOf(start), 0);
    boolean isElse = token >= end;
    guards.add(
        new Guard(
            testOf(start), tokens.is(start, "switch") ? Optional.empty() : Optional.of(!isElse)));
    return enter(
        isElse ? new Range(end + 1, statement.to()) : new Range(bodyOf(start), end),
        token,
        guards,
        nesting);
  }

  /** At each depth of brackets, what stands before the last operator that may skip the token. */
  private void addShortCircuits(int start, int token, List<Guard> guards) {
    for (int inner = token; inner >= start; inner = tokens.enclosing(inner, start)) {
      int first = Math.max(start, tokens.enclosing(inner, start) + 1);
      List<Range> assigned = tokens.split(new Range(first, inner), List.of("=", "+=", "|=", ","));
      List<Range> operands = tokens.split(assigned.get(assigned.size() - 1), SHORT_CIRCUITS);
      operands
          .subList(0, operands.size() - 1)
          .forEach(operand -> guards.add(new Guard(operand, Optional.empty())));
    }
  }

  private void addGuardsOfJumps(Range range, List<String> jumps, List<Guard> guards) {
    for (int at = range.from(); at < range.to(); at++) {
      if (isControlled(at)
          && !tokens.is(bodyOf(at), ";")
          && tokens.holdsAny(new Range(at, endOf(at, 0)), jumps)) {
        guards.add(new Guard(testOf(at), Optional.empty()));
      }
    }
  }

  /** Whether a test and a statement start here. A macro that a statement follows is a loop. */
  private boolean isControlled(int start) {
    return tokens.isCall(start)
        && (tokens.isAny(start, TESTS)
            || (tokens.is(bodyOf(start), "{") || tokens.isName(bodyOf(start)))
                && !tokens.is(start, "return")
                && !tokens.isTypeof(start));
  }

  private int bodyOf(int start) {
    return tokens.next(start + 1);
  }

  private Range testOf(int start) {
    if (!tokens.isAny(start, TESTS)) {
      return new Range(start, bodyOf(start));
    }
    List<Range> clauses = tokens.split(tokens.inside(start + 1), List.of(";"));
    return clauses.get(clauses.size() / 2);
  }

  /** The token after the statement, or the label, that starts here. */
  private int endOf(int start, int nesting) {
    if (start >= body.to() || nesting > MAX_NESTING) {
      return Math.max(start + 1, body.to());
    } else if (tokens.is(start, "{")) {
      return tokens.next(start);
    } else if (tokens.is(start, "do")) {
      return endOf(endOf(start + 1, nesting + 1), nesting + 1);
    } else if (isControlled(start)) {
      int end = endOf(bodyOf(start), nesting + 1);
      return tokens.is(start, "if") && tokens.is(end, "else") ? endOf(end + 1, nesting + 1) : end;
    }
    String last =
        tokens.is(start, "case") || tokens.isName(start) && tokens.is(start + 1, ":") ? ":" : ";";
    int at = start;
    while (at < body.to() - 1 && !tokens.is(at, last)) {
      at = tokens.next(at);
    }
    return at + 1;
  }
}
