obj-$(CONFIG_VALVE) += valve.o
obj-$(CONFIG_VALVE_QUIRKS) += quirks.o
