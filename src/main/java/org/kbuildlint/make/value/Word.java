package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.source.Location;

/**
 * A piece of text, and the configurations that have it.
 *
 * @param trail null if no statement wrote it
 */
public record Word(String text, Condition condition, @Nullable Trail trail) {
  public Word withText(String other) {
    return new Word(other, condition, trail);
  }

  public Word when(Condition also) {
    return also.isTrue() ? this : new Word(text, condition.and(also), trail);
  }

  public Word through(Site site) {
    return new Word(text, condition, new Trail(site, trail));
  }

  /** The trail of a word that some statement is known to have written. */
  public Trail written() {
    return Objects.requireNonNull(trail, text);
  }

  /** Where a {@link #written} word is spelt out, or else the statement that most likely made it. */
  public Location location() {
    return written().locate(text);
  }

  /** The statement at that place. */
  public Span statement() {
    return written().statementOf(text);
  }

  /** When at least one of the words is there. */
  public static Condition whenAny(Stream<Word> words) {
    return words.map(Word::condition).reduce(Condition.FALSE, Condition::or);
  }

  /** Splits a text at white space. */
  public static List<String> split(String text) {
    List<String> words = new ArrayList<>();
    int start = 0;
    for (int i = 0; i <= text.length(); i++) {
      if (i == text.length() || text.charAt(i) <= ' ') {
        if (i > start) {
          words.add(text.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }

  public static boolean hasBlank(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) <= ' ') {
        return true;
      }
    }
    return false;
  }

  /** Whether a text is a decimal number, perhaps with a sign, that fits a long. */
  public static boolean isInteger(String text) {
    String digits = text.startsWith("-") || text.startsWith("+") ? text.substring(1) : text;
    return !digits.isEmpty()
        && digits.length() <= 18
        && StringUtils.containsOnly(digits, "0123456789");
  }
}
