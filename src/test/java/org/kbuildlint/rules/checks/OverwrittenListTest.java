package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;
import org.kbuildlint.rules.Finding;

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

  @ParameterizedTest
  @ValueSource(
      strings = {
        "saved := $(obj-y)",
        "extra-y := $(patsubst %.o,%.priv.o,$(obj-y))",
        "$(obj)/pack.o: $(addprefix $(obj)/,$(obj-y))"
      })
  void savedListIsNotDropped(String saving) {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-y := a.o
        SAVING
        obj-y += late.o
        obj-y := pack.o # Noncompliant
        --- a.c late.c pack.c
        """
                        .replace("SAVING", saving))
                .verify(OverwrittenList.KEY))
        .extracting(Finding::subject)
        .containsExactly("late.o");
  }

  @Test
  void partsOfAComposite() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-$(CONFIG_A) += lamp.o fan.o
        lamp-y := base.o
        lamp-$(CONFIG_B) := wick.o # Noncompliant
        fan-objs := blade.o
        fan-objs = motor.o # Noncompliant
        fan-y := base.o
        fan-y := wick.o
        fan-objs += base.o
        unlisted-y := base.o
        unlisted-y := wick.o
        --- base.c wick.c blade.c motor.c
        """)
                .verify(OverwrittenList.KEY))
        .extracting(Finding::subject)
        .containsExactly("base.o", "blade.o");
  }

  @Test
  void defaultOfSeveralObjectsIsReplacedAsAWhole() {
    assertThat(
            Fixture.withKconfig(
                    """
        --- Makefile
        obj-y := none.o helper.o
        obj-y += common.o
        obj-$(CONFIG_B) := link.o # Noncompliant
        --- none.c link.c
        void link_open(void) { }
        --- helper.c common.c
        """)
                .verify(OverwrittenList.KEY))
        .extracting(Finding::subject)
        .containsExactly("common.o");
  }

  private static List<Finding> replacing(String standIn, String name, String replacement) {
    return Fixture.withKconfig(
            """
            --- Makefile
            obj-y := none.o
            obj-$(CONFIG_B) := link.o
            link-y := full.o
            --- none.c
            %s
            --- %s
            %s
            """
                .formatted(standIn, name, replacement))
        .findings(OverwrittenList.KEY);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          int open(void) { return -1; } | full.c | static int n; int __init open(void) { return n; }
          const struct ops ops = { .f = f }; | full.c | const struct ops ops __read_mostly = { 0 };
          char *names[2]; | full.c | char *names[] = { "}", ";" };
          void __attribute__((weak)) idle(void) { } | full.S | ENTRY(idle)
          SYSCALL_DEFINE1(link, int, a) { } | full.c | SYSCALL_DEFINE1(link, int, b) { }
          int none; | full.c | `#include "none.c"`
          """,
      quoteCharacter = '`')
  void standInIsNotDropped(String standIn, String name, String replacement) {
    assertThat(replacing(standIn, name, replacement)).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "static int probe(void) { int local = 0; return local; }",
        "extern int shared; int declared(void);",
        "struct state { int count; }; struct other; typedef int number;",
        "MODULE_LICENSE(\"GPL\"); module_init(probe);",
        "/* int commented; */"
      })
  void whatDefinesNoGlobalSymbolMakesNoStandIn(String both) {
    assertThat(replacing(both, "full.c", both)).hasSize(1);
  }

  @Test
  void adviceAllowsThatTheOverwriteIsMeant() {
    assertThat(
            Fixture.withKconfig(
                    """
                    --- Makefile
                    obj-y = quill.o
                    obj-$(CONFIG_B) = biro.o # Noncompliant
                    --- quill.c biro.c
                    """)
                .verify(OverwrittenList.KEY))
        .extracting(Finding::message)
        .containsExactly(
            "quill.o is dropped from obj-y (with B=y): this line overwrites the list; if that is not meant, use +=");
  }

  @Test
  void standInIsFoundBehindBracesThatTheBranchesOfAnIfLeaveOpen() {
    String full =
        "static int f(int a) {\n#ifdef X\nif (a) {\n#else\nif (!a) {\n#endif\n}\n}\nint open(void) { return 0; }";

    assertThat(replacing("int open(void) { return -1; }", "full.c", full)).isEmpty();
  }
}
