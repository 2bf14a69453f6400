package org.kbuildlint.rules.checks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.analysis.Fixture;

class UnseenFlagsTest {
  private static final List<String> EVERYWHERE =
      List.of(
          "include/pump.h:1", "include/pump.h:3", "lent.c:1", "lent.c:3", "other.c:1", "other.c:3");

  /** Line 1 of each file tests an undefined name, and line 3 a symbol that is never on. */
  private static List<String> places(String top, String folder) {
    return Fixture.withKconfig(
            """
        --- Kbuild
        obj-y += pump/ other.o
        %s
        --- pump/Makefile
        obj-y += pump.o ../lent.o
        %s
        --- pump/pump.c
        #include <pump.h>
        --- include/pump.h lent.c other.c
        #ifdef CONFIG_TURBO
        #endif
        #ifdef CONFIG_BROKEN
        int x;
        #endif
        --- turbo.opts
        -DCONFIG_TURBO -DCONFIG_BROKEN
        --- turbo.list
        CONFIG_TURBO BROKEN
        --- reader.sh
        test -n "${CONFIG_BROKEN}$CONFIG_TURBO" && vendor-config
        --- turbo.macros
        #define CONFIG_TURBO 1
        #define CONFIG_BROKEN 1
        """
                .formatted(top, folder))
        .report(List.of(DeadBlock.KEY, UndefinedMacro.KEY))
        .findings()
        .stream()
        .map(finding -> finding.location().toString())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ccflags-y += $(shell cat $(obj)/made.opts)",
        "ccflags-y += `vendor-config --flags`",
        "ccflags-y += $(file <$(obj)/made.opts)",
        "CFLAGS_pump.o += @$(obj)/made.opts",
        "subdir-ccflags-y += -Wp,@made.opts",
        "ccflags-y += -D$(shell vendor-config --name)",
        "ccflags-y += $(shell if [ -f made.opts ]; then cat made.opts; fi)",
        "STUB_CFLAGS := $(shell vendor-config)",
        "read != vendor-config\nall = $(strip $(read))\nifdef CONFIG_B\nasflags-y += $(all)\nendif",
        "ask = $(shell vendor-config $(1))\n$(obj)/pump.o: KBUILD_CFLAGS += $(call ask,pump)"
      })
  void unknownFlagsSilenceWhatTheirFolderCompiles(String lines) {
    assertThat(places("", lines)).containsExactly("other.c:1", "other.c:3");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ccflags-y += -isystem $(shell vendor-config --headers) -DSTAMP=$(shell vendor-config)",
        "ccflags-y += $(shell $(CC) --version | grep -q old && echo -O1)",
        "ccflags-y += $(shell $(CC) -v | sed 's/a;b/-O1/')",
        "HOSTCFLAGS_tool.o += $(shell vendor-config)\nldflags-y += $(shell vendor-config)",
        "SSL_CFLAGS = $(shell vendor-config)\nHOSTCFLAGS_tool.o = $(SSL_CFLAGS)",
        "root := $(shell vendor-config)\nccflags-y += $(addprefix -I,$(root)/include)"
      })
  void commandsThatGiveNoUnseenMacro(String lines) {
    assertThat(places("", lines)).isEqualTo(EVERYWHERE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$(shell vendor-config)",
        "$(shell vendor-config | sed 's/[^ ]* //')",
        "@made.opts",
        "$(shell $(srctree)/reader.sh)"
      })
  void unknownFlagsAtTheTopSilenceNothing(String flags) {
    assertThat(places("KBUILD_CFLAGS += " + flags, "")).isEqualTo(EVERYWHERE);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$(shell cat $(srctree)/turbo.opts)",
        "$(shell sed 's/^/-D/' $(names))\nnames := turbo.l*",
        "@$(src)/turbo.opts",
        "-imacros $(srctree)/turbo.macros",
        "--imacros=turbo.macros"
      })
  void filesThatTheFlagsNameAreRead(String flags) {
    assertThat(places("KBUILD_CFLAGS += " + flags, "")).isEmpty();
  }
}
