package org.kbuildlint.kconfig.syntax;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Kconfig's macro language. Nothing is run: a command's output is a mark that names the command.
 */
public final class Macros {
  /** Starts a piece of text that only the build machine knows. */
  public static final char PROBE = '\u0001';

  private static final char END_OF_NAME = '\u0002';
  private static final Pattern UNKNOWN_VARIABLE = Pattern.compile(PROBE + "(\\w++)" + END_OF_NAME);
  private static final int MAX_DEPTH = 200;
  private static final int MAX_CHARACTERS_A_LINE = 1 << 20;
  private static final int MAX_CHARACTERS = 1 << 26;

  private record Variable(String text, boolean recursive) {}

  private final Function<String, Optional<String>> environment;
  private final Map<String, Variable> variables = new HashMap<>();
  private int depth;
  private long work;
  private long workLimit;

  public Macros(Function<String, Optional<String>> environment) {
    this.environment = environment;
  }

  void assign(String name, String operator, String text) {
    Variable old = operator.equals("+=") ? variables.get(name) : null;
    boolean recursive = old != null ? old.recursive : !operator.equals(":=");
    String value = recursive ? text : expand(text);
    variables.put(name, new Variable(old == null ? value : old.text + " " + value, recursive));
  }

  String environment(String name) {
    return environment.apply(name).orElse(PROBE + name + END_OF_NAME);
  }

  /** The text as it is if the variables of the environment that pass the test are empty. */
  public static String withEmpty(String text, Predicate<String> isUnset) {
    return UNKNOWN_VARIABLE
        .matcher(text)
        .replaceAll(mark -> isUnset.test(mark.group(1)) ? "" : "$0");
  }

  String expand(String text) {
    depth = 0;
    workLimit = Math.min(work + MAX_CHARACTERS_A_LINE, MAX_CHARACTERS);
    return expand(text, List.of());
  }

  private String expand(String text, List<String> arguments) {
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (int start = text.indexOf("$("); start >= 0; start = text.indexOf("$(", done)) {
      int end = endOfReference(text, start, text.length());
      result.append(text, done, start).append(call(text.substring(start + 2, end - 1), arguments));
      done = end;
    }
    work += result.append(text, done, text.length()).length() + 1;
    if (work > workLimit) {
      throw SyntaxException.unsupported("a macro expands to too much text");
    }
    return result.toString();
  }

  /** The position after the parenthesis that closes the reference at {@code start}. */
  static int endOfReference(String text, int start, int limit) {
    int open = 0;
    for (int i = start + 1; i < limit && text.charAt(i) != '\n'; i++) {
      open += text.charAt(i) == '(' ? 1 : text.charAt(i) == ')' ? -1 : 0;
      if (open == 0) {
        return i + 1;
      }
    }
    throw new SyntaxException("a macro reference lacks its ')'");
  }

  private String call(String clause, List<String> arguments) {
    if (++depth > MAX_DEPTH) {
      throw SyntaxException.unsupported("macros call one another without end");
    }
    List<String> parts = new ArrayList<>();
    int open = 0;
    int start = 0;
    for (int i = 0; i <= clause.length(); i++) {
      char c = i < clause.length() ? clause.charAt(i) : ',';
      open += c == '(' ? 1 : c == ')' ? -1 : 0;
      if (c == ',' && open == 0) {
        parts.add(expand(clause.substring(start, i), arguments));
        start = i + 1;
      }
    }
    String value = apply(parts, arguments);
    depth--;
    return value;
  }

  private String apply(List<String> parts, List<String> arguments) {
    String name = parts.get(0);
    if (name.length() == 1 && Character.isDigit(name.charAt(0))) {
      int position = Integer.parseInt(name);
      return position > 0 && position < arguments.size() ? arguments.get(position) : "";
    }
    Variable variable = variables.get(name);
    if (variable != null) {
      return variable.recursive ? expand(variable.text, parts) : variable.text;
    }
    return switch (name) {
      case "info", "warning-if", "error-if", "filename", "lineno" -> "";
      default -> parts.size() == 1 ? environment(name) : PROBE + String.join(",", parts);
    };
  }
}
