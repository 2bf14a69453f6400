/**
 * Sets the conditionals inside C files against the build and Kconfig, and finds the configurations
 * that compile a file or a line.
 */
package org.kbuildlint.analysis.blocks;
