package org.kbuildlint.make.shell;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.make.value.Unknowns;

/**
 * A word of a shell command, as it is written.
 *
 * @param offset of its first character in the text that was parsed
 */
record ShellWord(List<Part> parts, int offset) {
  /** A piece of a word. */
  public sealed interface Part {}

  /** Characters without their quotes. Only those that had none can make a pattern. */
  record Text(String text, boolean isQuoted) implements Part {}

  /** {@code $name} or <code>${name}</code>. For any other form of expansion, the name is empty. */
  record Parameter(String name) implements Part {}

  /** {@code $(command)}, or the same in backquotes. */
  record Substitution(Command command) implements Part {}

  /** Whether it is this word without any quotes, as a keyword must be. */
  boolean is(String keyword) {
    return parts.equals(List.of(new Text(keyword, false)));
  }

  /** Its text without quotes, with what the function gives for each expansion. */
  String text(Function<Part, String> expansion) {
    return parts.stream()
        .map(part -> part instanceof Text text ? text.text : expansion.apply(part))
        .collect(Collectors.joining());
  }

  /** Its text without quotes, with an unknown piece for each expansion. */
  String text() {
    return text(part -> Unknowns.ANYTHING);
  }

  /** Whether the shell leaves it as it is, but for square brackets. */
  boolean isLiteral() {
    return parts.stream().allMatch(Text.class::isInstance)
        && StringUtils.containsNone(unquoted(), "$*?~{");
  }

  /** Whether it has a pair of square brackets outside quotes. */
  boolean hasBrackets() {
    String bare = unquoted();
    return bare.contains("[") && bare.indexOf('[') < bare.lastIndexOf(']');
  }

  private String unquoted() {
    return parts.stream()
        .map(part -> part instanceof Text text && !text.isQuoted ? text.text : "")
        .collect(Collectors.joining());
  }
}
