package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kbuildlint.rules.Finding;
import org.kbuildlint.source.Commands;
import org.kbuildlint.source.MemoryTree;

/** Trees in the style of several generations of Kbuild, with scripts that GNU make can run. */
class GenerationsTest {
  private static final String FOLDERS =
      """
      --- Makefile
      srctree := .
      SRCARCH := $(ARCH)
      KBUILD_BUILTIN := 1
      export srctree SRCARCH KBUILD_BUILTIN
      build := -f $(srctree)/scripts/Makefile.build obj
      core-y := core/
      all: image
      include arch/$(SRCARCH)/Makefile
      dirs := $(patsubst %/,%,$(core-y))
      image: $(dirs)
      .PHONY: $(dirs)
      $(dirs):
      \t@$(MAKE) $(build)=$@ LINK
      --- arch/oak/Makefile
      core-y += arch/oak/kernel/
      --- arch/oak/kernel/Makefile
      extra-y := head.o
      obj-y := setup.o
      --- core/Makefile
      obj-y := lamp.o pack.o sub/mix.o
      lamp-$(CONFIG_B) += wick.o
      pack-objs := part.o
      subdir-y += aside
      CFLAGS_mix.o := -DFAST
      --- core/aside/Makefile
      obj-y += aside.o
      --- arch/oak/kernel/head.c arch/oak/kernel/setup.c
      --- core/lamp.c core/wick.c core/part.c core/sub/mix.c core/aside/aside.c
      """;

  private static final String SCRIPT =
      """
      --- scripts/Makefile.build
      everything:
      include $(obj)/Makefile
      parts = $($(1:.o=-objs)) $($(1:.o=-y))
      composites := $(foreach unit,$(obj-y),$(if $(strip $(call parts,$(unit)) OFF),$(unit)))
      objects := $(filter-out $(composites),$(obj-y)) $(foreach unit,$(composites),$(call parts,$(unit)))
      flags = $(CFLAGS_$(STEM).o)
      everything: $(addprefix $(obj)/,$(extra-y) $(subdir-y) $(if $(WANTED),$(objects)))
      .PHONY: $(addprefix $(obj)/,$(subdir-y))
      $(addprefix $(obj)/,$(subdir-y)):
      \t@$(MAKE) -f scripts/Makefile.build obj=$@ need-builtin=
      $(obj)/%.o: $(obj)/%.c
      \t@echo $< $(flags)
      """;

  private static final String OLD_SCRIPT =
      SCRIPT.replace(" OFF", "").replace("STEM", "notdir $*").replace("WANTED", "KBUILD_BUILTIN");
  private static final String NEW_SCRIPT =
      SCRIPT
          .replace("OFF", "$($(unit:.o=-))")
          .replace("STEM", "patsubst $(obj)/%.o,%,$@")
          .replace("WANTED", "need-builtin");

  /** Up to Linux 2.6.36, each architecture had the top Kconfig file. */
  private static final String KCONFIG_OF_2_6 =
      Fixture.KCONFIG.replace("--- Kconfig", "--- arch/oak/Kconfig").replace("  modules\n", "");

  private static final String KCONFIG_OF_3 =
      """
      --- Kconfig
      mainmenu "Linux/$ARCH"
      config SRCARCH
        string
        option env="SRCARCH"
      source "arch/$SRCARCH/Kconfig"
      --- arch/oak/Kconfig
      config MODULES
        bool "modules"
        option modules
      config B
        boolean "b"
        ---help---
          The wick.
      """;

  @TempDir Path folder;

  /** A script that shows what it does counts for more than the release. */
  static Stream<Arguments> trees() {
    String linking = "need-builtin=1";
    return Stream.of(
        Arguments.of("2.6", KCONFIG_OF_2_6 + folders("2.6", "") + OLD_SCRIPT),
        Arguments.of("3.x", KCONFIG_OF_3 + folders("3.18", "") + OLD_SCRIPT),
        Arguments.of("old boot loader", Fixture.KCONFIG + folders("2026.01", "") + OLD_SCRIPT),
        Arguments.of("backport", Fixture.KCONFIG + folders("4.9", linking) + NEW_SCRIPT),
        Arguments.of("7.x", Fixture.KCONFIG + folders("7.2", linking) + NEW_SCRIPT));
  }

  private static String folders(String release, String link) {
    String numbers = "VERSION = " + release.replace(".", "\nPATCHLEVEL = ") + "\n";
    return FOLDERS.replace("LINK", link).replace("srctree := .\n", numbers + "srctree := .\n");
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("trees")
  void agreesWithMake(String style, String files) throws IOException {
    MemoryTree.of(files).writeTo(folder);
    List<String> commands = Commands.run(folder, "make", "-s", "ARCH=oak").lines().toList();
    Fixture tree = Fixture.of(files);
    assertThat(tree.compiled("oak", ""))
        .containsExactlyInAnyOrderElementsOf(
            commands.stream().map(command -> command.split(" ")[0]).toList());
    assertThat(tree.findings("stale-flags").isEmpty())
        .isEqualTo(commands.contains("core/sub/mix.c -DFAST"));
    assertThat(tree.filesOf(FileClass.UNIT)).contains("core/wick.c");
  }

  @ParameterizedTest
  @CsvSource({
    "2.6, true, true, false",
    "4.17, false, true, false",
    "5.4, false, true, true",
    "5.5, false, false, true",
    "2026.01, false, false, true"
  })
  void scriptThatShowsNothingGoesByTheRelease(
      String release, boolean compilesLamp, boolean compilesAside, boolean hasStaleFlags) {
    Fixture tree =
        Fixture.withKconfig(
            folders(release, "need-builtin=1") + "--- scripts/Makefile.build\n# rewritten\n");
    List<String> compiled = tree.compiled("oak", "");
    assertThat(compiled.contains("core/lamp.c")).isEqualTo(compilesLamp);
    assertThat(compiled.contains("core/aside/aside.c")).isEqualTo(compilesAside);
    assertThat(tree.findings("stale-flags")).hasSize(hasStaleFlags ? 1 : 0);
  }

  @Test
  void moduleWithoutAKernelMaySpellItsFlagsEitherWay() {
    assertThat(
            Fixture.of(
                    """
        --- Kbuild
        obj-m += pack.o
        pack-y := sub/a.o sub/b.o
        CFLAGS_a.o := -DOLD
        CFLAGS_sub/b.o := -DNEW
        CFLAGS_gone.o := -DGONE
        --- sub/a.c sub/b.c
        """)
                .findings("stale-flags"))
        .extracting(Finding::subject)
        .containsExactly("gone.o");
  }
}
