package org.kbuildlint.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Out-of-tree modules: what they get from the kernel and their callers, and what proves a fault.
 */
class ModulesTest {
  private static final String CALL = "\t$(MAKE) -C $(KDIR) M=$(CURDIR) modules";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "obj-$(call cc-option-yn,-mavx) += fast.o",
        "obj-$(call as-instr,vpxor %ymm0$(comma)%ymm0,m) += fast.o",
        "obj-m += $(call cc-ifversion,-ge,0900,fast.o)",
        "obj-m += $(if $(call gcc-min-version,90000),fast.o)",
        "obj-m += $(subst $(comma),$(space),core.o$(comma)fast.o)"
      })
  void kbuildsHelpersAreDefined(String line) {
    Fixture tree =
        Fixture.of("--- Kbuild\nobj-m += core.o\n" + line + "\n--- core.c fast.c lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "$(TOP)",
        "$(KERNEL_SRC)/$(M)",
        "$(srctree)/$(src)",
        "$(PWD)",
        "$(HERE)",
        "$(UP)/m",
        "$(REAL)",
        "$(shell pwd)"
      })
  void aModuleOfACollectionFindsItsOwnFolder(String place) {
    Fixture tree =
        Fixture.of(
            """
            --- other/Kbuild
            obj-m += other.o
            --- v/m/Makefile
            include paths.mk
            all:
            \t$(MAKE) -C $(KERNEL_SRC) M=$(M) $(PATHS)
            --- v/m/paths.mk
            PATHS = TOP=$(KERNEL_SRC)/$(M) HERE=$(shell pwd) UP=$(abspath ..)
            PATHS += REAL=$(shell cd $(KERNEL_SRC); readlink -e $(M))
            --- v/m/cfg/parts.mk
            obj-m += part.o
            --- other/other.c v/m/part.c v/m/lost.c
            --- v/m/Kbuild
            include %s/cfg/parts.mk
            """
                .formatted(place));
    assertThat(tree.faults()).containsExactly("orphaned-source v/m/lost.c");
  }

  @Test
  void eachGoalOfTheWrapperIsAWayToBuild() {
    Fixture tree =
        Fixture.of(
            """
            --- Makefile
            usb sdio:
            \t$(MAKE) -C $(KDIR) M=$(CURDIR) BUS=$@
            clean:
            \t$(MAKE) -C $(KDIR) M=$(CURDIR) clean
            --- Kbuild
            obj-m += bus_$(BUS).o
            --- bus_usb.c bus_sdio.c bus_isa.c
            """);
    assertThat(tree.faults()).containsExactly("orphaned-source bus_isa.c");
  }

  @Test
  void dkmsGivesVariablesThroughTheWrapper() {
    Fixture tree =
        Fixture.of(
            """
            --- dkms.conf
            MAKE[0]="(make KVER=$kernelver EXTRA='echo tone'; make docs)"
            --- Makefile
            all:
            \t$(MAKE) -C $(KDIR) KBUILD_EXTMOD=$(PWD)/src MORE="$(EXTRA:%=%.o)"
            --- src/Kbuild
            obj-m += core.o $(MORE)
            --- src/core.c src/echo.c src/tone.c src/lost.c
            """);
    assertThat(tree.faults()).containsExactly("orphaned-source src/lost.c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- Makefile\nall:\n\t$(MAKE) -C m BUS=usb\n\t$(MAKE) -C m BUS=sdio",
        "--- m/build.sh\nBUS=usb make\nmake BUS='sdio'",
        "--- m/Android.mk\nKBUILD_OPTIONS += BUS=usb\nKBUILD_OPTIONS += BUS=sdio",
        "--- m/dkms.conf\nMAKE[0]='make BUS=usb'\nMAKE[1]='make BUS=sdio'"
      })
  void aVariableThatOnlyAnOuterCallerSetsHasItsValues(String caller) {
    Fixture tree =
        Fixture.of(
            "--- m/Kbuild\nobj-m += bus_$(BUS).o\n--- m/bus_usb.c m/bus_sdio.c m/bus_isa.c\n"
                + "--- m/Makefile\nall:\n"
                + CALL
                + "\n"
                + caller);
    assertThat(tree.faults()).containsExactly("orphaned-source m/bus_isa.c");
  }

  @Test
  void aSourceThatAProbeNamesByItsStemIsUsed() {
    Fixture tree =
        Fixture.of(
            "--- Kbuild\nobj-m += m.o\nT := t/has\nHAS := $(shell $(CC) -c $(src)/$(T).c)\n"
                + "--- m.c t/has.c t/lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source t/lost.c");
  }

  @Test
  void aMisnamedMakefileBesideModulesGetsAWarning() {
    Fixture tree = Fixture.of("--- a/Makefile b/makefile\nobj-m += m.o\n--- a/m.c b/m.c");
    assertThat(tree.ask(Analysis::warnings))
        .containsExactly(
            "b/makefile lists a module, but Kbuild reads only a file named Kbuild or Makefile");
  }

  @Test
  void anAbsentIncludeBehindASwitchThatIsOffHidesNothing() {
    Fixture tree =
        Fixture.of(
            "--- Kbuild\nCONFIG_B = n\nobj-m += m.o\nifeq ($(CONFIG_B),y)\ninclude $(src)/b.mk\nendif\n"
                + "--- m.c lost.c");
    assertThat(tree.faults()).containsExactly("orphaned-source lost.c");
  }

  @Test
  void aModuleThatGoesPastALimitWithItsCallersVariablesIsReadWithoutThem() {
    Fixture tree =
        Fixture.of(
            "--- Makefile\nall:\n"
                + CALL
                + " LOOP=LIST\n--- Kbuild\nLIST = $($(LOOP)) m.o\nobj-m += $(LIST)\n--- m.c other.c");
    assertThat(tree.filesOf(FileClass.UNIT)).containsExactly("m.c");
    assertThat(tree.filesOf(FileClass.UNKNOWN)).containsExactly("other.c");
  }

  @Test
  void dkmsKeepsTheSourcesUnderTheirNameAndVersion() {
    Fixture tree =
        Fixture.of(
            """
            --- dkms.conf
            PACKAGE_NAME=m
            PACKAGE_VERSION="1.0"
            MAKE="make -C $kernel_source_dir TOP=/usr/src/${PACKAGE_NAME}-${PACKAGE_VERSION}"
            --- parts.mk
            obj-m += m.o
            --- src/Kbuild
            include $(TOP)/parts.mk
            obj-m += core.o
            --- src/m.c src/core.c src/lost.c
            """);
    assertThat(tree.faults()).containsExactly("orphaned-source src/lost.c");
  }

  @Test
  void aSymbolThatTheWrapperPassesIsSet() {
    Fixture tree =
        Fixture.of(
            "--- Makefile\nall:\n" + CALL + " CONFIG_M=m\n--- Kbuild\nobj-$(CONFIG_M) += m.o");
    assertThat(tree.faults()).containsExactly("missing-source Kbuild:1 m.o");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- build.sh\nmake -C $KDIR M=$PWD/extra",
        "--- extra/dkms.conf",
        "--- dkms.conf\nD=$dkms_tree/m/1/build/extra\nMAKE=\"make -C $kernel_source_dir M=$D\"",
        "--- Makefile\nD = $(CURDIR)/extra\nall:\n\t$(MAKE) -C $(KDIR) M=$(D)",
        "--- extra/GNUmakefile\nall:\n" + CALL
      })
  void aFolderBelowAModuleThatSomethingBuildsIsAModule(String caller) {
    Fixture tree =
        Fixture.of(
            "--- Kbuild extra/Kbuild\nobj-m += a.o\n--- a.c extra/a.c extra/lost.c\n" + caller);
    assertThat(tree.faults()).containsExactly("orphaned-source extra/lost.c");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--- made.c.in",
        "--- Makefile\nall:\n\tsed s/a/b/ seed > made.c\n" + CALL,
        "--- Makefile\nN = made\nall: $(N).c\n" + CALL + "\n$(N).c:\n\t./gen",
        "--- Makefile\nall:\n\tln -sf ../pool/m*.c .\n" + CALL,
        "--- Makefile\nall:\n\tsh gen.sh\n" + CALL + "\n--- gen.sh\necho > made.c",
        "--- dkms.conf\nPRE_BUILD=\"gen.py $kernelver\"\n--- gen.py\nopen('made.c', 'w')",
        "--- dkms.conf\nPATCH[0]=new.patch\n--- patches/new.patch\n+++ b/made.c",
        "--- configure.ac\nAC_CONFIG_LINKS([made.c:os/linux.c])"
      })
  void aSourceThatAStepWritesIsNotMissing(String step) {
    assertThat(Fixture.of("--- Kbuild\nobj-m += made.o gone.o\n" + step).faults())
        .containsExactly("missing-source Kbuild:1 gone.o");
  }

  @Test
  void housekeepingWritesNoSource() {
    Fixture tree =
        Fixture.of(
            "--- Kbuild\nobj-m += gone.o\n--- Makefile\nall: gone.c\n"
                + CALL
                + "\ninstall:\n\tcp -r *.c /usr/src/m\nclean:\n\trm -f gone.o");
    assertThat(tree.faults()).containsExactly("missing-source Kbuild:1 gone.o");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "ifdef CONFIG_X\nobj-m += gone.o\nendif",
        "ifneq ($(CONFIG_X),y)\nobj-m += gone.o\nendif",
        "ifeq ($(CONFIG_Y),y)\nobj-$(CONFIG_X) += gone.o\nendif",
        "obj-$(CONFIG_X) += m.o\nm-y := core.o\nm-$(CONFIG_Y) += gone.o",
        "ifdef CONFIG_X\nm-y := gone.o\nendif\nm-y += core.o\nobj-$(CONFIG_X) += m.o",
        "obj-m += $(if $(CONFIG_X),gone.o)"
      })
  void anUndeclaredNameShowsNoFault(String lines) {
    assertThat(Fixture.of("--- core.c\n--- Kbuild\nobj-m += core.o\n" + lines).faults()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "m-y := gone.o\nobj-$(CONFIG_X) += m.o",
        "m-$(CONFIG_X) += gone.o\nobj-m += m.o",
        "obj-$(CONFIG_X) += gone.o\nifdef CONFIG_Y\nccflags-y += -DY\nendif"
      })
  void butForTheOneGateOfAList(String lines) {
    assertThat(Fixture.of("--- Kbuild\n" + lines).faults())
        .containsExactly("missing-source Kbuild:1 gone.o");
  }

  @Test
  void aPromptlessSymbolMayBeSelectedFromOutside() {
    Fixture tree =
        Fixture.of(
            "--- Kconfig\nconfig LIB\n\ttristate\n--- Kbuild\nobj-$(CONFIG_LIB) += lib.o\n--- lib.c");
    assertThat(tree.faults()).isEmpty();
    assertThat(tree.filesOf(FileClass.UNIT)).containsExactly("lib.c");
  }

  @Test
  void aFolderOfACollectionWithoutABuildFileBelongsToNoModule() {
    Fixture tree =
        Fixture.of(
            """
            --- keys/Kbuild mem/net/trim/Makefile
            obj-m += a.o
            --- mem/Makefile
            obj-$(CONFIG_NET) += net/
            --- mem/net/Makefile
            obj-m += trim/
            --- keys/a.c keys/old/lost.c mem/net/trim/a.c mem/net/pool/pool.c mem/deep/er/heap.c
            """);
    assertThat(tree.filesOf(FileClass.UNKNOWN))
        .containsExactly("mem/deep/er/heap.c", "mem/net/pool/pool.c");
    assertThat(tree.filesOf(FileClass.ORPHAN)).containsExactly("keys/old/lost.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"Kbuild.in", "Makefile.in", "Kbuild.cmake"})
  void aTemplateIsReadInPlaceOfItsMakefile(String name) {
    Fixture tree =
        Fixture.of(
            """
            --- mod/%s
            ccflags-y += @FLAGS@
            src = @abs_srcdir@
            include $(src)/more.mk
            obj-m += m.o
            @FAST_TRUE@PARTS := \\
            @FAST_TRUE@\tfast.o
            @FAST_FALSE@PARTS := slow.o
            m-y += $(PARTS) gone.o
            --- mod/more.mk
            m-y += more.o
            --- mod/fast.c mod/slow.c mod/more.c mod/lost.c
            """
                .formatted(name));
    assertThat(tree.faults())
        .containsExactlyInAnyOrder(
            "missing-source mod/" + name + ":8 gone.o", "orphaned-source mod/lost.c");
  }

  @Test
  void aTemplateOutranksWhatOneConfigureRunMadeOfIt() {
    Fixture tree =
        Fixture.of(
            "--- Kbuild.in\nobj-m += a.o\n@B_TRUE@obj-m += b.o\n--- Kbuild\nobj-m += a.o\n--- a.c b.c");
    assertThat(tree.filesOf(FileClass.UNIT)).containsExactly("a.c", "b.c");
  }

  @ParameterizedTest
  @ValueSource(strings = {"makefile", "GNUmakefile", "src/kbuild"})
  void aMakefileThatKbuildDoesNotLookForIsNamed(String name) {
    assertThatThrownBy(Fixture.of("--- " + name + "\nobj-m += m.o\n--- m.c")::faults)
        .isInstanceOf(NotKbuildTreeException.class)
        .hasMessageContaining(name + " lists a module");
  }
}
