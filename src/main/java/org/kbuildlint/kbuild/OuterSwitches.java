package org.kbuildlint.kbuild;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.kbuildlint.make.Span;
import org.kbuildlint.source.Globs;

/** The variables that a build around the tree, such as Android's, gives to its make. */
final class OuterSwitches {
  private static final Pattern PASSED = Pattern.compile("(?<=[ \\t\"'])([A-Za-z_]\\w*+)=");
  private static final Pattern COMPARISON = Pattern.compile("^\\s*+(?:else\\s++)?ifn?eq\\b");

  /** A variable's name or a function's, with what opens it. */
  private static final Pattern REFERENCE = Pattern.compile("\\$[({][^\\s$(){},]*+");

  private static final Pattern NO_TRISTATE = Pattern.compile("[\\w&&[^ymn]]");

  private final Dialect dialect;
  private final Set<String> passed;

  OuterSwitches(Dialect dialect) {
    this.dialect = dialect;
    passed =
        Globs.expand(dialect.tree, "*.mk").stream()
            .flatMap(path -> PASSED.matcher(dialect.tree.textOrEmpty(path)).results())
            .map(match -> match.group(1))
            .collect(Collectors.toSet());
  }

  boolean passes(String variable) {
    return passed.contains(variable);
  }

  /**
   * Whether a gate reads a variable that a wrapper at the top passes, or compares one with a word
   * such as {@code factory}, which shows that it was never meant for a symbol.
   */
  boolean open(Span gate, List<String> variables) {
    return variables.stream()
        .filter(name -> !name.startsWith(dialect.prefix()))
        .filter(name -> !dialect.stageVariables().contains(name))
        .anyMatch(name -> passed.contains(name) || comparesWithWord(gate) && !isMisspelt(name));
  }

  private static boolean comparesWithWord(Span gate) {
    String code = gate.code();
    String operands = COMPARISON.matcher(code).replaceFirst("");
    return !operands.equals(code)
        && NO_TRISTATE.matcher(REFERENCE.matcher(operands).replaceAll("")).find();
  }

  private static boolean isMisspelt(String name) {
    return name.matches("(?i)[CONFIG]{5,7}_.*");
  }
}
