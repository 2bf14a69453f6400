/**
 * Finds the sources that other files include, with the compiler options that the Makefiles give.
 */
package org.kbuildlint.analysis.includes;
