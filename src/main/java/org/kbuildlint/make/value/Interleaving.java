package org.kbuildlint.make.value;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Makes one list of two that never hold together. A word that both got from the same statement
 * stays one word; otherwise each conditional {@code x := $(x) more} would double the list.
 */
final class Interleaving {
  private Interleaving() {}

  private record Identity(String text, @Nullable Span origin) {
    static Identity of(Word word) {
      return new Identity(word.text(), word.trail() == null ? null : word.trail().origin());
    }
  }

  static List<Word> of(List<Word> first, List<Word> second, Budget budget) {
    if (first.isEmpty() || second.isEmpty()) {
      return first.isEmpty() ? second : first;
    }
    budget.spend(first.size() + second.size());
    Map<Identity, Deque<Integer>> positions = new HashMap<>();
    for (int i = 0; i < first.size(); i++) {
      positions.computeIfAbsent(Identity.of(first.get(i)), absent -> new ArrayDeque<>(1)).add(i);
    }
    List<Word> merged = new ArrayList<>();
    int done = 0;
    for (Word word : second) {
      Deque<Integer> twins = positions.get(Identity.of(word));
      while (twins != null && !twins.isEmpty() && twins.peek() < done) {
        twins.pop();
      }
      if (twins == null || twins.isEmpty()) {
        merged.add(word);
      } else {
        int twin = twins.pop();
        merged.addAll(first.subList(done, twin));
        merged.add(
            new Word(word.text(), first.get(twin).condition().or(word.condition()), word.trail()));
        done = twin + 1;
      }
    }
    merged.addAll(first.subList(done, first.size()));
    return merged;
  }
}
