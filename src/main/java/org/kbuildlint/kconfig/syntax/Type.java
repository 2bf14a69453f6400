package org.kbuildlint.kconfig.syntax;

import java.util.OptionalLong;

/** A symbol's type. One that was never given a type has no value but its name. */
public enum Type {
  BOOL,
  TRISTATE,
  STRING,
  INT,
  HEX,
  NONE;

  /** Whether its values are n, m and y. */
  public boolean isSwitch() {
    return this == BOOL || this == TRISTATE;
  }

  public boolean isText() {
    return this == STRING || isNumber();
  }

  public boolean isNumber() {
    return this == INT || this == HEX;
  }

  /** The number that {@code conf} reads in a value of this type, if it reads one. */
  public OptionalLong parse(String text) {
    if (isSwitch()) {
      return OptionalLong.of("nmy".indexOf(text));
    }
    if (text.isEmpty() || Character.digit(text.charAt(text.length() - 1), 16) < 0) {
      return OptionalLong.empty();
    }
    try {
      if (this == INT) {
        return OptionalLong.of(Long.parseLong(text));
      }
      boolean prefixed = text.startsWith("0x") || text.startsWith("0X");
      if (this == HEX || prefixed) {
        return OptionalLong.of(Long.parseUnsignedLong(text.substring(prefixed ? 2 : 0), 16));
      }
      return OptionalLong.of(Long.decode(text));
    } catch (NumberFormatException notANumber) {
      return OptionalLong.empty();
    }
  }

  /**
   * The same for a range, whose numbers {@code conf} reads as signed: a larger one is the largest.
   */
  public OptionalLong parseForRange(String text) {
    OptionalLong number = parse(text);
    return this == HEX && number.orElse(0) < 0 ? OptionalLong.of(Long.MAX_VALUE) : number;
  }

  public String format(long number) {
    return this == HEX ? "0x" + Long.toHexString(number) : Long.toString(number);
  }
}
