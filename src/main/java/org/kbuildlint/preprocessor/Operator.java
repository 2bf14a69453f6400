package org.kbuildlint.preprocessor;

import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The binary operators of {@code #if}. One of higher precedence binds tighter. */
public enum Operator {
  OR("||", 1),
  AND("&&", 2),
  BIT_OR("|", 3),
  BIT_XOR("^", 4),
  BIT_AND("&", 5),
  EQUAL("==", 6),
  UNEQUAL("!=", 6),
  LESS("<", 7),
  GREATER(">", 7),
  AT_MOST("<=", 7),
  AT_LEAST(">=", 7),
  SHIFT_LEFT("<<", 8),
  SHIFT_RIGHT(">>", 8),
  PLUS("+", 9),
  MINUS("-", 9),
  TIMES("*", 10),
  DIVIDE("/", 10),
  REMAINDER("%", 10);

  private static final Map<String, Operator> BY_TEXT =
      Stream.of(values()).collect(Collectors.toMap(one -> one.text, one -> one));

  private final String text;
  private final int precedence;

  Operator(String text, int precedence) {
    this.text = text;
    this.precedence = precedence;
  }

  static Optional<Operator> spelt(String text) {
    return Optional.ofNullable(BY_TEXT.get(text));
  }

  int precedence() {
    return precedence;
  }

  public boolean isComparison() {
    return precedence == EQUAL.precedence || precedence == LESS.precedence;
  }

  /**
   * Nothing for a division by zero or a shift out of range. A result that is too large wraps
   * around.
   */
  public OptionalLong apply(long left, long right) {
    boolean isUndefined =
        (this == DIVIDE || this == REMAINDER) && right == 0
            || precedence == SHIFT_LEFT.precedence && (right < 0 || right >= Long.SIZE - 1);
    return isUndefined ? OptionalLong.empty() : OptionalLong.of(result(left, right));
  }

  private long result(long left, long right) {
    return switch (this) {
      case OR -> number(left != 0 || right != 0);
      case AND -> number(left != 0 && right != 0);
      case BIT_OR -> left | right;
      case BIT_XOR -> left ^ right;
      case BIT_AND -> left & right;
      case EQUAL -> number(left == right);
      case UNEQUAL -> number(left != right);
      case LESS -> number(left < right);
      case GREATER -> number(left > right);
      case AT_MOST -> number(left <= right);
      case AT_LEAST -> number(left >= right);
      case SHIFT_LEFT -> left << right;
      case SHIFT_RIGHT -> left >> right;
      case PLUS -> left + right;
      case MINUS -> left - right;
      case TIMES -> left * right;
      case DIVIDE -> left / right;
      case REMAINDER -> left % right;
    };
  }

  private static long number(boolean truth) {
    return truth ? 1 : 0;
  }
}
