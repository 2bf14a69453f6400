package org.kbuildlint.rules;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;

class OverwrittenListTest {
  @Test
  void assignmentThatDropsAUnit() {
    assertThat(
            Fixture.withKconfig(
                    """
        config NOT_B
          def_bool !B
        --- Makefile
        obj-y += first.o kept.o
        obj-$(CONFIG_A) := second.o kept.o # Noncompliant
        obj-y := $(filter-out kept.o,$(obj-y))
        lib-$(CONFIG_B) := first.o
        lib-$(CONFIG_NOT_B) := second.o
        --- first.c second.c kept.c
        """)
                .verify(OverwrittenList.KEY))
        .extracting(Finding::subject)
        .containsExactly("first.o");
  }

  @Test
  void movingTheListIntoACompositeDropsNothing() {
    Fixture.withKconfig(
            """
      --- Makefile
      obj-$(CONFIG_A) += a.o
      pack-y := $(obj-y) $(obj-m)
      obj-y += late.o
      obj-m :=
      obj-y := pack.o # Noncompliant
      --- a.c late.c
      """)
        .verify(OverwrittenList.KEY)
        .forEach(finding -> assertThat(finding.subject()).isEqualTo("late.o"));
  }
}
