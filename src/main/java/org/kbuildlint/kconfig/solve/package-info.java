/** Answers which configurations a model allows. */
package org.kbuildlint.kconfig.solve;
