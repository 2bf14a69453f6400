package org.kbuildlint.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A small kernel with two architectures and a board, and ways to edit it. */
public final class Greenhouse {
  public static final String BOARD = "arch/fern/configs/shed_defconfig";

  public static final String TREE =
      """
      --- Kconfig
      mainmenu "Greenhouse"
      config MODULES
        bool "modules"
        modules
      source "arch/$(SRCARCH)/Kconfig"
      source "drivers/Kconfig"
      --- arch/fern/Kconfig
      config FERN
        def_bool y
        select CLOCK
      --- arch/moss/Kconfig
      config MOSS
        def_bool y
      --- arch/fern/Makefile arch/moss/Makefile
      --- arch/fern/configs/shed_defconfig
      CONFIG_MODULES=y
      CONFIG_LAMP=y
      CONFIG_PUMP=m
      --- drivers/Kconfig
      config CLOCK
        bool "clock"
      config LAMP
        tristate "lamp"
      config HEATER
        bool "heater"
      config PUMP
        tristate "pump"
      config WATCHDOG
        bool "watchdog"
        default y
      --- Kbuild
      obj-y += drivers/
      --- drivers/Makefile
      VERBOSE = y
      obj-y += core.o
      obj-$(CONFIG_CLOCK) += clock.o
      obj-$(CONFIG_LAMP) += lamp.o
      obj-$(CONFIG_HEATER) += heater.o
      obj-$(CONFIG_PUMP) += pump.o
      pump-y := pump_main.o pump_bus.o
      obj-$(CONFIG_WATCHDOG) += watchdog.o
      ifeq ($(VERBOSE),y)
      obj-y += log.o
      endif
      """
          + Stream.of("core", "clock", "lamp", "heater", "pump_main", "pump_bus", "watchdog", "log")
              .map("--- drivers/%1$s.c\nint %1$s;\nint %1$s_probe(void);\n"::formatted)
              .collect(Collectors.joining());

  private Greenhouse() {}

  /**
   * Each edit is {@code OLD => NEW}, with {@code ;} for the end of a line. Edits are parted by
   * {@code &}.
   */
  public static String edited(String tree, String edits) {
    String result = tree;
    for (String edit : edits.split(" & ")) {
      String[] sides = edit.replace(';', '\n').split(" ?=> ?", -1);
      assertThat(result).contains(sides[0]);
      result = result.replace(sides[0], sides[1]);
    }
    return result;
  }
}
