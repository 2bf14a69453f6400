package org.kbuildlint.make.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kbuildlint.logic.Atom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;

class PositionsTest {
  private record Option(int number) implements Atom {}

  @Test
  void aLongListIsCountedWithoutCopyingItsDiagramsForEachWord() {
    int size = 1000;
    Conditions conditions = new Conditions();
    List<Word> words = new ArrayList<>();
    // Each word's atom is decided after those of all the words before it.
    IntStream.range(0, size)
        .forEach(i -> words.add(0, new Word("w" + i, conditions.of(new Option(i)), null)));
    Unknowns unknowns = new Unknowns(conditions, "top");
    Budget budget = new Budget(conditions);

    Value count = Positions.count(words, unknowns, budget);

    assertThat(conditions.steps()).isLessThan(size * size);
    List<Word> texts = new ValueReader(unknowns, budget, same -> same).texts(count, Condition.TRUE);
    for (Set<Integer> on : List.of(Set.<Integer>of(), Set.of(999), Set.of(0, 500))) {
      assertThat(texts)
          .filteredOn(text -> text.condition().holds(atom -> on.contains(((Option) atom).number)))
          .extracting(Word::text)
          .containsExactly(String.valueOf(on.size()));
    }
  }
}
