package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kbuildlint.source.MemoryTree;
import org.kbuildlint.source.SourceTree;

class DialectsTest {
  private static final String MODULE =
      """
      --- Makefile
      ifneq ($(KERNELRELEASE),)
      CONFIG_CHIP_A := y
      CONFIG_CHIP_B := n
      obj-m += radio.o
      radio-y := core.o
      radio-$(CONFIG_CHIP_A) += a.o
      radio-$(CONFIG_CHIP_B) += b.o absent.o
      radio-$(CONFIG_B) += pm.o
      radio-$(CONFIG_GONE) += gone.o
      ifeq ($(VENDOR_DEBUG),1)
      radio-y += debug.o
      endif
      radio-y += $(shell if [ $(VERSION) -ge 5 ]; then echo "new.o"; fi)
      else
      all:
      \t$(MAKE) -C $(KDIR) M=$(PWD)
      endif
      --- core.c a.c b.c pm.c gone.c debug.c new.c lost.c
      """;

  @Test
  void moduleAlone() {
    assertThat(Fixture.of(MODULE).faults()).containsExactly("orphaned-source lost.c");
  }

  @Test
  void moduleAgainstAKernel() {
    SourceTree kernel = MemoryTree.of(Fixture.KCONFIG + "--- Makefile\nobj-y += init/\n");
    assertThat(new Fixture(MemoryTree.of(MODULE), Optional.of(kernel), Map.of()).faults())
        .containsExactly("non-feature-gate Makefile:9 CONFIG_GONE", "orphaned-source lost.c");
  }

  @Test
  void wrapperHandsVariablesToKbuild() {
    Fixture tree =
        Fixture.of(
            """
        --- Makefile
        export NAME := radio
        all:
        \t$(MAKE) -C $(KDIR) M=$(CURDIR) CHIP=oak WITH_PM=y
        --- Kbuild
        obj-m += $(NAME).o
        $(NAME)-y := chip_$(CHIP).o
        $(NAME)-$(WITH_PM) += pm.o
        --- chip_oak.c pm.c lost.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
  }

  @Test
  void severalModulesInOneRepository() {
    Fixture tree =
        Fixture.of(
            """
        --- one/Kbuild
        TOP := $(shell dirname $(lastword $(MAKEFILE_LIST)))/..
        include $(TOP)/common.mk
        obj-m += one.o
        --- common.mk
        one-y := main.o ../common/util.o
        --- two/Makefile
        obj-m += two.o
        --- two/sub/Makefile
        obj-m += forgotten.o
        --- one/main.c common/util.c two/two.c two/sub/forgotten.c userspace/app.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source two/sub/forgotten.c");
  }

  @Test
  void plainProjectIsNoKbuildTree() {
    assertThatThrownBy(
            Fixture.of("--- Makefile\nOBJS = a.o\napp: $(OBJS)\n\t$(CC) $^\n--- a.c b.c")::faults)
        .isInstanceOf(NotKbuildTreeException.class);
  }

  private static final String NESTED_KERNEL =
      """
      --- bsp/linux/Makefile
      all:
      \t$(MAKE) $(build)=.
      --- bsp/linux/Kconfig
      mainmenu "kernel"
      config KERNEL_ONLY
      \tbool "k"
      \tdepends on NOTHING
      --- bsp/linux/Kbuild
      obj-y += main.o absent.o
      --- bsp/linux/arch/a/kernel/Makefile
      obj-$(CONFIG_KERNEL_ONLY) += setup.o
      --- bsp/linux/scripts/Makefile.build bsp/linux/main.c bsp/linux/arch/a/kernel/setup.c
      """;

  @Test
  void folderAboveAKernelNamesTheKernel() {
    assertThatThrownBy(Fixture.of(NESTED_KERNEL)::faults)
        .isInstanceOf(NotKbuildTreeException.class)
        .hasMessageContaining("bsp/linux; name that folder in sonar.kbuild.root");
  }

  @Test
  void kernelBesideAModuleIsOutside() {
    Fixture tree =
        Fixture.of(NESTED_KERNEL + "--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c mod/lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source mod/lost.c");
    assertThat(tree.filesOf(FileClass.OUTSIDE))
        .containsExactly("bsp/linux/arch/a/kernel/setup.c", "bsp/linux/main.c");
  }

  private static final String OWN_SCRIPT =
      """
      --- core/Kconfig
      mainmenu "core"
      config SHELL
        bool "shell"
      --- core/Makefile
      all:
      \t$(MAKE) -f Rules.mk obj=common
      --- core/Rules.mk
      here := $(obj)
      include $(obj)/Makefile
      all: $(addprefix $(obj)/,$(obj-y) $(obj-raw-y))
      $(obj)/%.once.o: $(obj)/%.o
      \tcp $< $@
      --- core/common/Makefile
      obj-y += boot.once.o
      obj-raw-$(CONFIG_SHELL) += head.o
      include $(here)/more.mk
      --- core/common/more.mk
      obj-y += more.o
      --- core/common/boot.c core/common/head.c core/common/more.c core/common/lost.c
      """;

  @Test
  void treeWithAScriptOfItsOwnGetsThatScriptsListsAndRules() {
    Fixture tree = Fixture.of(OWN_SCRIPT.replace("core/", ""));
    assertThat(tree.conditions())
        .isEqualTo(Map.of("common/boot.c", "y", "common/head.c", "SHELL", "common/more.c", "y"));
    assertThat(tree.faults()).containsExactly("orphaned-source common/lost.c");
  }

  @Test
  void treeWithAMenuOfItsOwnIsNoModuleOfTheFolderAbove() {
    assertThatThrownBy(Fixture.of(OWN_SCRIPT)::faults).hasMessageContaining("holds one in core;");
    Fixture beside = Fixture.of(OWN_SCRIPT + "--- mod/Kbuild\nobj-m += m.o\n--- mod/m.c");
    assertThat(beside.faults()).isEmpty();
    assertThat(beside.ask(Analysis::warnings))
        .anyMatch(text -> text.startsWith("core/ is a whole"));
  }

  @Test
  void xenTakesItsArchitectureFromAboveAndListsLinkedObjects() {
    Fixture tree =
        Fixture.of(
            """
        --- Kconfig
        mainmenu "hypervisor"
        --- Rules.mk
        include $(obj)/Makefile
        all: $(obj-y) $(need-builtin)
        --- Makefile
        include $(CURDIR)/../Config.mk
        SRCARCH := $(shell echo $(XEN_TARGET_ARCH) | sed s/arm.*/arm/)
        ALL_OBJS-y := arch/$(SRCARCH)/built_in.o
        all:
        \t$(MAKE) -f Rules.mk obj=. offsets.s
        --- build.mk
        offsets.s: sizes.c
        \t$(CC) $<
        --- arch/arm/Makefile
        obj-y += $(ARCH).o
        --- sizes.c arch/arm/arm32.c arch/arm/arm64.c arch/arm/arm16.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source arch/arm/arm16.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kconfig", "src/Kconfig"})
  void anotherBuildWithOneModuleInItProvesNoOrphan(String menu) {
    Fixture tree =
        Fixture.of(
            """
            --- %s
            mainmenu "firmware"
            --- Makefile
            all:
            \t./build
            --- util/probe/Makefile
            obj-m += probe.o
            --- src/lib/a.c src/lib/b.c util/probe/probe.c
            """
                .formatted(menu));
    assertThat(tree.faults()).containsExactly("incomplete Makefile");
    assertThat(tree.filesOf(FileClass.UNKNOWN)).contains("src/lib/a.c", "src/lib/b.c");
    assertThat(tree.ask(Analysis::warnings)).singleElement().asString().contains("Kbuild");
  }

  @Test
  void moduleWithAMenuOfItsOwnIsStillAModule() {
    Fixture tree = Fixture.of("--- Kconfig\nmainmenu \"radio\"\n" + MODULE);
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
  }

  @Test
  void busyBoxPutsItsBuildFilesTogetherFromComments() {
    Fixture tree =
        Fixture.of(
            """
        --- scripts/Makefile.build
        --- Makefile
        build := -f scripts/Makefile.build obj
        all:
        \t$(MAKE) $(build)=utils
        --- Config.in
        mainmenu "Box"
        source utils/Config.in
        --- utils/Config.src utils/Kbuild.src
        INSERT
        --- utils/cat.c
        //config:config CAT
        //config:\tbool "cat"
        //kbuild:lib-$(CONFIG_CAT) += cat.o
        --- utils/dog.c
        int dog;
        //kbuild:lib-$(CONFIG_DOG) += dog.o
        """);
    assertThat(tree.filesOf(FileClass.LIBRARY)).containsExactly("utils/cat.c");
    assertThat(tree.faults()).containsExactly("non-feature-gate utils/dog.c:2 CONFIG_DOG");
  }

  @Test
  void uBootHasStagesBoardsAndHeaders() {
    Fixture tree =
        Fixture.of(
            """
        --- scripts/Makefile.build arch/oak/Makefile
        --- scripts/Kbuild.include
        build := -f scripts/Makefile.build obj
        SPL_ := $(if $(CONFIG_SPL_BUILD),SPL_)
        --- Makefile
        include scripts/Kbuild.include
        all:
        \t$(MAKE) $(build)=drivers
        \t$(MAKE) $(build)=board/$(CONFIG_SYS_BOARD:"%"=%)
        \t$(MAKE) obj=spl -f scripts/Makefile.spl
        --- scripts/Makefile.spl
        include scripts/Kbuild.include
        all:
        \t$(MAKE) $(build)=$(obj)/drivers
        --- Kconfig
        config SYS_ARCH
          string
          default "oak"
        config SYS_BOARD
          string
          default "red"
        config SPL_TINY
          bool "tiny"
        --- include/configs/red.h
        #define CONFIG_LEGACY
        --- board/red/Makefile board/blue/Makefile
        obj-y += board.o
        --- drivers/Makefile
        obj-$(CONFIG_$(SPL_)TINY) += tiny.o
        obj-$(CONFIG_SPL_BUILD) += early.o
        obj-$(CONFIG_LEGACY) += legacy.o
        obj-$(CONFIG_GONE) += gone.o
        --- drivers/tiny.c drivers/early.c drivers/legacy.c drivers/gone.c board/red/board.c board/blue/board.c
        """);
    assertThat(tree.faults())
        .containsExactly(
            "orphaned-source board/blue/board.c",
            "non-feature-gate drivers/Makefile:4 CONFIG_GONE");
    assertThat(tree.architecturesOf("drivers/tiny.c")).containsExactly("oak");
  }

  @Test
  void uClibcCompilesByRulesOfOneMake() {
    Fixture tree =
        Fixture.of(
            """
        --- extra/Configs/Config.in
        config HAS_NET
          bool "net"
        --- Rules.mak
        -include .config
        --- Makefile
        include Rules.mak
        all: libc.a
        include libc/Makefile.in
        libc.a: $(libc-y)
        \t$(AR) $^
        %.os: %.c
        \t$(CC) $<
        --- libc/Makefile.in
        CSRC-y := $(notdir $(wildcard libc/str*.c))
        CSRC-$(HAS_NET) += socket.c
        libc-y += $(patsubst %.c,libc/%.os,$(CSRC-y))
        --- libc/strlen.c libc/socket.c libc/lost.c
        """);
    assertThat(tree.conditions())
        .isEqualTo(Map.of("libc/strlen.c", "y", "libc/socket.c", "HAS_NET"));
    assertThat(tree.faults()).containsExactly("orphaned-source libc/lost.c");
  }

  @Test
  void uBootTakesItsStagesAndHelpersFromItsScripts() {
    Fixture tree =
        Fixture.of(
            """
        --- scripts/Makefile.build
        include scripts/Kbuild.board
        include $(kbuild-dir)/Makefile
        include $(srctree)/scripts/Makefile.extra
        --- scripts/Kbuild.board
        build := -f scripts/Makefile.build obj
        PHASE := $(if $(CONFIG_TPL_BUILD),TPL_)
        --- scripts/Makefile.extra
        $(obj)/entry.o: $(srctree)/start/$(ENTRY:.o=.S) FORCE
        \t$(CC) $<
        --- scripts/Makefile.autoconf
        spl.cfg: ; $(CPP) -DCONFIG_XPL_BUILD -DCONFIG_SPL_BUILD
        tpl.cfg: ; $(CPP) -DCONFIG_XPL_BUILD -DCONFIG_TPL_BUILD
        --- Makefile
        include scripts/Kbuild.board
        export ENTRY := oak.o
        export srctree := .
        all:
        \t$(MAKE) $(build)=tools
        \t$(MAKE) obj=tpl -f scripts/Makefile.xpl
        --- scripts/Makefile.xpl
        include scripts/Kbuild.board
        all:
        \t$(MAKE) $(build)=$(obj)/drivers
        --- Kconfig
        config TPL_TINY
          bool "tiny"
        --- drivers/Makefile
        obj-$(CONFIG_$(PHASE)TINY) += tiny.o
        obj-$(CONFIG_XPL_BUILD) += early.o
        --- tools/Makefile
        hostprogs := sign
        sign-objs := wrapped/lib/rsa.o
        $(obj)/wrapped/%.c:
        \t$(WRAP)
        --- drivers/tiny.c drivers/early.c start/oak.S start/elm.S lib/rsa.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source start/elm.S");
  }

  @Test
  void wrapperInASubfolderNamesTheFilesToInclude() {
    Fixture tree =
        Fixture.of(
            """
        --- kernel/Makefile
        PARTS := $(wildcard radio lamp absent)
        OPTIONS := -C $(KDIR) M=$(CURDIR) PARTS="$(PARTS)"
        all:
        \t$(MAKE) $(OPTIONS)
        --- kernel/Kbuild
        $(foreach part,$(PARTS),$(eval include $(src)/$(part)/list.mk))
        --- kernel/radio/list.mk kernel/lamp/list.mk
        obj-m += $(part)/main.o
        --- kernel/radio/main.c kernel/lamp/main.c kernel/lamp/lost.c
        --- kernel/libcontrol.c
        #include <stdio.h>
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source kernel/lamp/lost.c");
  }

  @Test
  void moduleThatListsNothingWithoutItsVariablesIsUnknown() {
    Fixture tree =
        Fixture.of(
            "--- Makefile\nall: ; ./run M=$(PWD)\n--- Kbuild\n$(foreach part,$(PARTS),$(eval include $(part).mk))\n--- a.c");
    assertThat(tree.faults()).containsExactly("incomplete Kbuild");
  }

  @Test
  void vendorDriverWithManySwitchesAndAComputedName() {
    StringBuilder makefile = new StringBuilder("CONFIG_USB_BUS = y\nCONFIG_EXTRA = n\n");
    for (String bus : List.of("USB", "PCI", "SDIO")) {
      for (int chip = 0; chip < 30; chip++) {
        makefile.append(
            "CONFIG_CHIP%d = n\nifeq ($(CONFIG_CHIP%1$d), y)\nifeq ($(CONFIG_%s_BUS), y)\nNAME = chip%1$d\nendif\nendif\n"
                .formatted(chip, bus));
      }
    }
    Fixture tree =
        Fixture.of(
            "--- Makefile\n"
                + makefile
                + "$(NAME)-$(CONFIG_EXTRA) += extra.o\n$(NAME)-y += main.o\nobj-m += $(NAME).o\n--- main.c extra.c lost.c");
    assertThat(tree.filesOf(FileClass.ORPHAN)).containsExactly("lost.c");
  }
}
