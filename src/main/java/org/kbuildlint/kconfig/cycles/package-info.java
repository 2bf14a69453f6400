/** Finds the recursive dependencies that conf would report. */
package org.kbuildlint.kconfig.cycles;
