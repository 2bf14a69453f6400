obj-y += pump.o
