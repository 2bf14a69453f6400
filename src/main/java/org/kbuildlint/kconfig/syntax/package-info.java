/** Turns the text of a Kconfig file into statements. */
package org.kbuildlint.kconfig.syntax;
