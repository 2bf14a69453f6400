/** What conf computes for each symbol. */
package org.kbuildlint.kconfig.semantics;
