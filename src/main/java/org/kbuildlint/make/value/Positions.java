package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.kbuildlint.logic.Condition;

/**
 * The functions that count words. A word's position depends on which of those before it are there.
 */
public final class Positions {
  private static final int MAX_COUNTED = 32;
  private static final int COUNTED_IN_LONG_LIST = 3;

  private Positions() {}

  /** The words from one position to another, both counted from 1 and included. */
  public static Value slice(List<Word> words, int first, int last, Budget budget) {
    List<Word> kept = new ArrayList<>();
    int cap = last >= words.size() ? first - 1 : last;
    List<Condition> before = new ArrayList<>(List.of(Condition.TRUE));
    for (Word word : words) {
      Condition inside = Condition.FALSE;
      for (int count = Math.max(first - 1, 0); count < Math.min(last, before.size()); count++) {
        inside = inside.or(before.get(count));
      }
      if (word.condition().meets(inside)) {
        kept.add(word.when(inside));
      }
      advance(before, word, cap, budget);
    }
    return Value.ofWords(kept);
  }

  public static Value last(List<Word> words, Budget budget) {
    List<Word> reversed = new ArrayList<>(words);
    Collections.reverse(reversed);
    return slice(reversed, 1, 1, budget);
  }

  /** Past a few words that may or may not be there, the count is just some larger number. */
  public static Value count(List<Word> words, Unknowns unknowns, Budget budget) {
    List<Word> varying = words.stream().filter(word -> !word.condition().isTrue()).toList();
    int least = words.size() - varying.size();
    int cap = varying.size() > MAX_COUNTED ? COUNTED_IN_LONG_LIST : Integer.MAX_VALUE;
    List<Condition> counts = countsOf(varying, cap, budget);
    return Value.cases(
        IntStream.range(0, counts.size())
            .mapToObj(
                count ->
                    new Value.Case(
                        counts.get(count),
                        Value.of(
                            count < cap
                                ? Integer.toString(least + count)
                                : atLeast(least + cap, unknowns))))
            .toList());
  }

  /**
   * As {@link #advance} gives them. Word by word, each step would copy the diagrams of all before.
   */
  private static List<Condition> countsOf(List<Word> words, int cap, Budget budget) {
    if (words.size() < 2) {
      return words.isEmpty()
          ? List.of(Condition.TRUE)
          : List.of(words.get(0).condition().not(), words.get(0).condition());
    }
    List<Condition> front = countsOf(words.subList(0, words.size() / 2), cap, budget);
    List<Condition> back = countsOf(words.subList(words.size() / 2, words.size()), cap, budget);
    List<Condition> counts =
        new ArrayList<>(Collections.nCopies(Math.min(words.size(), cap) + 1, Condition.FALSE));
    for (int i = 0; i < front.size(); i++) {
      for (int j = 0; j < back.size(); j++) {
        int sum = Math.min(i + j, cap);
        counts.set(sum, counts.get(sum).or(front.get(i).and(back.get(j))));
        budget.spend(1);
      }
    }
    return counts;
  }

  private static String atLeast(int least, Unknowns unknowns) {
    return unknowns.createAmong(
        "it counts a long list", text -> Word.isInteger(text) && Long.parseLong(text) >= least);
  }

  /**
   * Element n says when n words have gone by; the one at {@code cap}, when at least so many have.
   */
  private static void advance(List<Condition> counts, Word word, int cap, Budget budget) {
    if (counts.size() <= cap) {
      counts.add(Condition.FALSE);
    }
    for (int count = counts.size() - 2; count >= 0; count--) {
      counts.set(count + 1, counts.get(count + 1).or(counts.get(count).and(word.condition())));
      counts.set(count, counts.get(count).andNot(word.condition()));
      budget.spend(1);
    }
  }
}
