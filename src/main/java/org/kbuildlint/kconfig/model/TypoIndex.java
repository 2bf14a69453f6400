package org.kbuildlint.kconfig.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds the names of which another may be a typo, without comparing it with each of them. */
final class TypoIndex {
  private final Map<String, List<String>> byKey = new HashMap<>();

  TypoIndex(Collection<String> names) {
    for (String name : names) {
      keysOf(name)
          .forEach(key -> byKey.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(name));
    }
  }

  /** The names that differ from this one in case and underscores alone, or in one word. */
  List<String> near(String name) {
    return keysOf(name).stream()
        .flatMap(key -> byKey.getOrDefault(key, List.of()).stream())
        .distinct()
        .toList();
  }

  private static List<String> keysOf(String name) {
    String[] words = name.toUpperCase(Locale.ROOT).split("_");
    List<String> keys = new ArrayList<>(List.of(String.join("", words)));
    for (int i = 0; i < words.length; i++) {
      String[] others = words.clone();
      others[i] = blurred(words[i]);
      keys.add(String.join("_", others));
    }
    return keys;
  }

  /**
   * A word with a digit names a model, so it is mistyped only by putting its characters in another
   * order.
   */
  private static String blurred(String word) {
    char[] characters = word.toCharArray();
    Arrays.sort(characters);
    return word.chars().anyMatch(Character::isDigit) ? "?" + new String(characters) : "?";
  }
}
