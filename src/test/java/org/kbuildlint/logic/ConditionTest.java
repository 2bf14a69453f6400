package org.kbuildlint.logic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ConditionTest {
  private record Name(int number) implements Atom {}

  private final Conditions conditions = new Conditions();
  private final Condition a = conditions.of(new Name(0));
  private final Condition b = conditions.of(new Name(1));

  @Test
  void conditionsThatMeanTheSameAreOneObject() {
    assertThat(a.and(b).not()).isSameAs(b.not().or(a.not()));
    assertThat(a.or(a.not())).isSameAs(Condition.TRUE);
    assertThat(a.and(b).or(a.andNot(b))).isSameAs(a);
  }

  @Test
  void restrictionTakesAnAtomOut() {
    Function<Restriction.Fate, Condition> withoutB =
        fate ->
            new Restriction(atom -> atom.equals(b.atom()) ? fate : Restriction.Fate.KEPT)
                .apply(a.and(b));
    assertThat(withoutB.apply(Restriction.Fate.TRUE)).isSameAs(a);
    assertThat(withoutB.apply(Restriction.Fate.EITHER)).isSameAs(a);
    assertThat(withoutB.apply(Restriction.Fate.FALSE)).isSameAs(Condition.FALSE);
  }

  @Test
  void conditionsStayCanonicalWhenTheTableOfNodesGrows() {
    List<Condition> atoms =
        IntStream.range(2, 300_000).mapToObj(i -> conditions.of(new Name(i))).toList();
    List<Condition> withA = atoms.stream().map(a::and).toList();
    List<Condition> withB = atoms.stream().map(b::or).toList();
    assertThat(IntStream.range(0, atoms.size()))
        .allMatch(i -> atoms.get(i).and(a) == withA.get(i) && atoms.get(i).or(b) == withB.get(i))
        .allMatch(i -> withA.get(i).when(true) == a && withB.get(i).when(false) == b);
  }

  @Test
  void aLongDisjunctionTakesLinearWork() {
    Condition any = Condition.FALSE;
    for (int i = 0; i < 100_000; i++) {
      any = any.or(conditions.of(new Name(i)));
    }
    assertThat(conditions.steps()).isLessThan(400_000);
    assertThat(any.holds(new Name(7)::equals)).isTrue();
    assertThat(any.holds(atom -> false)).isFalse();
  }

  @Test
  void aRepeatedOperationTakesOneStepEvenAfterLargeOnes() {
    List<Condition> atoms =
        IntStream.range(2, 1_200).mapToObj(i -> conditions.of(new Name(i))).toList();
    Condition any = atoms.stream().skip(200).reduce(Condition.FALSE, Condition::or);
    Condition both = any.and(a);
    atoms.subList(0, 200).forEach(any::and);
    long before = conditions.steps();
    assertThat(a.and(any)).isSameAs(both);
    assertThat(conditions.steps() - before).isEqualTo(1);
    assertThat(a.or(any).holds(a.atom()::equals)).isTrue();
  }

  @Test
  void anExponentialConditionHitsTheLimitAndLeavesTheFactoryUsable() {
    List<Condition> atoms =
        IntStream.range(0, 80).mapToObj(i -> conditions.of(new Name(i))).toList();
    assertThatThrownBy(
            () ->
                IntStream.range(0, 40)
                    .mapToObj(i -> atoms.get(i).and(atoms.get(i + 40)))
                    .reduce(Condition::or))
        .isInstanceOf(LimitException.class);
    assertThat(a.and(b).implies(a)).isTrue();
  }
}
