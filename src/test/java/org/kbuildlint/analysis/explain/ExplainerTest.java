package org.kbuildlint.analysis.explain;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.analysis.conditions.Explanation;

class ExplainerTest {
  private static final String TWO_ARCHITECTURES =
      """
      source "arch/$(SRCARCH)/Kconfig"
      --- arch/elm/Kconfig
      config ELM_WIDE
       bool "wide"
      --- arch/oak/Kconfig
      config OAK_WIDE
       bool "wide"
       depends on BROKEN
      --- arch/elm/Kbuild
      obj-y += boot.o
      --- arch/oak/Kbuild
      --- Makefile
      ifeq ($(ARCH),elm)
      ifdef CONFIG_ELM_WIDE
      BITS := 64
      else
      BITS := 32
      endif
      endif
      ifeq ($(ARCH),oak)
      ifdef CONFIG_OAK_WIDE
      BITS := 64
      else
      BITS := 32
      endif
      endif
      obj-y += head$(BITS).o
      --- head32.c head64.c arch/elm/boot.c
      """;

  private static List<String> why(String files, String subject, String architecture) {
    Explanation answer =
        Fixture.withKconfig(files)
            .ask(
                analysis ->
                    new Explainer(analysis, Optional.ofNullable(architecture)).explain(subject));
    return Stream.concat(
            Stream.of(answer.verdict()),
            answer.reasons().stream()
                .flatMap(
                    reason ->
                        Stream.concat(
                            Stream.of(reason.summary()).filter(summary -> !summary.isEmpty()),
                            reason.notes().stream()
                                .map(note -> note.location() + ": " + note.message()))))
        .toList();
  }

  @Test
  void aWordThatArchitecturesSpellAlikeIsNotBlamedOnAnother() {
    assertThat(why(TWO_ARCHITECTURES, "head64.c", "oak"))
        .anyMatch(line -> line.contains("OAK_WIDE depends on BROKEN"))
        .noneMatch(line -> line.contains("ELM"));
    assertThat(why(TWO_ARCHITECTURES, "head32.c", "oak")).noneMatch(line -> line.contains("ELM"));
  }

  @Test
  void whatBelongsToAnotherArchitecture() {
    assertThat(why(TWO_ARCHITECTURES, "arch/elm/boot.c", "oak"))
        .containsExactly(
            "arch/elm/boot.c is never compiled on oak: the Makefiles list it only for ARCH=elm");
    assertThat(why(TWO_ARCHITECTURES, "CONFIG_ELM_WIDE", "oak"))
        .containsExactly("CONFIG_ELM_WIDE is no Kconfig symbol on oak; it is one on elm");
  }

  @Test
  void aProofShowsTheRangeThatDecides() {
    assertThat(
            why(
                "config NUM\n int \"n\"\n range 1 8\nconfig BIG\n bool \"b\"\n depends on NUM > 10\n--- Makefile\nobj-y += a.o\n--- a.c",
                "CONFIG_BIG",
                null))
        .containsExactly(
            "CONFIG_BIG cannot be enabled",
            "Kconfig:16: BIG depends on NUM > 10",
            "Kconfig:13: NUM lies between 1 and 8");
  }

  @Test
  void oneValueExcludesTheOthers() {
    assertThat(
            why(
                "config NUM\n int \"n\"\n default 4 if B\n default 7\n--- Makefile\nifeq ($(CONFIG_NUM),7)\nobj-y += a.o\nendif\n--- a.c",
                "a.c",
                null))
        .contains("if NUM=\"7\"");
  }

  @Test
  void aChainStartsAtTheTopMakefilesList() {
    assertThat(
            why(
                """
        --- scripts/Makefile.build
        --- Makefile
        build := -f scripts/Makefile.build obj
        folders := d
        all: image
        image: $(folders)
        $(folders):
        \t$(MAKE) $(build)=$@ need-builtin=1
        --- d/Makefile
        obj-$(CONFIG_B) += a.o
        --- d/a.c
        """,
                "d/a.c",
                null))
        .containsExactly(
            "d/a.c can be built, as a unit",
            "if B",
            "Makefile:2: folders := d",
            "d/Makefile:1: obj-$(CONFIG_B) += a.o");
  }
}
