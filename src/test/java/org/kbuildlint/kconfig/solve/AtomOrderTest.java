package org.kbuildlint.kconfig.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.conditions.Notation;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.logic.Condition;
import org.kbuildlint.logic.Conditions;
import org.kbuildlint.source.Note;

/** Folders may be evaluated in any order, and each makes the atoms that it meets. */
class AtomOrderTest {
  private static final String FREE =
      "config A;bool \"a\";config B;bool \"b\";config C;bool \"c\";config D;bool \"d\"";
  private static final String CLOSED =
      "config A;bool \"a\";depends on OFF;config B;bool \"b\";depends on OFF;"
          + "config C;bool \"c\";depends on OFF;config D;bool \"d\"";

  private final Conditions conditions = new Conditions();

  private Condition on(String symbol) {
    return conditions.of(new SymbolAtom.Enabled(symbol));
  }

  private Condition afterMaking(String order) {
    Stream.of(order.split("")).forEach(this::on);
    return on("D").and(on("A").or(on("B")).or(on("C")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"ABCD", "DCBA", "BDAC", "CADB"})
  void aConditionIsSpeltByName(String order) {
    assertThat(Notation.of(afterMaking(order), conditions)).isEqualTo("D && (A || B || C)");
    Condition either = on("B").and(on("C")).or(on("A").andNot(on("B")));
    assertThat(Notation.of(either, conditions)).isEqualTo("A && !B || B && C");
  }

  @ParameterizedTest
  @ValueSource(strings = {"DCBA", "BDAC", "CADB"})
  void theExampleAndTheConflictAreThoseOfAnyOtherOrder(String order) {
    Condition goal = afterMaking(order);
    Condition byName = new AtomOrderTest().afterMaking("ABCD");

    assertThat(KconfigSemanticsTest.spaceOf(FREE, false).settingsFor(goal))
        .hasSize(2)
        .isEqualTo(KconfigSemanticsTest.spaceOf(FREE, false).settingsFor(byName));
    assertThat(KconfigSemanticsTest.spaceOf(CLOSED, false).conflict(goal))
        .map(Note::message)
        .filteredOn(message -> message.contains("depends"))
        .containsExactly("A depends on OFF", "B depends on OFF", "C depends on OFF");
  }
}
