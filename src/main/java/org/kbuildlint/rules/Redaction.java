package org.kbuildlint.rules;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.kbuildlint.source.Lazy;
import org.kbuildlint.source.Note;
import org.kbuildlint.source.Problem;
import org.kbuildlint.source.TreePaths;

/** Replaces the values that settings took from outside the project by their placeholders. */
public final class Redaction {
  static final Redaction NONE = new Redaction(Stream.empty());

  /** A shorter text, such as {@code y} or {@code arm64}, occurs in messages by chance. */
  private static final int DISTINCTIVE_LENGTH = 6;

  /** A value, or an item of one that is a list. */
  private record Replacement(String text, String placeholder) {
    boolean isDistinctive() {
      return text.length() >= DISTINCTIVE_LENGTH;
    }

    boolean matches(String message, int at) {
      int end = at + text.length();
      return message.regionMatches(true, at, text, 0, text.length())
          && (isDistinctive() || !isInWord(message, at - 1) && !isInWord(message, end));
    }

    private static boolean isInWord(String message, int at) {
      return at >= 0 && at < message.length() && Character.isLetterOrDigit(message.charAt(at));
    }
  }

  /** The longest come first. */
  private final List<Replacement> replacements;

  private Redaction(Stream<Replacement> replacements) {
    this.replacements =
        replacements.distinct().sorted(Comparator.comparing(one -> -one.text.length())).toList();
  }

  /** The map gives each value by the name of its placeholder. */
  static Redaction of(Map<String, String> values) {
    return new Redaction(
        values.entrySet().stream()
            .flatMap(
                entry ->
                    spellingsOf(entry.getValue())
                        .map(text -> new Replacement(text, "${" + entry.getKey() + "}"))));
  }

  /** The value, and what the readers of settings may cut out of it. */
  private static Stream<String> spellingsOf(String value) {
    return Stream.concat(
            Stream.of(value.strip()), Stream.of(StringUtils.split(value, ", \t\r\n\"")))
        .flatMap(item -> Stream.concat(Stream.of(item), Stream.of(StringUtils.split(item, '+'))))
        .flatMap(
            item ->
                Stream.of(item, StringUtils.substringAfter(item, '='), TreePaths.normalize(item)))
        .filter(text -> text.codePoints().anyMatch(Character::isLetterOrDigit));
  }

  public Redaction and(Redaction other) {
    return new Redaction(Stream.concat(replacements.stream(), other.replacements.stream()));
  }

  /** The same less the short values, for text in which they would match by chance. */
  Redaction ofDistinctiveValues() {
    return new Redaction(replacements.stream().filter(Replacement::isDistinctive));
  }

  boolean findsAnyIn(String text) {
    return replacements.stream().anyMatch(one -> text.contains(one.text));
  }

  /** Finds a value in upper or lower case, and a short one only as a whole word. */
  public String apply(String message) {
    if (replacements.isEmpty()) {
      return message;
    }
    StringBuilder shown = new StringBuilder();
    for (int at = 0; at < message.length(); ) {
      int start = at;
      Optional<Replacement> match =
          replacements.stream().filter(one -> one.matches(message, start)).findFirst();
      if (match.isPresent()) {
        shown.append(match.get().placeholder);
        at += match.get().text.length();
      } else {
        shown.append(message.charAt(at++));
      }
    }
    return shown.toString();
  }

  /** Locations and units stay as they are, since they name files of the tree. */
  public Report apply(Report report) {
    if (replacements.isEmpty()) {
      return report;
    }
    return new Report(
        report.findings().stream().map(this::apply).toList(),
        report.incomplete().stream()
            .map(problem -> new Problem(problem.location(), apply(problem.reason())))
            .toList(),
        report.silenced().stream()
            .map(one -> new Silenced(apply(one.finding()), one.by(), one.comments()))
            .toList());
  }

  private Finding apply(Finding finding) {
    String subject = finding.subject();
    return new Finding(
        finding.rule(),
        finding.location(),
        subject.equals(finding.location().path()) ? subject : apply(subject),
        apply(finding.message()),
        Lazy.list(
            () ->
                finding.related().stream()
                    .map(note -> new Note(note.location(), apply(note.message())))
                    .toList()),
        finding.units(),
        apply(finding.cause()));
  }
}
