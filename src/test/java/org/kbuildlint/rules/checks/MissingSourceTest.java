package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

class MissingSourceTest {
  @Test
  void raisesOnlyWhatCanBeBuilt() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += here.o \\
                      gone.o # Noncompliant
                    obj-$(CONFIG_B) += folder/ # Noncompliant
                    obj-$(CONFIG_A) += pack.o
                    pack-$(CONFIG_B) += part.o # Noncompliant
                    obj-$(CONFIG_BROKEN) += old.o
                    lib-y += ruled.o # Noncompliant
                    $(obj)/ruled.o: $(src)/absent.c
                    \t$(CC) $<
                    $(obj)/gone.o: $(obj)/table.h
                    ifeq ($(CONFIG_A),m)
                    include absent.mk
                    obj-y += unreached.o
                    endif
                    --- here.c
                    """)
                .verify(MissingSource.KEY))
        .extracting(Finding::subject)
        .containsExactly("gone.o", "folder/", "part.o", "ruled.o");
  }

  @Test
  void pointsAtTheWordItselfAndNotAtALongerOneThatEndsLikeIt() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += spare/reed.o \\
                      reed.o # Noncompliant
                    --- spare/reed.c
                    """)
                .verify(MissingSource.KEY))
        .extracting(Finding::subject)
        .containsExactly("reed.o");
  }

  @Test
  void saysWhereMakeLooksForWhatAnIncludedFileLists() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y += loom/
                    --- loom/Makefile
                    obj-y += weft.o # Noncompliant
                    include $(src)/parts/Kbuild
                    --- loom/parts/Kbuild
                    obj-y += reed.o pedals/ # Noncompliant
                    dtb-y += frame.dtb # Noncompliant
                    --- loom/parts/reed.c loom/parts/pedals/Makefile
                    """)
                .verify(MissingSource.KEY))
        .extracting(finding -> finding.message().replaceFirst(".*, but ", ""))
        .containsExactly(
            "it has no source, no parts and no rule",
            "make looks for it at loom/reed.o, which has no source, no parts and no rule",
            "make looks for it at loom/pedals/, which does not exist",
            "make looks for it at loom/frame.dtb, which has no source, no parts and no rule");
  }

  @Test
  void aCompositeThatIsItsOwnPartIsRaisedWhereItCanBeAModule() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Kbuild
        obj-$(CONFIG_A) += e.o
        e-y := e.o e_hw.o # Noncompliant
        obj-$(CONFIG_B) += f.o
        f-y := f.o f_hw.o
        obj-m += orphan.o
        orphan-y := orphan.o orphan_hw.o
        --- e.c e_hw.c f.c f_hw.c orphan.c orphan_hw.c
        """)
                .verify(MissingSource.KEY))
        .singleElement()
        .extracting(Finding::message)
        .asString()
        .startsWith("e.o is a part of itself (with A=m MODULES=y): make drops it as circular");
  }

  @Test
  void anOrphanOfNearlyTheSameNameIsSuggested() {
    assertThat(
            Fixture.withKconfig(
                    "--- Kbuild\nobj-y += kiln_fan.o pump1.o pump2.o\n--- kiln-fan.c pump1.c\n")
                .findings(MissingSource.KEY))
        .extracting(finding -> StringUtils.substringAfter(finding.message(), "no rule"))
        .containsExactly("; did you mean kiln-fan.o?", "");
  }
}
