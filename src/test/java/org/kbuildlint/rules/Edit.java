package org.kbuildlint.rules;

import java.util.function.UnaryOperator;

/** Changes to one small tree, which every gate is tried with. Each says whether it is to pass. */
public enum Edit {
  IFDEF_LEFT_OPEN(
      false, tree -> tree.replace("obj-y += pump.o\n", "ifdef NEVER\nobj-y += pump.o\n")),
  CONFLICT_MARKERS(
      false,
      tree ->
          tree.replace(
              "obj-y += pump.o\n", "<<<<<<< ours\nobj-y += fan.o\n=======\n>>>>>>> theirs\n")),
  LIST_FROM_A_COMMAND(
      false, tree -> tree.replace("obj-y += pump.o\n", "obj-y += $(shell cat list)\n")),
  SOURCED_KCONFIG_DELETED(
      false, tree -> tree.replace("--- drivers/Kconfig\n", "--- drivers/notes.txt\n")),
  FOLDER_GIVEN_TO_CMAKE(
      false,
      tree ->
          tree.replace("obj-y += net/\n", "")
              + "--- net/CMakeLists.txt\nadd_library(net wire.c)\n"),
  MAIN_MENU_REMOVED_AND_SYMBOL_MISSPELT(
      false,
      tree -> tree.replace("mainmenu \"Test\"\n", "").replace("$(CONFIG_FAN)", "$(CONFIG_FNA)")),
  COMMAND_IN_FLAGS(
      true,
      tree ->
          tree.replace(
              "obj-y += pump.o\n",
              "obj-y += pump.o\nccflags-y += $(shell pkg-config --cflags x)\n")),
  FILE_DELETED(
      true,
      tree -> tree.replace("obj-y += pump.o\n", "").replace("--- drivers/pump.c\nint pump;\n", "")),
  FOLDERS_MOVED(true, tree -> tree.replace("lamps/", "lights/").replace("net/", "network/"));

  /** It has an old orphan, and an old doubt that hides {@code lamps/lamp.c}. */
  public static final String TREE =
      """
      --- Kconfig
      mainmenu "Test"
      config MODULES
        bool "modules"
        modules
      source "drivers/Kconfig"
      --- Makefile
      obj-y += drivers/ lamps/
      obj-y += net/
      --- drivers/Kconfig
      config FAN
        tristate "fan"
      --- drivers/Makefile
      obj-$(CONFIG_FAN) += fan.o
      obj-y += pump.o
      --- drivers/fan.c
      int fan;
      --- drivers/pump.c
      int pump;
      --- lamps/Makefile
      obj-y += $(shell ./pick-lamps)
      --- lamps/lamp.c
      int lamp;
      --- net/Makefile
      obj-y += wire.o
      --- net/wire.c
      int wire;
      --- net/lost.c
      int lost;
      """;

  public final boolean isHarmless;
  private final UnaryOperator<String> change;

  Edit(boolean isHarmless, UnaryOperator<String> change) {
    this.isHarmless = isHarmless;
    this.change = change;
  }

  public String tree() {
    return change.apply(TREE);
  }
}
