package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** Names by the letters that they hold, which rules out nearly all as spellings of another. */
final class LetterIndex {
  private static final int SECOND_LETTERS = 24;

  private final String[] names;
  private final long[] letters;

  LetterIndex(Collection<String> names) {
    this.names = names.toArray(String[]::new);
    letters = new long[this.names.length];
    Arrays.setAll(letters, i -> lettersOf(this.names[i]));
  }

  /** Among others, all that so many edits or swaps make of the name, whatever their case. */
  List<String> near(String name, int edits) {
    long wanted = lettersOf(name);
    List<String> near = new ArrayList<>();
    for (int i = 0; i < letters.length; i++) {
      // An edit takes away at most one letter, and brings at most one.
      if (hasAtMost(edits, wanted & ~letters[i])
          && hasAtMost(edits, letters[i] & ~wanted)
          && Math.abs(names[i].length() - name.length()) <= edits) {
        near.add(names[i]);
      }
    }
    return near;
  }

  private static boolean hasAtMost(int count, long bits) {
    long rest = bits;
    for (int i = 0; i < count; i++) {
      rest &= rest - 1;
    }
    return rest == 0;
  }

  /** A bit for each character, and another where it comes twice. Some characters share theirs. */
  private static long lettersOf(String name) {
    long once = 0;
    long twice = 0;
    for (int i = 0; i < name.length(); i++) {
      int code = Character.toUpperCase(name.charAt(i)) % (Long.SIZE - SECOND_LETTERS);
      twice |= (once >> code & 1) << code % SECOND_LETTERS;
      once |= 1L << code;
    }
    return once << SECOND_LETTERS | twice;
  }
}
