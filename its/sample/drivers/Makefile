obj-$(CONFIG_BUS) += bus.o
obj-$(CONFIG_HEATER) += heater.o
obj-$(CONFIG_MISTER) += mister.o
obj-$(CONFIG_SHUTER) += shutter.o
obj-$(CONFIG_LAMP) += lamp.o
obj-$(CONFIG_VALVE) += valve/
