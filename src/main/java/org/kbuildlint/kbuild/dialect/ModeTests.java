package org.kbuildlint.kbuild.dialect;

import java.util.List;
import java.util.regex.Pattern;
import org.kbuildlint.make.value.Span;

/**
 * Recognizes a test such as {@code ifeq ($(MODE),factory)}. The word shows that the variable was
 * never meant for a symbol, but for a build around the tree to give.
 */
public final class ModeTests {
  private static final Pattern COMPARISON = Pattern.compile("^\\s*+(?:else\\s++)?ifn?eq\\b");

  /** A variable's name or a function's, with what opens it. */
  private static final Pattern REFERENCE = Pattern.compile("\\$[({][^\\s$(){},]*+");

  private static final Pattern NO_TRISTATE = Pattern.compile("[\\w&&[^ymn]]");
  private static final Pattern MISSPELT_SYMBOL = Pattern.compile("(?i)[CONFIG]{5,7}_.*");

  private ModeTests() {}

  public static boolean isOne(Span gate, List<String> variables, Dialect dialect) {
    return variables.stream().anyMatch(name -> mayBeMode(name, dialect)) && comparesWithWord(gate);
  }

  private static boolean mayBeMode(String variable, Dialect dialect) {
    return !variable.startsWith(dialect.prefix())
        && !dialect.stageVariables().contains(variable)
        && !MISSPELT_SYMBOL.matcher(variable).matches();
  }

  private static boolean comparesWithWord(Span gate) {
    String code = gate.code();
    String operands = COMPARISON.matcher(code).replaceFirst("");
    return !operands.equals(code)
        && NO_TRISTATE.matcher(REFERENCE.matcher(operands).replaceAll("")).find();
  }
}
