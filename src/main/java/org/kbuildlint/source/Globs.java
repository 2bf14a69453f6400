package org.kbuildlint.source;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The shell's file name patterns, as {@code $(wildcard)} and {@code source} use them. */
public final class Globs {
  private static final int MAX_SPELLINGS = 2_000;

  private Globs() {}

  public static boolean isPattern(String path) {
    return path.indexOf('*') >= 0 || path.indexOf('?') >= 0 || path.indexOf('[') >= 0;
  }

  /**
   * The files and folders that match, sorted, and spelt as the pattern spells them. Where links or
   * steps up lead to one folder by very many ways, only the first ways are followed, so every file
   * is still found.
   */
  public static List<String> expand(SourceTree tree, String pattern) {
    List<String> found = List.of("");
    String separator = "";
    boolean hasManySpellings = false;
    for (String name : pattern.split("/", -1)) {
      List<String> deeper = new ArrayList<>();
      for (String folder : found) {
        if (!isPattern(name)) {
          deeper.add(folder + separator + name);
          continue;
        }
        for (String entry : tree.entries(folder).keySet()) {
          if (entry.startsWith(".") == name.startsWith(".") && matches(name, entry)) {
            deeper.add(folder + separator + entry);
          }
        }
      }
      Set<Optional<String>> seen = new HashSet<>();
      hasManySpellings |= deeper.size() > MAX_SPELLINGS;
      found =
          hasManySpellings
              ? deeper.stream().filter(path -> seen.add(tree.resolve(path))).toList()
              : deeper;
      separator = "/";
    }
    return found.stream()
        .filter(path -> path.endsWith("/") ? tree.isFolder(path) : tree.resolve(path).isPresent())
        .toList();
  }

  /** Takes time linear in each length, whatever the number of stars. */
  public static boolean matches(String pattern, String text) {
    int at = 0;
    int star = -1;
    int resume = 0;
    for (int i = 0; i < text.length(); ) {
      int next = at < pattern.length() ? step(pattern, at, text.charAt(i)) : -1;
      if (at < pattern.length() && pattern.charAt(at) == '*') {
        star = ++at;
        resume = i;
      } else if (next >= 0) {
        at = next;
        i++;
      } else if (star >= 0) {
        at = star;
        i = ++resume;
      } else {
        return false;
      }
    }
    return pattern.substring(at).chars().allMatch(c -> c == '*');
  }

  /** Where the pattern goes on after matching one character, or -1. */
  private static int step(String pattern, int at, char c) {
    int close = pattern.charAt(at) == '[' ? pattern.indexOf(']', at + 2) : -1;
    if (close < 0) {
      return pattern.charAt(at) == '?' || pattern.charAt(at) == c ? at + 1 : -1;
    }
    boolean negated = pattern.charAt(at + 1) == '!' || pattern.charAt(at + 1) == '^';
    boolean member = false;
    for (int i = at + (negated ? 2 : 1); i < close; i++) {
      char low = pattern.charAt(i);
      i += i + 2 < close && pattern.charAt(i + 1) == '-' ? 2 : 0;
      member |= low <= c && c <= pattern.charAt(i);
    }
    return member != negated ? close + 1 : -1;
  }
}
