obj-y += clock.o
obj-$(CONFIG_LOGBOOK) += logbook.o
obj-y := clock.o schedule.o
obj-$(CONFIG_HEATER) += logbook.o

CFLAGS_calendar.o := -O1
dtb-y += greenhouse.dtb
