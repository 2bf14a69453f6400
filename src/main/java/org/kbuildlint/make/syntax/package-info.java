/** Turns the text of a Makefile into statements. */
package org.kbuildlint.make.syntax;
