package org.kbuildlint.rules;

import java.util.List;
import org.kbuildlint.source.Location;
import org.kbuildlint.source.Printable;

/**
 * A finding that a team has chosen not to hear of.
 *
 * @param by what silences it, in words: a comment, or the key of a setting
 * @param comments the comments that do; none if it is a setting
 */
public record Silenced(Finding finding, String by, List<Location> comments) {
  static Silenced byComments(Finding finding, List<Location> comments) {
    return new Silenced(finding, "the comment in " + comments.get(0), comments);
  }

  public static Silenced bySetting(Finding finding, String key) {
    return new Silenced(finding, key, List.of());
  }

  /** One line, as a compiler would print it. */
  @Override
  public String toString() {
    return finding + Printable.of(", silenced by " + by);
  }
}
