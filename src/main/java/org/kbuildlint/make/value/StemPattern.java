package org.kbuildlint.make.value;

import org.jspecify.annotations.Nullable;

/** A pattern in which one {@code %} stands for a stem. Without one, {@code suffix} is null. */
public record StemPattern(String prefix, @Nullable String suffix) {
  public static StemPattern of(String text) {
    int percent = text.indexOf('%');
    while (percent > 0 && text.charAt(percent - 1) == '\\') {
      percent = text.indexOf('%', percent + 1);
    }
    return percent < 0
        ? new StemPattern(text.replace("\\%", "%"), null)
        : new StemPattern(
            text.substring(0, percent).replace("\\%", "%"), text.substring(percent + 1));
  }

  public boolean hasStem() {
    return suffix != null;
  }

  /** What follows the stem; nothing without one. */
  public String afterStem() {
    return suffix == null ? "" : suffix;
  }

  /** The stem, or null if the word does not match. */
  public @Nullable String stemOf(String word) {
    if (suffix == null) {
      return word.equals(prefix) ? "" : null;
    }
    boolean matches =
        word.length() >= prefix.length() + suffix.length()
            && word.startsWith(prefix)
            && word.endsWith(suffix);
    return matches ? word.substring(prefix.length(), word.length() - suffix.length()) : null;
  }

  public String with(String stem) {
    return suffix == null ? prefix : prefix + stem + suffix;
  }

  /** Whether some filling of the unknown pieces, in the word or the pattern, could make a match. */
  public boolean mayMatch(String word) {
    if (!Unknowns.isIn(word) && !Unknowns.isIn(with(""))) {
      return false;
    }
    String mine = Unknowns.asGlob(with("*"));
    String other = Unknowns.asGlob(word);
    return agreeUpToStar(mine, other)
        && agreeUpToStar(new StringBuilder(mine).reverse(), new StringBuilder(other).reverse());
  }

  private static boolean agreeUpToStar(CharSequence left, CharSequence right) {
    for (int i = 0;
        i < Math.min(left.length(), right.length())
            && left.charAt(i) != '*'
            && right.charAt(i) != '*';
        i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return false;
      }
    }
    return true;
  }
}
