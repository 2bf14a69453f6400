/** What {@code conf} makes of a defconfig and its fragments, with any toolchain. */
package org.kbuildlint.kconfig.board;
