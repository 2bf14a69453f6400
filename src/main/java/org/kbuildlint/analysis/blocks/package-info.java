/** Sets the conditionals inside C files against the build and Kconfig. */
package org.kbuildlint.analysis.blocks;
