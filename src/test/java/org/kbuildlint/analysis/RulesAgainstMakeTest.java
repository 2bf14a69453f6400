package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.kconfig.model.DotConfig;
import org.kbuildlint.kconfig.model.SymbolAtom;
import org.kbuildlint.make.value.Word;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** Compares what tiny builds compile under GNU make with what we say that they do. */
class RulesAgainstMakeTest {
  /** Just enough of Kbuild to descend, and to print each source in the place of compiling it. */
  private static final String KBUILD =
      Fixture.KCONFIG
          + """
          --- scripts/Kbuild.include
          build := -f scripts/Makefile.build obj
          cmd = $(cmd_$(1))
          compile = @echo $(filter %.c,$^)
          --- scripts/Makefile.build
          everything:
          src := $(obj)
          obj-y :=
          include scripts/Kbuild.include
          include $(obj)/Makefile
          everything: $(addprefix $(obj)/,$(obj-y))
          \t@:
          $(obj)/%.o: $(src)/%.c
          \t$(compile)
          --- Makefile
          include scripts/Kbuild.include
          all:
          \t$(MAKE) $(build)=d
          --- d/Makefile d/sub/Makefile d/other/Makefile
          obj-y += x.o
          --- d/x.c d/y.c d/sub/x.c d/other/x.c lib/far.c lib/far2.c lib/d/z.c
          """;

  @TempDir Path folder;

  static Stream<Named<String>> prerequisites() {
    return Stream.of(
        Named.of(
            "vpath", "--- d/Makefile\nifdef CONFIG_B\nvpath %.c absent:lib\nobj-y += z.o\nendif\n"),
        Named.of(
            "VPATH",
            "--- d/Makefile\nVPATH = lib\nobj-y += n.o\n$(obj)/n.o: far.c\n\t$(compile)\n"),
        Named.of(
            "wildcard in a prerequisite",
            "--- d/Makefile\nobj-y += n.o\n$(obj)/n.o: lib/far*.c\n\t$(compile)\n"),
        Named.of(
            "second expansion",
            """
            --- d/Makefile
            obj-y += n.o s.o p.o
            .SECONDEXPANSION:
            $(obj)/n.o: $$(late)
            \t$(compile)
            $(obj)/s.o: $(obj)/%.o: $$(from-%)
            \t$(compile)
            $(obj)/%.o: $$(from-$$*)
            \t$(compile)
            late = $(if $(CONFIG_B),lib/far.c,lib/far2.c)
            from-s = d/y.c
            from-p = d/sub/x.c
            """),
        Named.of(
            "a twice expanded rule whose prerequisite is absent",
            """
            --- d/Makefile
            obj-y += x.o blob.bin
            .SECONDEXPANSION:
            $(obj)/%: $(obj)/%.hex lib/far.c | $$(dir $$@)
            \t$(compile)
            $(obj)/%: $(obj)/%.txt lib/far2.c | $$(dir $$@)
            \t$(compile)
            $(obj)/%.o: $(obj)/%.c
            \t$(compile)
            --- d/blob.bin.txt
            """));
  }

  static Stream<Named<String>> variables() {
    return Stream.of(
        Named.of(
            "a target's own variables",
            """
            --- Makefile
            include scripts/Kbuild.include
            place := d
            all: one two
            one: place := d/sub
            ifdef CONFIG_B
            t%o: place = d/other
            endif
            one two:
            \t$(MAKE) $(build)=$(place)
            """),
        Named.of(
            "a conditional export",
            """
            --- Makefile
            include scripts/Kbuild.include
            WITH_X := y
            export WITH_Y := y
            ifdef CONFIG_B
            export WITH_X
            unexport WITH_Y
            endif
            all:
            \t$(MAKE) $(build)=d
            --- d/Makefile
            obj-$(WITH_X) += x.o
            obj-$(WITH_Y) += y.o
            """),
        Named.of(
            "the names of all variables",
            "--- d/Makefile\nifdef CONFIG_B\nuse-y := 1\nendif\nobj-y += $(patsubst use-%,%.o,$(filter use-%,$(.VARIABLES)))\n"),
        Named.of(
            "all variables exported",
            """
            --- Makefile
            include scripts/Kbuild.include
            WITH_X := y
            ifdef CONFIG_B
            .EXPORT_ALL_VARIABLES:
            endif
            all:
            \t$(MAKE) $(build)=d
            --- d/Makefile
            obj-$(WITH_X) += x.o
            """));
  }

  static Stream<Named<String>> subMakes() {
    return Stream.of(
        Named.of(
            "a named default goal",
            """
            --- Makefile
            include scripts/Kbuild.include
            first:
            \t$(MAKE) $(build)=d
            second:
            \t$(MAKE) $(build)=d/sub
            ifdef CONFIG_B
            .DEFAULT_GOAL := second
            endif
            """),
        Named.of(
            "a sub-make in a command of Kbuild's",
            """
            --- Makefile
            include scripts/Kbuild.include
            cmd_descend = $(MAKE) $(build)=d/sub
            all:
            \t$(call cmd,descend)
            """));
  }

  @ParameterizedTest
  @MethodSource({"prerequisites", "variables", "subMakes"})
  void compilesWhatMakeDoes(String files) throws IOException {
    assumeTrue(Commands.exists("make"), "GNU make is not installed");
    MemoryTree.of(KBUILD + files).writeTo(folder);
    Set<List<String>> outcomes = new HashSet<>();
    for (String setting : List.of("B=y", "A=y")) {
      String output =
          Commands.run(
              folder,
              "env",
              "-i",
              "PATH=" + System.getenv("PATH"),
              "CONFIG_" + setting,
              "make",
              "-srR");
      List<String> theirs = Word.split(output).stream().sorted().toList();
      outcomes.add(theirs);
      assertThat(neededUnder(setting, Fixture.of(KBUILD + files))).as(setting).isEqualTo(theirs);
    }
    assertThat(outcomes).anyMatch(sources -> !sources.isEmpty());
  }

  /** The sources that the default goal comes to, in any role. */
  private static List<String> neededUnder(String setting, Fixture tree) {
    DotConfig config = DotConfig.parse("", "CONFIG_" + setting, "CONFIG_");
    return tree.ask(
        analysis ->
            analysis.graph().sources().stream()
                .filter(
                    path ->
                        analysis.graph().nodesOf(path).stream()
                            .anyMatch(
                                node ->
                                    analysis
                                        .feasibility()
                                        .byDefault(node.reach())
                                        .holds(atom -> config.holds((SymbolAtom) atom))))
                .sorted()
                .toList());
  }
}
