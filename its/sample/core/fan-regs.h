/* The fan was taken out of the build, and its registers stayed behind. */
#define FAN_SPEED 0x10
