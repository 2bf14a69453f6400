package org.kbuildlint.analysis.boards;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.kbuildlint.analysis.explain.Spelling;
import org.kbuildlint.kbuild.project.Project;
import org.kbuildlint.kbuild.project.Variant;

/** Guesses what has become of an option that a defconfig still names. */
public final class Renames {
  /** A shorter name is a part of too many others. */
  private static final int MIN_LENGTH = 4;

  /** In a shorter word, another letter makes another name, as ECB is no slip for OFB. */
  private static final int MIN_WORD_WITH_SLIP = 5;

  private final Project project;

  /** By sorted words: the names that have just those, or one more. */
  private final Map<List<String>, SortedSet<String>> byWords = new HashMap<>();

  private final Map<String, Optional<String>> known = new HashMap<>();

  public Renames(Project project) {
    this.project = project;
  }

  /** Words to end a finding with, such as "; did you mean X?". */
  public Optional<String> hint(String lost) {
    return Spelling.definedWithPrefix(lost, project)
        .or(() -> likelyNameOf(lost).map(name -> "; did you mean " + name + "?"));
  }

  /** The one option that has the same words in another order, or one more; else a near spelling. */
  public Optional<String> likelyNameOf(String lost) {
    return known.computeIfAbsent(
        lost,
        absent ->
            byItsWords(lost)
                .or(() -> bySpelling(lost.replaceFirst("^CONFIG_", "")))
                .or(() -> Spelling.withoutVersion(lost, project).filter(this::hasPrompt)));
  }

  private Optional<String> bySpelling(String lost) {
    return Spelling.nearest(lost, project).filter(name -> isSlip(lost, name) && hasPrompt(name));
  }

  private static boolean isSlip(String lost, String name) {
    if (Arrays.equals(lettersOf(lost), lettersOf(name))) {
      return true;
    }
    int longest =
        Stream.concat(wordsOf(lost).stream(), wordsOf(name).stream())
            .filter(word -> wordsOf(lost).contains(word) != wordsOf(name).contains(word))
            .mapToInt(String::length)
            .max()
            .orElse(0);
    return longest >= MIN_WORD_WITH_SLIP
        && new LevenshteinDistance(1).apply(lost, name) == 1
        && lost.replaceAll("\\D", "").equals(name.replaceAll("\\D", ""));
  }

  private static int[] lettersOf(String name) {
    return name.toUpperCase(Locale.ROOT).replace("_", "").chars().sorted().toArray();
  }

  private Optional<String> byItsWords(String lost) {
    if (byWords.isEmpty()) {
      project.catalog().names().forEach(this::index);
    }
    List<String> words = wordsOf(lost);
    List<String> options =
        byWords.getOrDefault(words, Collections.emptySortedSet()).stream()
            .filter(this::hasPrompt)
            .toList();
    return options.stream()
        .filter(name -> wordsOf(name).equals(words))
        .findFirst()
        .or(
            () ->
                options.stream()
                    .filter(name -> options.size() == 1 && lost.length() >= MIN_LENGTH)
                    .findFirst());
  }

  private void index(String name) {
    List<String> words = wordsOf(name);
    for (int left = -1; left < words.size(); left++) {
      List<String> rest = new ArrayList<>(words);
      if (left >= 0) {
        rest.remove(left);
      }
      byWords.computeIfAbsent(rest, absent -> new TreeSet<>()).add(name);
    }
  }

  private static List<String> wordsOf(String name) {
    String[] words = name.split("_");
    Arrays.sort(words);
    return List.of(words);
  }

  private boolean hasPrompt(String name) {
    return project.variants().stream()
        .map(Variant::model)
        .anyMatch(model -> model.declares(name) && !model.isPromptless(name));
  }
}
