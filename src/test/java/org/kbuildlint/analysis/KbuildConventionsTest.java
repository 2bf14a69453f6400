package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class KbuildConventionsTest {
  /** A top Makefile that descends by its recipes, as a kernel's does. */
  private static final String KERNEL =
      Fixture.KCONFIG
          + """
      --- scripts/Makefile.build
      ifdef need-builtin
      endif
      --- scripts/Kbuild.include
      build := -f $(srctree)/scripts/Makefile.build obj
      --- Makefile
      srctree := .
      SRCARCH := $(ARCH)
      ifeq ($(ARCH),oak64)
      SRCARCH := oak
      endif
      export srctree SRCARCH
      all: image
      include scripts/Kbuild.include
      core-y := core/
      include arch/$(SRCARCH)/Makefile
      dirs := $(patsubst %/,%,$(filter %/,$(core-y) $(drivers-y)))
      image: $(dirs)
      $(dirs):
      \t$(Q)$(MAKE) $(build)=$@ need-builtin=1
      --- core/Makefile
      obj-y += main.o
      --- core/main.c
      """;

  @Test
  void gateOfAFolderInTheArchitecturesMakefile() {
    Fixture tree =
        Fixture.of(
            KERNEL
                + """
        --- arch/oak/Makefile
        drivers-$(CONFIG_B) += net/
        drivers-$(CONFIG_BROKEN) += old/
        drivers-y += $(shell $(CC) -print-libgcc-file-name)
        --- arch/elm/Makefile
        --- net/Makefile old/Makefile
        obj-y += x.o
        --- net/x.c old/x.c
        """);
    assertThat(tree.conditions()).containsEntry("net/x.c", "B");
    assertThat(tree.architecturesOf("net/x.c")).containsExactly("oak");
    assertThat(tree.faults())
        .containsExactly("unselectable-gate arch/oak/Makefile:2 CONFIG_BROKEN");
  }

  @Test
  void variantsPlatformFilesAndHostedArchitectures() {
    Fixture tree =
        Fixture.of(
            KERNEL
                + """
        --- arch/oak/Makefile
        include $(patsubst %,arch/oak/%/Platform,red)
        core-y += $(addprefix arch/oak/,$(platform-y))
        export WIDTH := $(if $(filter oak64,$(ARCH)),64,32)
        --- arch/oak/red/Platform
        platform-$(CONFIG_B) += red/
        --- arch/oak/red/Makefile
        obj-y += trap_$(WIDTH).o
        --- arch/guest/Makefile
        include arch/$(SUBARCH)/Makefile.guest
        --- arch/oak/Makefile.guest
        core-y += arch/oak/guest/
        --- arch/oak/guest/Makefile
        obj-y += calls.o
        --- arch/oak/red/trap_32.c arch/oak/red/trap_64.c arch/oak/guest/calls.c
        """);
    assertThat(tree.faults()).isEmpty();
    assertThat(tree.compiled("oak64", "B=y"))
        .containsExactly("arch/oak/red/trap_64.c", "core/main.c");
    assertThat(tree.architecturesOf("arch/oak/guest/calls.c")).containsExactly("guest");
  }

  @Test
  void bootFolderReachedFromARecipe() {
    Fixture tree =
        Fixture.of(
            KERNEL
                + """
        --- arch/oak/Makefile
        makeboot = $(MAKE) $(build)=arch/oak/boot BOARD=$(if $(CONFIG_B),red,blue) $(1)
        zImage: image
        \t+@$(call makeboot,arch/oak/boot/$@)
        --- arch/oak/boot/Makefile
        obj-y := $(obj)/head.o
        $(obj)/zImage: $(obj-y) $(obj)/$(BOARD).o
        \t$(LD) $^
        --- arch/oak/boot/head.S arch/oak/boot/red.c arch/oak/boot/blue.c arch/oak/boot/green.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source arch/oak/boot/green.c");
    assertThat(tree.filesOf(FileClass.EXTRA_TARGET))
        .containsExactly("arch/oak/boot/blue.c", "arch/oak/boot/head.S", "arch/oak/boot/red.c");
    assertThat(tree.compiled("oak", "")).containsExactly("core/main.c");
  }

  @Test
  void everyKindOfList() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-y += unit.o
        lib-y += lib.o
        extra-y += head.o script.lds
        always-y += offsets.s
        hostprogs += gen multi
        hostprogs-y += oldgen
        userprogs-always-y += demo
        multi-objs := part.o
        subdir-y += sub
        --- sub/Makefile
        obj-m += mod.o
        --- unit.c lib.c head.S script.lds.S offsets.c gen.c part.c oldgen.c demo.c sub/mod.c
        """);
    assertThat(tree.filesOf(FileClass.UNIT)).containsExactly("sub/mod.c", "unit.c");
    assertThat(tree.filesOf(FileClass.LIBRARY)).containsExactly("lib.c");
    assertThat(tree.filesOf(FileClass.HOST_PROGRAM))
        .containsExactly("demo.c", "gen.c", "oldgen.c", "part.c");
    assertThat(tree.filesOf(FileClass.EXTRA_TARGET))
        .containsExactly("head.S", "offsets.c", "script.lds.S");
  }

  @Test
  void objectsThatRulesMake() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-y += d/
        --- d/Makefile
        obj-y += div.o map.pi.o ../common.hyp.o table.o keys.o crab.o board.dtb.o s1.o
        $(obj)/div.o: $(src)/divide.S
        \t$(CC) $<
        $(obj)/%.pi.o: $(obj)/%.o
        \t$(OBJCOPY) $<
        $(obj)/%.hyp.o: $(src)/%.c
        \t$(CC) $<
        $(obj)/table.c: $(src)/table.txt
        \t$(AWK) $<
        $(obj)/s1.o: $(obj)/%.o: $(src)/static-%.c
        \t$(CC) $<
        --- d/divide.S d/map.c common.c d/table.txt d/keys.c_shipped d/crab.rs d/board.dts d/static-s1.c
        """);
    assertThat(tree.faults()).isEmpty();
    assertThat(tree.filesOf(FileClass.UNIT))
        .containsExactly("common.c", "d/divide.S", "d/map.c", "d/static-s1.c");
  }

  @Test
  void partsListedInAFileOfASiblingFolder() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-y += gpu/core/
        --- gpu/core/Makefile
        include $(src)/../display/Makefile
        gpu-y += $(addprefix ../display/,$(DISPLAY))
        extra_$(CONFIG_B)-y := compat.o
        obj-$(CONFIG_A) += gpu.o $(extra_y-y)
        --- gpu/display/Makefile
        DISPLAY := pipe.o
        --- gpu/display/pipe.c gpu/core/compat.c
        """);
    assertThat(tree.conditions()).containsEntry("gpu/display/pipe.c", "A");
    assertThat(tree.compiled("", "A=m")).containsExactly("gpu/display/pipe.c");
    assertThat(tree.compiled("", "A=m B=y"))
        .containsExactly("gpu/core/compat.c", "gpu/display/pipe.c");
  }

  @Test
  void builtInObjectsOfAModularFolderAreNotCompiledByDefault() {
    Fixture tree =
        Fixture.withKconfig(
            "--- Makefile\nobj-$(CONFIG_A) += d/\n--- d/Makefile\nobj-y += in.o\nobj-m += mod.o\n--- d/in.c d/mod.c");
    assertThat(tree.compiled("", "A=y")).containsExactly("d/in.c", "d/mod.c");
    assertThat(tree.compiled("", "A=m")).containsExactly("d/mod.c");
  }

  @Test
  void onlyExportedVariablesReachASubfolder() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        PARTS := top.o
        export SHARED := shared.o
        obj-y += $(PARTS) d/
        --- d/Makefile
        PARTS += own.o
        obj-y += $(PARTS) $(SHARED)
        --- top.c d/own.c d/shared.c
        """);
    assertThat(tree.faults()).isEmpty();
  }

  @Test
  void spellingsOfLinux24() {
    Fixture tree =
        Fixture.of(
            """
        --- Rules.make
        --- Makefile
        SUBDIRS := fs
        --- fs/Makefile
        O_TARGET := fs.o
        list-multi := pack.o
        pack-objs := p1.o
        obj-$(CONFIG_PACK) += pack.o
        subdir-$(CONFIG_DISK) += disk
        obj-$(CONFIG_DISK) += disk/disk.o
        include $(TOPDIR)/Rules.make
        --- fs/disk/Makefile
        O_TARGET := disk.o
        obj-y := inode.o
        obj-m := $(O_TARGET)
        include $(TOPDIR)/Rules.make
        --- fs/p1.c fs/disk/inode.c fs/lost.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source fs/lost.c");
  }

  @Test
  void stringsRangeOverTheirDefaultsAndWhatUsersType() {
    Fixture tree =
        Fixture.withKconfig(
            """
        config CPU
          string
          default "fast" if B
          default "slow"
        config BOARD
          string "board"
        --- Makefile
        obj-y += cpu-$(CONFIG_CPU:"%"=%).o boards/$(subst ",,$(CONFIG_BOARD))/
        --- boards/mine/Makefile
        obj-y += init.o
        --- cpu-fast.c cpu-slow.c cpu-other.c boards/mine/init.c
        """);
    assertThat(tree.faults()).containsExactly("orphaned-source cpu-other.c");
    assertThat(tree.compiled("", "CPU=\"slow\" BOARD=\"mine\""))
        .containsExactly("boards/mine/init.c", "cpu-slow.c");
  }

  @Test
  void aProbeGoesEitherWayAndAnUnknownNameCoversWhatItCouldMatch() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-y += d/
        ifeq ($(shell cc -v),1)
        obj-y += one.o
        else ifeq ($(shell as -v),1)
        obj-y += two.o
        endif
        obj-$(shell probe) += three.o
        --- d/Makefile
        obj-y += cpu_$(shell uname -m).o
        --- one.c two.c three.c d/cpu_oak.c d/lost.c cpu_elm.c
        """);
    assertThat(tree.filesOf(FileClass.UNKNOWN)).containsExactly("d/cpu_oak.c");
    assertThat(tree.faults())
        .containsExactly(
            "orphaned-source cpu_elm.c", "orphaned-source d/lost.c", "incomplete d/Makefile:1");
  }

  @Test
  void includedSources() {
    Fixture tree =
        Fixture.withKconfig(
            """
        config UART
          string
          default "debug/uart.S"
        --- Makefile
        obj-y += main.o
        obj-$(CONFIG_BROKEN) += old.o
        ccflags-y += -I$(src)/far -include $(src)/forced.c
        --- main.c
        #include "near.c"
        # include <other.c>
        #define BODY "macro.c"
        #include BODY
        #include CONFIG_UART
        /*
        #include "commented.c"
        */
        --- near.c
        #include "deep/deeper.c"
        --- old.c
        #include "old-part.c"
        --- deep/deeper.c far/other.c macro.c forced.c include/debug/uart.S commented.c old-part.c
        """);
    assertThat(tree.filesOf(FileClass.INCLUDED))
        .containsExactly(
            "deep/deeper.c",
            "far/other.c",
            "forced.c",
            "include/debug/uart.S",
            "macro.c",
            "near.c");
    assertThat(tree.filesOf(FileClass.ORPHAN)).containsExactly("commented.c");
    assertThat(tree.findings("unselectable-gate").get(0).units())
        .containsExactly("old-part.c", "old.c");
  }

  @Test
  void filesThatAreNotKbuildsBusiness() {
    Fixture tree =
        Fixture.withKconfig(
            """
        --- Makefile
        obj-y += main.o
        --- util/Makefile
        all: util.c
        \t$(CC) util.c
        --- alone.c
        #include <stdio.h>
        int main(void) {}
        --- checks/run.sh
        #!/bin/sh
        $CC -c $dir/probe.S
        --- main.c main.mod.c tools/t.c Documentation/d.c util/util.c checks/probe.S vendor/README vendor/original.S
        --- usb-skeleton.c
        /* USB skeleton driver */
        """);
    assertThat(tree.filesOf(FileClass.OUTSIDE))
        .containsExactly(
            "Documentation/d.c",
            "alone.c",
            "checks/probe.S",
            "main.mod.c",
            "tools/t.c",
            "util/util.c",
            "vendor/original.S");
    assertThat(tree.filesOf(FileClass.TEMPLATE)).containsExactly("usb-skeleton.c");
  }
}
