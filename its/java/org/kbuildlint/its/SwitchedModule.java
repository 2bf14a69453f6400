package org.kbuildlint.its;

import java.util.List;

/**
 * A module in the style of Realtek's Wi-Fi drivers, which Debian does not have. Switches for the
 * chip, the bus and the platform pick its name, and it lists its parts under that name.
 */
final class SwitchedModule {
  private static final int CHIPS = 20;
  private static final int PLATFORMS = 80;
  private static final List<String> BUSES = List.of("usb", "pci", "sdio");

  private SwitchedModule() {}

  /**
   * Only the first two chips are shipped. Nothing lists core/old.c, and core/gone.o has no source.
   */
  static String text() {
    StringBuilder text = new StringBuilder("--- Makefile\n_HAL :=\nCONFIG_CHIP_OTHER = n\n");
    BUSES.forEach(
        bus -> text.append("CONFIG_HCI_%s = %s\n".formatted(bus, bus.equals("usb") ? "y" : "n")));
    for (int i = 0; i < PLATFORMS; i++) {
      text.append(
          "CONFIG_CHIP_%d = %s\nCONFIG_PLATFORM_%1$d = %2$s\n".formatted(i, i == 0 ? "y" : "n"));
    }
    BUSES.forEach(
        bus -> text.append("ifeq ($(CONFIG_HCI_%s), y)\nHCI := %1$s\nendif\n".formatted(bus)));
    for (int chip = 0; chip < CHIPS; chip++) {
      text.append("ifeq ($(CONFIG_CHIP_%d), y)\nCHIP = c%1$d\n".formatted(chip));
      for (String bus : BUSES) {
        text.append(
            "ifeq ($(CONFIG_HCI_%s), y)\nMODULE_NAME = c%d%1$s\nendif\n".formatted(bus, chip));
      }
      text.append("_HAL += hal/$(CHIP)/init.o hal/$(CHIP)/$(HCI)/$(MODULE_NAME)_led.o\nendif\n");
    }
    for (int i = 1; i < PLATFORMS; i++) {
      text.append(
          "ifeq ($(CONFIG_PLATFORM_%d), y)\nMODULE_NAME := wlan%d\n_PLATFORM += platform/p%1$d.o\nendif\n"
              .formatted(i, i % 9));
    }
    return text
        + """
        ifeq ($(CONFIG_CHIP_OTHER), y)
        include $(src)/other.mk
        endif
        $(MODULE_NAME)-y += core/main.o core/gone.o
        $(MODULE_NAME)-$(CONFIG_PLATFORM_1) += core/extra.o
        $(MODULE_NAME)-y += $(_HAL)
        $(MODULE_NAME)-y += $(_PLATFORM)
        obj-m := $(MODULE_NAME).o
        --- core/main.c core/extra.c core/old.c platform/p7.c platform/unlisted.c
        --- hal/c0/init.c hal/c0/usb/c0usb_led.c hal/c0/pci/c0pci_led.c hal/c1/init.c hal/c1/sdio/c1sdio_led.c
        """;
  }
}
