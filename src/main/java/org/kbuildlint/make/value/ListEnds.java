package org.kbuildlint.make.value;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kbuildlint.logic.Condition;

/**
 * Glues a short text to an end of a list that has too many texts to spell out. Only the word that
 * comes first, or last, in a configuration is changed.
 */
final class ListEnds {
  private ListEnds() {}

  /** None if the parts are not one such list between single words. */
  static List<Word> glue(List<Value> parts, ValueReader views, Budget budget) {
    int[] lists =
        IntStream.range(0, parts.size()).filter(i -> views.hasTooManyTexts(parts.get(i))).toArray();
    if (lists.length != 1 || !hasNoBlankAtEnds(parts.get(lists[0]), new HashSet<>())) {
      return List.of();
    }
    List<Word> prefixes = views.texts(Value.glued(parts.subList(0, lists[0])), Condition.TRUE);
    List<Word> suffixes =
        views.texts(Value.glued(parts.subList(lists[0] + 1, parts.size())), Condition.TRUE);
    if (Stream.concat(prefixes.stream(), suffixes.stream())
        .anyMatch(end -> Word.hasBlank(end.text()))) {
      return List.of();
    }
    List<Word> words =
        new ArrayList<>(
            atStart(views.words(parts.get(lists[0])), prefixes, (word, end) -> end + word, budget));
    Collections.reverse(words);
    words = atStart(words, suffixes, String::concat, budget);
    Collections.reverse(words);
    return words;
  }

  private static List<Word> atStart(
      List<Word> words, List<Word> ends, BinaryOperator<String> join, Budget budget) {
    if (ends.size() == 1 && ends.get(0).text().isEmpty()) {
      return new ArrayList<>(words);
    }
    List<Word> glued = new ArrayList<>();
    Condition noneYet = Condition.TRUE;
    for (Word word : words) {
      budget.spend(ends.size());
      for (Word end : ends) {
        glued.add(
            word.withText(join.apply(word.text(), end.text())).when(noneYet.and(end.condition())));
      }
      glued.add(word.when(noneYet.not()));
      noneYet = noneYet.andNot(word.condition());
    }
    for (Word end : ends) {
      glued.add(end.when(noneYet));
    }
    glued.removeIf(word -> word.condition().isFalse() || word.text().isEmpty());
    return glued;
  }

  private static boolean hasNoBlankAtEnds(Value value, Set<Value> checked) {
    if (!checked.add(value) || value instanceof Value.Words) {
      return true;
    }
    if (value instanceof Value.Text text) {
      return text.text.equals(text.text.strip());
    }
    if (value instanceof Value.Marked marked) {
      return !marked.takesPlace && hasNoBlankAtEnds(marked.value, checked);
    }
    List<Value> parts =
        value instanceof Value.Row row
            ? row.parts
            : ((Value.Cases) value).cases.stream().map(Value.Case::value).toList();
    return parts.stream().allMatch(part -> hasNoBlankAtEnds(part, checked));
  }
}
